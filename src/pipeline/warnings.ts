import type { Assembly } from '../../partition/assembly.js';
import { foldCosine } from '../geometry/vectors.js';
import { formatPoint } from '../geometry/box.js';
import { nextCorner, previousCorner, twinsOf } from '../geometry/topology.js';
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

export function boundaryWarnings({ name, surface }: LoadedDomain, assembly: Assembly): string[] {
  const { store, topology } = assembly;
  const warnings: string[] = [];
  const bend = sharpBend(store.points, assembly.outerBoundary(), store.count);
  if (bend >= 0) {
    warnings.push(
      `A crease or a singular point near ${formatPoint(...store.pointOf(bend))} was rounded off; ` +
        'a smaller tolerance follows it more closely.',
    );
  }
  if (surface && topology.shells !== surface.shellCount) {
    warnings.push(
      `${name} has ${surface.shellCount} shells, but the mesh has ${topology.shells}; ` +
        'a smaller size or tolerance follows the shape more closely.',
    );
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
