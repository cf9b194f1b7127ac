import type { Assembly } from '../../partition/assembly.js';
import type { Domain } from '../domain/domain.js';
import { countFlipped } from '../domain/orient-surface.js';
import type { PreparedSurface } from '../domain/prepare-surface.js';
import { findThinWall } from '../domain/thin-walls.js';
import { foldCosine } from '../geometry/vectors.js';
import { formatPoint } from '../geometry/box.js';
import { nextCorner, previousCorner, twinsOf } from '../geometry/topology.js';
import { degreesOf } from '../geometry/quality.js';
import type { Shortfall } from '../improve/shortfall.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';

export function repairWarnings({ name, surface }: LoadedDomain, domain: Domain): string[] {
  if (!surface) return [];
  const { duplicateVertices, unusedVertices, duplicateTriangles, collapsedTriangles } =
    surface.repairs;
  const repairs: [number, string][] = [
    // An STL file has to repeat its vertices.
    [/\.stl(\.gz)?$/i.test(name) ? 0 : duplicateVertices, 'duplicate vertices merged'],
    [unusedVertices, 'unused vertices dropped'],
    [duplicateTriangles, 'duplicate triangles dropped'],
    [collapsedTriangles, 'triangles of no area dropped'],
    [surface.openEdges > 0 ? 0 : countFlipped(surface, domain), 'flipped triangles turned over'],
  ];
  const done = repairs.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
  return done.length > 0 ? [`${name} was repaired: ${done.join(', ')}.`] : [];
}

/** Refinement follows a wall's thickness down to about this many sizes. */
const THINNEST_WALL = 1 / 20;

export function thinWallWarnings(surface: PreparedSurface, { context }: Plan): string[] {
  const place = findThinWall(surface, context.domain, THINNEST_WALL * context.size.smallest);
  if (!place) return [];
  return [
    `A wall near ${formatPoint(...place)} is far too thin for the size, so its tets are flat.`,
  ];
}

export function angleWarnings(
  { count, forced, cosine, place }: Shortfall,
  minAngle: number,
): string[] {
  const have = (tets: number): string => (tets === 1 ? '1 tet has' : `${tets} tets have`);
  const worst = `the worst, ${degreesOf(cosine).toFixed(1)}°, is near ${formatPoint(...place)}`;
  const warnings =
    count > 0 ? [`${have(count)} an angle below the target of ${minAngle}°; ${worst}.`] : [];
  if (forced > 0) {
    warnings.push(
      `${have(forced)} an angle below ${minAngle}° that a sharp edge of the input forces.`,
    );
  }
  return warnings;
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
