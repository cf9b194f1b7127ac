import { findThinWall } from '../../domain/surface/thin-walls.js';
import { formatPoint, type Point } from '../../geometry/box.js';
import { degreesOf } from '../../geometry/quality.js';
import type { Shortfall } from '../../improve/shortfall.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';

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
const THINNEST_WALL = 1 / 20;

export function thinWallOf(surface: PreparedSurface, { context }: Plan): Point | undefined {
  return findThinWall(surface, context.domain, THINNEST_WALL * context.size.smallest);
}

export function thinWallWarnings(surface: PreparedSurface, plan: Plan): string[] {
  const place = thinWallOf(surface, plan);
  if (!place) return [];
  return [
    `A wall near ${formatPoint(...place)} is far too thin for the size, so its tets are flat.`,
  ];
}

export function angleWarnings(
  { count, forced, cosine, place }: Shortfall,
  minAngle: number,
): string[] {
  const worst = `the worst, ${Math.floor(10 * degreesOf(cosine)) / 10}°, is near ${formatPoint(...place)}`;
  const warnings =
    count > 0 ? [`${tetsHave(count)} an angle below the target of ${minAngle}°; ${worst}.`] : [];
  if (forced > 0) {
    warnings.push(
      `${tetsHave(forced)} an angle below ${minAngle}° that a sharp edge of the input forces.`,
    );
  }
  return warnings;
}

export function tetsHave(count: number): string {
  return count === 1 ? '1 tet has' : `${count} tets have`;
}
