import { Buckets } from '../../base/buckets.js';
import type { BvhData } from '../../spatial/bvh.js';
import { Cells, type ShelledSurface } from './cells.js';
import type { Complex } from './label.js';

/**
 * Turns the triangles of a valid surface to face the lower of their regions. Crossing one changes
 * the region by its mask, which is 1 by default.
 */
export function orientedComplex(
  surface: ShelledSurface & { regionMasks?: Uint16Array },
  bvh: BvhData,
): Complex {
  const { cellOf, count } = new Cells(surface, bvh);
  const faces = new Buckets(count, cellOf);
  const regions = new Int32Array(count).fill(-1, 1);
  const queue = [0];
  for (const cell of queue) {
    for (let face = faces.first[cell]; face >= 0; face = faces.next[face]) {
      const beyond = cellOf[face ^ 1];
      if (regions[beyond] >= 0) continue;
      regions[beyond] = regions[cell] ^ (surface.regionMasks?.[face >> 1] ?? 1);
      queue.push(beyond);
    }
  }
  const triangles = surface.triangles.slice();
  const sides = cellOf.map((cell) => regions[cell]);
  for (let t = 0; 2 * t < sides.length; t++) {
    if (sides[2 * t] <= sides[2 * t + 1]) continue;
    sides.subarray(2 * t, 2 * t + 2).reverse();
    triangles.subarray(3 * t + 1, 3 * t + 3).reverse();
  }
  return { vertices: surface.vertices, triangles, sides };
}
