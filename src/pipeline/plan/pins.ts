import { InputError } from '../../base/errors.js';
import type { Domain } from '../../domain/domain.js';
import { formatPoint, type Point } from '../../geometry/box.js';
import { pointsOf } from '../../geometry/points.js';
import { SampleList } from '../../refine/sample-list.js';
import type { SampleArrays } from '../../refine/samples.js';
import { CLEARANCE } from '../../refine/settings.js';
import { Kind } from '../../triangulation/vertex-kind.js';

/** As a share of the domain's diagonal: a point nearer to a surface lies on it. */
const TOUCHING = 1e-7;

/** The points that must be vertices, each once. */
export async function loadPins(
  given: string | ArrayLike<number> | undefined,
  domain: Domain,
  diagonal: number,
): Promise<SampleArrays | undefined> {
  if (given === undefined || given.length === 0) return undefined;
  const isFile = typeof given === 'string';
  const points = isFile
    ? await (await import('../../io/read-points.js')).readPoints(given)
    : Float64Array.from(given);
  const pins = new SampleList();
  const seen = new Set<string>();
  for (const [i, point] of pointsOf(points).entries()) {
    if (seen.has(point.join())) continue;
    seen.add(point.join());
    const region = domain.regionAt(...point);
    const touches = !domain.isClear(...point, TOUCHING * diagonal);
    if (touches || region === 0) {
      throw new InputError(
        `Point ${i + 1}${isFile ? ` of ${given}` : ''}, ${formatPoint(...point)}, lies ${touches ? 'on a boundary' : 'outside the domain'}; move it inside, or leave it out.`,
      );
    }
    pins.add(...point, Kind.Pinned, region);
  }
  return pins.toArrays();
}

/** The largest size, up to `size`, at which the point keeps as clear of surfaces as a seed does. */
export function sizeForPin(domain: Domain, point: Point, size: number): number {
  for (let step = 0; step < 100 && !domain.isClear(...point, CLEARANCE * size); step++) size *= 0.8;
  return size;
}
