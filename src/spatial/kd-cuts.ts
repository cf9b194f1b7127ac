import type { IntList } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';

/** Space, cut into half-open boxes by a k-d tree. Plain data. */
export interface KdCuts {
  /** For each node: its axis and its two children, or -1 and its cell. The root is the first. */
  nodes: Int32Array;
  /** Where each node cuts its axis. */
  places: Float64Array;
  /** The box of each cell. The outer sides lie at infinity. */
  boxes: Box[];
}

export interface Cut {
  axis: number;
  place: number;
}

/** So many probes for each cell even the cells out well enough. */
export const PROBES_PER_CELL = 128;
/** A cut may leave its even share by this share of a cell, for a place where it meets less. */
const LEEWAY = 0.15;

/**
 * Cuts space into `count` cells, or fewer, with about as many of the probes in each. By default, cuts
 * avoid the planes in which probes crowd, such as flat faces and the seams of earlier cuts.
 */
export function cutSpace(probes: Float64Array, count: number, chooseCut = sparsestCut): KdCuts {
  const nodes: number[] = [];
  const places: number[] = [];
  const boxes: Box[] = [];

  function build(members: Int32Array, cells: number, box: Box): number {
    const node = places.push(0) - 1;
    nodes.push(-1, boxes.length, 0);
    const cut = cells > 1 && members.length > 1 ? chooseCut(probes, members, cells) : undefined;
    if (!cut) {
      boxes.push(box);
      return node;
    }
    const { axis, place } = cut;
    const low = members.filter((i) => probes[3 * i + axis] < place);
    const high = members.filter((i) => probes[3 * i + axis] >= place);
    places[node] = place;
    nodes[3 * node] = axis;
    nodes[3 * node + 1] = build(low, cells >> 1, box.with(axis + 3, place) as Box);
    nodes[3 * node + 2] = build(high, cells - (cells >> 1), box.with(axis, place) as Box);
    return node;
  }

  const all = new Int32Array(probes.length / 3).map((_, i) => i);
  build(all, count, [-Infinity, -Infinity, -Infinity, Infinity, Infinity, Infinity]);
  return { nodes: Int32Array.from(nodes), places: Float64Array.from(places), boxes };
}

/** Near the even share of some axis, the place where the probes are sparsest along it. */
function sparsestCut(probes: Float64Array, members: Int32Array, cells: number): Cut | undefined {
  const { length } = members;
  const even = Math.max(1, Math.floor((length * (cells >> 1)) / cells));
  const leeway = Math.floor((LEEWAY * length) / cells);
  const window = Math.max(1, leeway);
  const sorted = new Float64Array(length);
  let best;
  let widest = 0;
  for (let axis = 0; axis < 3; axis++) {
    for (let i = 0; i < length; i++) sorted[i] = probes[3 * members[i] + axis];
    sorted.sort();
    for (let i = Math.max(1, even - leeway); i <= even + leeway; i++) {
      const place = (sorted[i - 1] + sorted[i]) / 2;
      const below = place - sorted[Math.max(0, i - window)];
      const width = Math.min(below, sorted[Math.min(length, i + window) - 1] - place);
      if (!(width > widest)) continue;
      widest = width;
      best = { axis, place };
    }
  }
  return best;
}

/** The cell of the point at this offset. */
export function cellAt({ nodes, places }: KdCuts, points: Float64Array, at: number): number {
  let node = 0;
  while (nodes[3 * node] >= 0)
    node = nodes[3 * node + 1 + +(points[at + nodes[3 * node]] >= places[node])];
  return nodes[3 * node + 1];
}

/** Appends the cells that the box of the triangle at these offsets meets. */
export function cellsOfTriangle(
  cuts: KdCuts,
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  cells: IntList,
  node = 0,
): void {
  const { nodes, places } = cuts;
  for (let axis = nodes[3 * node]; axis >= 0; axis = nodes[3 * node]) {
    const place = places[node];
    const above =
      +(points[a + axis] >= place) + +(points[b + axis] >= place) + +(points[c + axis] >= place);
    if (above % 3 !== 0) cellsOfTriangle(cuts, points, a, b, c, cells, nodes[3 * node + 1]);
    node = nodes[3 * node + (above > 0 ? 2 : 1)];
  }
  cells.push(nodes[3 * node + 1]);
}
