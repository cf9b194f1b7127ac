import { DisjointSets } from '../../base/disjoint-sets.js';
import { nextCorner } from '../../surface/topology.js';
import { normalAt } from '../../geometry/vectors.js';
import { orientedAlike } from '../../surface/sheets.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { LARGEST_HOLES } from '../../surface/repair/pieces.js';
import { SurfaceDomain } from './surface-domain.js';

/** Whether the surface's borders span too much, for its area, to be mere holes in a solid. */
export function isOpenSheet(surface: PreparedSurface): boolean {
  const { vertices } = surface;
  const { triangles, rings } = orientedAlike(surface, vertices.length / 3);
  const borders = new DisjointSets(vertices.length / 3);
  const sides = [...rings.keys()].filter((side) => rings[side] === side);
  for (const side of sides) borders.unite(triangles[side], triangles[nextCorner(side)]);
  const spans = new Map<number, number[]>();
  const normal = new Float64Array(3);
  for (const side of sides) {
    const root = borders.find(triangles[side]);
    normalAt(vertices, 3 * root, 3 * triangles[side], 3 * triangles[nextCorner(side)], normal);
    spans.set(
      root,
      Array.from(normal, (value, axis) => value / 2 + (spans.get(root)?.[axis] ?? 0)),
    );
  }
  const spanned = [...spans.values()].reduce((sum, span) => sum + Math.hypot(...span), 0);
  return spanned > LARGEST_HOLES * surface.area;
}

/** A surface with nothing on either side. */
export class SheetDomain extends SurfaceDomain {
  override regionAt(): number {
    return 0;
  }
}
