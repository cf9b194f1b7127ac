import type { Domain } from '../../domain/domain.js';
import { countFlipped } from '../../domain/surface/flipped-triangles.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { findThinWall } from '../../domain/surface/thin-walls.js';
import { formatPoint } from '../../geometry/box.js';
import { degreesOf } from '../../geometry/quality.js';
import type { Shortfall } from '../../improve/shortfall.js';
import type { LoadedDomain, LoadedSurface } from '../input/load.js';
import type { Plan } from '../plan/plan.js';

export function repairWarnings(input: LoadedDomain, domain: Domain): string[] {
  const { name, surface, mending } = input;
  if (input.members) return input.members.flatMap((it) => repairWarnings(it.input, it.domain));
  if (mending) return [mending];
  if (!surface) return [];
  if (input.parts) return input.parts.flatMap((part) => describeRepairs(part as LoadedSurface));
  // An interface has no right way to face.
  return describeRepairs(
    { name, surface },
    surface.regionMasks ? 0 : countFlipped(surface, domain),
  );
}

function describeRepairs({ name, surface }: Omit<LoadedSurface, 'data'>, flipped = 0): string[] {
  const done = repairsOf({ name, surface }, flipped);
  return done.length > 0 ? [`${name} was repaired: ${done.join(', ')}.`] : [];
}

export function repairsOf({ name, surface }: Omit<LoadedSurface, 'data'>, flipped = 0): string[] {
  const { duplicateVertices, unusedVertices, duplicateTriangles, collapsedTriangles } =
    surface.repairs;
  const repairs: [number, string][] = [
    // An STL file has to repeat its vertices.
    [/\.stl(\.gz)?$/i.test(name) ? 0 : duplicateVertices, 'duplicate vertices merged'],
    [unusedVertices, 'unused vertices dropped'],
    [duplicateTriangles, 'duplicate triangles dropped'],
    [collapsedTriangles, 'triangles of no area dropped'],
    [flipped, 'flipped triangles turned over'],
  ];
  return repairs.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
}

export function emptyRegionWarnings(
  { members = [] }: LoadedDomain,
  tetCounts: Map<number, number>,
): string[] {
  return members.flatMap(({ input, extent }, index) => {
    if (tetCounts.get(index + 1)) return [];
    const which = `Region ${index + 1}${input.surface ? ` (${input.name})` : ''}`;
    const reason = extent
      ? 'other regions cover it, or it is too thin for the size'
      : 'nothing was found inside it';
    return [`${which} has no tets: ${reason}.`];
  });
}

/** Refinement follows a wall's thickness down to about this many sizes. */
export const THINNEST_WALL = 1 / 20;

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
  const worst = `the worst, ${Math.floor(10 * degreesOf(cosine)) / 10}°, is near ${formatPoint(...place)}`;
  const warnings =
    count > 0 ? [`${have(count)} an angle below the target of ${minAngle}°; ${worst}.`] : [];
  if (forced > 0) {
    warnings.push(
      `${have(forced)} an angle below ${minAngle}° that a sharp edge of the input forces.`,
    );
  }
  return warnings;
}
