import { Bvh, type BvhData } from '../spatial/bvh.js';
import { NearestPoint } from '../geometry/triangle.js';
import { FloatList } from '../base/arrays.js';
import type { TriangleSurface } from '../surface/surface.js';
import { nextCorner } from '../surface/topology.js';
import { distanceAt } from '../geometry/vectors.js';
import { toleranceAt, type RefineContext } from './settings.js';

export interface UncoveredJob {
  input: TriangleSurface;
  patchOf: Int32Array;
  /** The input's triangles to look at. */
  from: number;
  to: number;
  boundary: TriangleSurface;
  bvh: BvhData;
}

/** x, y, z, the patch, and the distance in tolerances. */
export const enum UncoveredPoint {
  Patch = 3,
  Distance = 4,
  Stride = 5,
}

/** Along the input's edges, in sizes. */
const SPACING = 0.3;

/**
 * Refinement keeps the boundary near the input, but a fin, a pit or a blunt edge can hide between
 * its samples. This finds the input's points that are beyond the tolerance from the boundary.
 */
export function findUncovered(context: RefineContext, job: UncoveredJob): Float64Array {
  const { vertices: p, triangles } = job.input;
  const bvh = new Bvh(job.boundary, job.bvh);
  const nearest = new NearestPoint(job.boundary.vertices, job.boundary.triangles);
  const isSeen = new Uint8Array(p.length / 3);
  const found = new FloatList();
  let latest = 0;

  function test(x: number, y: number, z: number, patch: number): void {
    const tolerance = toleranceAt(context, x, y, z);
    nearest.start(x, y, z, tolerance);
    nearest.offer(latest);
    if (nearest.triangle >= 0 || bvh.anyWithin(nearest)) {
      latest = nearest.triangle;
      return;
    }
    nearest.start(x, y, z, Infinity);
    bvh.findNearest(nearest);
    found.push4(x, y, z, patch);
    found.push(Math.sqrt(nearest.squaredDistance) / tolerance);
  }

  for (let side = 3 * job.from; side < 3 * job.to; side++) {
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const patch = job.patchOf[(side / 3) | 0];
    if (!isSeen[a / 3]) test(p[a], p[a + 1], p[a + 2], patch);
    isSeen[a / 3] = 1;
    if (a > b) continue;
    const length = distanceAt(p, a, b);
    for (let share = 0; ;) {
      const x = p[a] + share * (p[b] - p[a]);
      const y = p[a + 1] + share * (p[b + 1] - p[a + 1]);
      const z = p[a + 2] + share * (p[b + 2] - p[a + 2]);
      if (share > 0) test(x, y, z, patch);
      const step = (SPACING * context.size.at(x, y, z)) / length;
      if ((share += step) > 1 - step / 2) break;
    }
  }
  return found.copy();
}
