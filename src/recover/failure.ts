import { MeshingError } from '../base/errors.js';
import { GaveUp } from '../base/gave-up.js';
import type { PointSet } from '../geometry/point-set.js';

export function failureAt(points: PointSet, vertex: number, problem: string): MeshingError {
  const place = points.format(vertex);
  return new MeshingError(
    `The surface cannot be recovered near ${place}: ${problem}; remesh the boundary instead.`,
  );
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
