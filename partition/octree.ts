import { cubed } from '../src/base/power.js';
import { isOutside } from '../src/domain/domain.js';
import {
  centreOf,
  grown,
  intersection,
  longestSide,
  octants,
  overlaps,
  union,
  volumeOf,
  type Box,
} from '../src/geometry/box.js';
import { RADIUS_PER_SIZE, SAMPLES_PER_CUBE, type RefineContext } from '../src/refine/settings.js';

export interface Leaf {
  box: Box;
  /** λ: no ball in or near the leaf is larger. */
  radius: number;
}

/** Leaves are planned this full, so that few overflow. */
const PLANNED_LOAD = 0.8;
/** A leaf narrower than this many λ would be nearly all margin, and is not split. */
const NARROWEST = 5;
/** In λ: how far round a leaf its λ must hold, which is as far as it emits tets. */
export const SIZED_MARGIN = 1.8;

export function canSplit({ box, radius }: Leaf): boolean {
  return longestSide(box) > NARROWEST * radius;
}

/** The leaf's λ must also hold for its margin, which is in turn as wide as λ makes it. */
function leafAt({ size }: RefineContext, box: Box): Leaf {
  let radius = RADIUS_PER_SIZE * size.range(box)[1];
  for (let i = 0; i < 4 && !size.isUniform; i++) {
    radius = RADIUS_PER_SIZE * size.range(grown(box, SIZED_MARGIN * radius))[1];
  }
  return { box, radius };
}

/**
 * The octree's leaves that hold part of the domain, in Morton order. The size field predicts how
 * many samples a box will get, so the tree is split ahead of refinement.
 */
export function buildLeaves(context: RefineContext, extent: Box, capacity: number): Leaf[] {
  const { domain, size } = context;
  const leaves: Leaf[] = [];
  const planned = PLANNED_LOAD * capacity;
  const padded = grown(extent, 1e-3 * Math.min(size.smallest, longestSide(extent)));

  function visit(cell: Box): void {
    if (!overlaps(cell, extent)) return;
    const box = intersection(cell, padded);
    if (isOutside(domain, box)) return;
    const isFull = predictSamples(context, box, planned) > planned;
    const isWide = longestSide(box) > NARROWEST * RADIUS_PER_SIZE * size.range(box)[0];
    if (isFull && isWide) octants(cell).forEach(visit);
    else leaves.push(leafAt(context, box));
  }

  const side = size.largest * Math.cbrt((0.999 * planned) / SAMPLES_PER_CUBE);
  visit(rootFor(padded, side));
  return leaves;
}

/** A root whose cells, at some depth, tile the box exactly and are at most `side` wide. */
function rootFor(box: Box, side: number): Box {
  const spans = [0, 1, 2].map((axis) => box[axis + 3] - box[axis]);
  const counts = spans.map((span) => Math.ceil(span / side));
  const cells = 2 ** Math.ceil(Math.log2(Math.max(...counts)));
  const highs = spans.map((span, axis) => box[axis] + (span / counts[axis]) * cells);
  return [box[0], box[1], box[2], highs[0], highs[1], highs[2]];
}

/** As if the domain filled the box. It stops counting once past `enough`. */
function predictSamples(context: RefineContext, box: Box, enough: number): number {
  const [smallest, largest] = context.size.range(box);
  if (largest < 1.5 * smallest || longestSide(box) < 6 * smallest) {
    const size = context.size.at(...centreOf(box));
    // A flat box still holds a layer of samples.
    const thick = box.map((end, i) => (i < 3 ? end : Math.max(end, box[i - 3] + size))) as Box;
    return (SAMPLES_PER_CUBE * volumeOf(thick)) / cubed(size);
  }
  let count = 0;
  for (const child of octants(box)) {
    if (count <= enough) count += predictSamples(context, child, enough - count);
  }
  return count;
}

/** Small leaves that cover the given places: x, y, z of each. */
export function leavesAround(context: RefineContext, places: ArrayLike<number>): Leaf[] {
  const clusters = new Map<string, Box>();
  for (let at = 0; at < places.length; at += 3) {
    const point = [places[at], places[at + 1], places[at + 2]] as const;
    const size = context.size.at(...point);
    const side = 2 ** Math.ceil(Math.log2(8 * size));
    const key = `${side} ${point.map((value) => Math.floor(value / side))}`;
    const box = grown([...point, ...point], 0.5 * size);
    clusters.set(key, union(clusters.get(key) ?? box, box));
  }
  return [...clusters.values()].map((box) => leafAt(context, box));
}
