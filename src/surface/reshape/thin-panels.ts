import { Bvh, type BvhData } from '../../spatial/bvh.js';
import { NearestPoint, triangleNormal } from '../../geometry/triangle.js';
import { IntList } from '../../base/arrays.js';
import { boxAround, type Point } from '../../geometry/box.js';
import type { TriangleSurface } from '../surface.js';
import type { SizeField } from './surface-rules.js';

/** In sizes. */
const THICKEST_PANEL = 1 / 20;
const FACING_COSINE = 0.95;

/**
 * The triangles of about the size or larger that face another from very near. Recovery subdivides
 * the two sides of such a wall alike, and needs far more points if they already differ.
 */
export function findThinPanels(surface: TriangleSurface, data: BvhData, size: SizeField): number[] {
  const { vertices, triangles } = surface;
  const bvh = new Bvh(surface, data);
  const nearest = new NearestPoint(vertices, triangles);
  const normal = new Float64Array(4);
  const found = new IntList();

  function centreOf(t: number): Point {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    const mean = (axis: number): number =>
      (vertices[3 * a + axis] + vertices[3 * b + axis] + vertices[3 * c + axis]) / 3;
    return [mean(0), mean(1), mean(2)];
  }

  function faces([x, y, z]: Point, other: number, reach: number): boolean {
    nearest.start(x, y, z, reach);
    nearest.offer(other);
    if (nearest.triangle < 0) return false;
    const { point, squaredDistance } = nearest;
    const height =
      (point[0] - x) * normal[0] + (point[1] - y) * normal[1] + (point[2] - z) * normal[2];
    return Math.abs(height) > FACING_COSINE * Math.sqrt(squaredDistance) * normal[3];
  }

  const panels: number[] = [];
  for (let t = 0; t < triangles.length / 3; t++) {
    triangleNormal(vertices, triangles, t, normal);
    if (normal[3] < size.smallest ** 2) continue;
    const centre = centreOf(t);
    const local = size.at(...centre);
    if (normal[3] < local ** 2) continue;
    const reach = THICKEST_PANEL * local;
    found.length = 0;
    bvh.collectInBox(boxAround(...centre, reach), found);
    if (found.view().some((other) => other !== t && faces(centre, other, reach))) panels.push(t);
  }
  return panels;
}
