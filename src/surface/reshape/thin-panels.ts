import { boxAround } from '../../geometry/box.js';
import { centroidOf } from '../../geometry/quality.js';
import { NearestPoint, triangleNormal } from '../../geometry/triangle.js';
import type { Bvh } from '../../spatial/bvh.js';
import type { Complex } from '../cut/label.js';

/** In sizes. Tets in a thinner wall are flat, whatever its triangles. */
const THICKEST_PANEL = 1 / 20;
const FACING_COSINE = 0.95;

/**
 * Flags the vertices of large triangles on a very thin wall. Recovery subdivides the two sides of
 * such a wall alike, and needs far more points if they already differ.
 */
export function findThinPanels(
  complex: Complex,
  bvh: Bvh,
  size: number,
): { isOnPanel: Uint8Array; area: number } {
  const { vertices, triangles, sides } = complex;
  const nearest = new NearestPoint(vertices, triangles);
  const normal = new Float64Array(4);
  const reach = THICKEST_PANEL * size;
  const isOnPanel = new Uint8Array(vertices.length / 3);
  let area = 0;
  for (let t = 0; 3 * t < triangles.length; t++) {
    triangleNormal(vertices, triangles, t, normal);
    if (normal[3] < size * size) continue;
    const corners = triangles.subarray(3 * t, 3 * t + 3);
    const [x, y, z] = centroidOf(vertices, 3, corners);
    const isAcrossSolid = (other: number): boolean => {
      nearest.start(x, y, z, reach);
      nearest.offer(other);
      if (other === t || !nearest.hasFound) return false;
      const { point, squaredDistance } = nearest;
      const height =
        (point[0] - x) * normal[0] + (point[1] - y) * normal[1] + (point[2] - z) * normal[2];
      const isFacing = Math.abs(height) > FACING_COSINE * Math.sqrt(squaredDistance) * normal[3];
      return isFacing && (height < 0 || sides[2 * t] > 0);
    };
    if (!bvh.inBox(boxAround(x, y, z, reach)).some(isAcrossSolid)) continue;
    for (const vertex of corners) isOnPanel[vertex] = 1;
    area += normal[3] / 2;
  }
  return { isOnPanel, area };
}
