import { MeshingError } from '../base/errors.js';
import { GaveUp } from '../base/gave-up.js';
import type { PointSet } from '../geometry/point-set.js';

/** The gap's rim is in the way, so a wider gap may succeed. Users see a plain `MeshingError`. */
export class Cramped extends MeshingError {
  override name = 'MeshingError';
}

/** The budget of work is spent, as it would be in a wider gap. */
export class Exhausted extends MeshingError {
  override name = 'MeshingError';
}

export function failureAt(
  points: PointSet,
  vertex: number,
  problem: string,
  Failure = MeshingError,
): MeshingError {
  const place = points.format(vertex);
  return new Failure(
    `The surface cannot be recovered near ${place}: ${problem}; remesh the boundary instead.`,
  );
}

export function noRoomAt(points: PointSet, vertex: number): MeshingError {
  return failureAt(points, vertex, 'the interior leaves it no room', Cramped);
}

/** The quick rules breed points. */
export class Runaway extends GaveUp {
  constructor() {
    super('Recovery adds too many points, as it can among facets at acute angles');
  }
}

/** Matching the two sides of thin walls never adds so many points to a surface of so many. */
export function runawayPoints(surfaceVertices: number): number {
  return 2 * surfaceVertices + 2000;
}

/** Whether a job failed on the geometry, so that another method may do. */
export function isRecoveryFailure(error: unknown): error is MeshingError | Runaway {
  return error instanceof MeshingError || error instanceof Runaway;
}
