import type { Point } from '../geometry/box.js';
import { NearestPoint } from '../geometry/triangle.js';
import { distanceSquaredAt } from '../geometry/vectors.js';
import type { Bvh } from '../spatial/bvh.js';
import type { TriangleSurface } from './surface.js';
import { nextCorner } from './topology.js';

interface Gauge {
  /** Each triangle gets a grid of points about this wide, with at most `maxSteps` to a side. */
  spacing: number;
  maxSteps?: number;
  /** Only distances above this count. */
  least?: number;
  /** Every point that is farther than this is listed. */
  limit?: number;
}

/** A point of one surface that is too far from the other. */
export interface Stray {
  triangle: number;
  /** The nearest triangle of the other, and the way there. */
  nearest: number;
  step: Point;
  distance: number;
}

/** The largest distance that is found from one surface to another, and the points beyond a limit. */
export function deviation(
  { vertices: p, triangles }: TriangleSurface,
  target: TriangleSurface,
  tree: Bvh,
  { spacing, maxSteps = 6, least = 0, limit = Infinity }: Gauge,
): { farthest: number; strays: Stray[] } {
  const nearest = new NearestPoint(target.vertices, target.triangles);
  const isSeen = new Uint8Array(p.length / 3);
  const strays: Stray[] = [];
  let farthest = least;
  let latest = 0;

  function visit(side: number, u: number, v: number, apex: number): void {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const x = p[a] + u * (p[b] - p[a]) + v * (p[apex] - p[a]);
    const y = p[a + 1] + u * (p[b + 1] - p[a + 1]) + v * (p[apex + 1] - p[a + 1]);
    const z = p[a + 2] + u * (p[b + 2] - p[a + 2]) + v * (p[apex + 2] - p[a + 2]);
    nearest.start(x, y, z, Math.min(farthest, limit));
    nearest.offer(latest);
    if (nearest.triangle < 0 && !tree.anyWithin(nearest)) {
      nearest.start(x, y, z, Infinity);
      nearest.offer(latest);
      tree.findNearest(nearest);
      const distance = Math.sqrt(nearest.squaredDistance);
      const step: Point = [nearest.point[0] - x, nearest.point[1] - y, nearest.point[2] - z];
      const triangle = (side / 3) | 0;
      if (distance > limit) strays.push({ triangle, nearest: nearest.triangle, step, distance });
      farthest = Math.max(farthest, distance);
    }
    latest = nearest.triangle;
  }

  for (let first = 0; first < triangles.length; first += 3) {
    let longest = 0;
    for (let side = first; side < first + 3; side++) {
      const from = triangles[side];
      const to = triangles[nextCorner(side)];
      if (!isSeen[from]) visit(side, 0, 0, 0);
      isSeen[from] = 1;
      const length = Math.sqrt(distanceSquaredAt(p, 3 * from, 3 * to));
      const steps = Math.min(maxSteps, Math.ceil(length / spacing));
      for (let i = 1; i < steps && from < to; i++) visit(side, i / steps, 0, 0);
      longest = Math.max(longest, steps);
    }
    const steps = longest > 1 ? Math.max(3, longest) : 0;
    for (let i = 1; i < steps; i++) {
      for (let j = 1; i + j < steps; j++)
        visit(first, i / steps, j / steps, 3 * triangles[first + 2]);
    }
  }
  return { farthest, strays };
}
