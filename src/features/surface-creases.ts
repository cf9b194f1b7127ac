import { IntList } from '../base/arrays.js';
import { boxAround } from '../geometry/box.js';
import { isFirstOfRing, ringOf } from '../surface/edge-rings.js';
import type { LinkedSurface } from '../surface/surface.js';
import { nextCorner } from '../surface/topology.js';
import { Bvh, type BvhData } from '../spatial/bvh.js';
import { chainCreases, type Creases } from './creases.js';
import { NearestPoint } from '../geometry/triangle.js';
import { findTips, type Patches } from '../surface/patches.js';

export function surfaceCreases(
  surface: LinkedSurface,
  bvh: BvhData,
  { isSharp, patchOf }: Patches,
  featureAngle: number,
  noise: number,
): Creases {
  const { vertices, triangles, rings } = surface;
  const edges = new IntList();
  const sides = new IntList();
  for (let side = 0; side < triangles.length; side++) {
    if (!isSharp[side] || !isFirstOfRing(rings, side)) continue;
    edges.push2(triangles[side], triangles[nextCorner(side)]);
    sides.push(side);
  }
  const patchesAt = (edge: number): number[] =>
    ringOf(rings, sides.data[edge]).map((side) => patchOf[(side / 3) | 0]);
  const tips = findTips(surface, edges.view(), featureAngle, noise);
  const creases = chainCreases({ vertices, edges: edges.view(), tips, patchesAt }, featureAngle);
  const tree = new Bvh(surface, bvh);
  const nearest = new NearestPoint(vertices, triangles);
  creases.clearance = (point, patches, reach) => {
    // A tip does not say which patch it lies on.
    if (patches.length === 0) return reach;
    nearest.start(...point, reach);
    for (const t of tree.inBox(boxAround(...point, reach))) {
      if (!patches.includes(patchOf[t])) nearest.offer(t);
    }
    return nearest.hasFound ? Math.sqrt(nearest.squaredDistance) : reach;
  };
  return creases;
}
