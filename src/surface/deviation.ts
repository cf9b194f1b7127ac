import { grown, type Point } from '../geometry/box.js';
import { NearestPoint } from '../geometry/triangle.js';
import { Bvh } from '../spatial/bvh.js';
import { SurfaceKernel } from '../kernel/surface-instance.js';
import { excerptIn, excerptOf, type IndexedSurface, type Part } from './parts.js';

export interface DeviationJob {
  surface: IndexedSurface;
  part: Part;
  target: IndexedSurface;
  /** Each triangle gets a grid of points about this wide. */
  spacing: number;
  /** Every point that is farther than this is listed. */
  limit: number;
}

/** A point of one surface that is too far from the other. */
export interface Stray {
  triangle: number;
  /** The nearest triangle of the other, and the way there. */
  nearest: number;
  step: Point;
  distance: number;
}

export interface Deviation {
  farthest: number;
  strays: Stray[];
}

/** The largest distance that is found from a part of one surface to another, and the points beyond a limit. */
export function deviation({ surface, part, target, spacing, limit }: DeviationJob): Deviation {
  const { vertices, triangles, ids } = excerptOf(surface, part);
  const kernel = new SurfaceKernel();
  kernel.setReference(excerptIn(target, grown(part.box, limit)));
  kernel.calls.openMeasured(vertices.length / 3, ids.length);
  kernel.write({ measuredVertices: vertices, measuredTriangles: triangles });
  let farthest = kernel.calls.measureDeviation(spacing, limit);

  const points = kernel.view(Float64Array, 'strays', 4 * kernel.valueOf('strayCount'));
  const tree = new Bvh(target, target.bvh);
  const nearest = new NearestPoint(target.vertices, target.triangles);
  const strays: Stray[] = [];
  for (let at = 0; at < points.length; at += 4) {
    const [x, y, z, t] = points.subarray(at, at + 4);
    nearest.start(x, y, z, Infinity);
    tree.findNearest(nearest);
    const distance = Math.sqrt(nearest.squaredDistance);
    const step: Point = [nearest.point[0] - x, nearest.point[1] - y, nearest.point[2] - z];
    strays.push({ triangle: ids[t], nearest: nearest.triangle, step, distance });
    farthest = Math.max(farthest, distance);
  }
  return { farthest, strays };
}
