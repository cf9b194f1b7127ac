import { MeshingError } from '../errors.js';
import { formatPoint } from '../geometry/box.js';
import type { PointSet } from '../geometry/point-set.js';

export function failureAt({ points }: PointSet, vertex: number, problem: string): MeshingError {
  const place = formatPoint(points[4 * vertex], points[4 * vertex + 1], points[4 * vertex + 2]);
  return new MeshingError(
    `The surface cannot be recovered near ${place}: ${problem}; remesh the boundary instead.`,
  );
}

/** The quick rules breed points, as they can among facets at acute angles. */
export class Runaway extends Error {}
