import type { Assembly, Walls } from '../../partition/assembly.js';
import { regionSurfaces } from '../../partition/pinches.js';
import { formatPoint } from '../geometry/box.js';
import { topologyOf } from '../geometry/topology.js';
import type { LoadedDomain } from './load.js';

export function repairWarnings({ name, surface }: LoadedDomain): string[] {
  if (!surface) return [];
  const { duplicateVertices, unusedVertices, duplicateTriangles, collapsedTriangles } =
    surface.repairs;
  const repairs: [number, string][] = [
    // An STL file has to repeat its vertices.
    [/\.stl(\.gz)?$/i.test(name) ? 0 : duplicateVertices, 'duplicate vertices merged'],
    [unusedVertices, 'unused vertices dropped'],
    [duplicateTriangles, 'duplicate triangles dropped'],
    [collapsedTriangles, 'triangles of no area dropped'],
  ];
  const done = repairs.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
  return done.length > 0 ? [`${name} was repaired: ${done.join(', ')}.`] : [];
}

export function boundaryWarnings(input: LoadedDomain, { store }: Assembly, walls: Walls): string[] {
  const warnings: string[] = [];
  for (const triangles of regionSurfaces(walls).values()) {
    const { pinched, shells } = topologyOf(triangles, store.count);
    if (pinched.length > 0) {
      warnings.push(
        `The boundary touches itself at ${pinched.length} vertices, the first at ` +
          `${formatPoint(...store.pointOf(pinched[0]))}: a crease or a singular point is there.`,
      );
    }
    if (input.surface && shells !== input.surface.shellCount) {
      warnings.push(
        `${input.name} has ${input.surface.shellCount} shells, but the mesh has ${shells}; ` +
          'a smaller size or tolerance follows the shape more closely.',
      );
    }
  }
  return warnings;
}
