import { boxAround } from '../../geometry/box.js';
import { orientation } from '../../geometry/point-set.js';
import { pointOf, unit } from '../../geometry/points.js';
import { NearestPoint, triangleNormal } from '../../geometry/triangle.js';
import { Bvh, type BvhData } from '../../spatial/bvh.js';
import type { Complex } from '../cut/label.js';
import { Pushes } from '../repair/pushes.js';

/** In tolerances: a vertex nearer than the first to a wall across the void is moved by the second. */
const TOUCHING = 0.01;
const STEP = 0.04;

/** Draws back the vertices that all but touch the surface from outside, where recovery would not end. False if there are none. */
export function clearNearMisses(complex: Complex, tree: BvhData, tolerance: number): boolean {
  const { vertices: p, triangles, sides } = complex;
  const bvh = new Bvh(complex, tree);
  const nearest = new NearestPoint(p, triangles);
  const normal = new Float64Array(4);
  const reach = TOUCHING * tolerance;
  const pushes = new Pushes();
  for (let at = 0; at < p.length; at += 3) {
    for (const t of bvh.inBox(boxAround(p[at], p[at + 1], p[at + 2], reach))) {
      const a = 3 * triangles[3 * t];
      const b = 3 * triangles[3 * t + 1];
      const c = 3 * triangles[3 * t + 2];
      if (a === at || b === at || c === at || sides[2 * t] > 0) continue;
      nearest.start(p[at], p[at + 1], p[at + 2], reach);
      nearest.offer(t);
      if (!nearest.hasFound || orientation(p, a, b, c, at) <= 0) continue;
      triangleNormal(p, triangles, t, normal);
      if (normal[3] > 0) pushes.push(at / 3, unit(pointOf(normal, 0)), STEP * tolerance);
    }
  }
  pushes.applyTo({ vertices: p, flags: new Uint8Array(p.length / 3) });
  return !pushes.isEmpty;
}
