import type { Assembly, Walls } from '../../partition/assembly.js';
import { regionSurfaces } from '../../partition/pinches.js';
import { foldCosine } from '../geometry/vectors.js';
import { formatPoint } from '../geometry/box.js';
import { nextCorner, previousCorner, topologyOf, twinsOf } from '../geometry/topology.js';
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
    const bend = sharpBend(store.points, triangles, store.count);
    if (pinched.length === 0 && bend >= 0) {
      warnings.push(
        `A crease or a singular point near ${formatPoint(...store.pointOf(bend))} was rounded off; ` +
          'a smaller tolerance follows it more closely.',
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

/** A vertex of the first edge at which the surface turns by more than 60°, or -1. */
function sharpBend(points: Float64Array, triangles: Int32Array, vertexCount: number): number {
  const twins = twinsOf(triangles, vertexCount);
  for (let side = 0; side < twins.length; side++) {
    if (twins[side] < side) continue;
    const from = triangles[side];
    const to = triangles[nextCorner(side)];
    const left = triangles[previousCorner(side)];
    const right = triangles[previousCorner(twins[side])];
    if (foldCosine(points, 4 * from, 4 * to, 4 * left, 4 * right) < 0.5) return from;
  }
  return -1;
}
