// What a box leaves round a solid, which may stand on its sides or pass through them.
import { IntList } from '../../base/arrays.js';
import { Budget } from '../../base/budget.js';
import { emptyBox, type Box } from '../../geometry/box.js';
import { resolveCrossings } from '../repair/resolve.js';
import { Flag, soupOf, type Soup } from '../repair/soup.js';
import type { TriangleSurface } from '../surface.js';
import type { Body } from './body.js';
import { CellGraph } from './cell-graph.js';
import type { Complex } from './label.js';

const [SOLID, BOX] = [0, 1];
const MAX_POINTS = 10_000_000;
/** The corners of xmin, xmax, ymin…, anticlockwise from outside. Bit k of a corner is its axis k. */
const SIDES = [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6];

export interface OutsideJob {
  /** The solid's triangles, facing outward, and then those of `boxSurface`. */
  surface: TriangleSurface;
  box: Box;
  /** A vertex this near a side is on it. */
  touch: number;
}

/** Two triangles for each side. */
export function boxSurface(box: Box): TriangleSurface {
  const vertices = new Float64Array(24).map((_, i) => {
    const axis = i % 3;
    return box[axis + 3 * ((Math.floor(i / 3) >> axis) & 1)];
  });
  const triangles = new Int32Array(36).map(
    (_, i) => SIDES[4 * Math.floor(i / 6) + [0, 1, 2, 0, 2, 3][i % 6]],
  );
  return { vertices, triangles };
}

/** Its tags are the given triangles. Cavities that the solid seals off from the sides are left out. */
export function cutOutside({ surface, box, touch }: OutsideJob): Complex & { tags: Int32Array } {
  const firstOfBox = surface.triangles.length / 3 - 12;
  const budget = new Budget(MAX_POINTS, 'Too many triangles cross the box');
  const given = soupOf(
    surface,
    new Int32Array(12).map((_, t) => firstOfBox + t),
  );
  snapToSides(given, box, touch);
  const { soup, distinct, bvh } = resolveCrossings(given, budget);
  const bodyOf = soup.tags.map((t) => (t < firstOfBox ? SOLID : BOX));
  const yields = new Uint8Array(bodyOf.length);
  const graph = new CellGraph({
    distinct,
    bvh,
    bodies: [SOLID, BOX].map(closedBody),
    bodyOf,
    yields,
  });
  const isOpen = graph.holders.map(
    (holders, cell) =>
      holders.includes(BOX) &&
      !holders.includes(SOLID) &&
      graph.linksAt[cell].some(({ cells }) => cells.some((it) => !graph.holders[it].includes(BOX))),
  );

  const { cellOf } = graph.cells;
  const [triangles, tags] = [new IntList(), new IntList()];
  for (let t = 0; 2 * t < cellOf.length; t++) {
    const isAhead = isOpen[cellOf[2 * t]];
    if (isAhead === isOpen[cellOf[2 * t + 1]]) continue;
    const [a, b, c] = distinct.triangles.subarray(3 * t, 3 * t + 3);
    triangles.push3(a, isAhead ? c : b, isAhead ? b : c);
    tags.push(Math.max(...graph.copiesOf(t).map((copy) => soup.tags[copy])));
  }
  const sides = new Int32Array(2 * tags.length).map((_, i) => i % 2);
  return { vertices: soup.vertices, triangles: triangles.view(), sides, tags: tags.view() };
}

function snapToSides({ vertices, flags }: Soup, box: Box, touch: number): void {
  for (let i = 0; i < vertices.length; i++) {
    for (let side = i % 3; side < 6; side += 3) {
      if (vertices[i] === box[side] || Math.abs(vertices[i] - box[side]) > touch) continue;
      vertices[i] = box[side];
      flags[Math.floor(i / 3)] |= Flag.Suspect | Flag.Altered;
    }
  }
}

function closedBody(part: number): Body {
  const box = emptyBox();
  return { kind: 'closed', part, box, volume: 0, facesInward: false, isLoose: false, hollows: [] };
}
