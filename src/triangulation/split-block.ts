import { IntList, lookUp, sharedCopy } from '../base/arrays.js';
import { countOf, type Block } from './block.js';
import type { ConstrainedMesh } from './constrained-mesh.js';

const TETS_PER_BLOCK = 60_000;

/** The living tets of a mesh as a block, with `ids` giving each vertex's sample. */
export function blockOf(mesh: ConstrainedMesh, ids: Int32Array): Block {
  let count = 0;
  for (let tet = 0; tet < mesh.tetCount; tet++) count += +mesh.isAlive(tet);
  const block = { tets: new Int32Array(4 * count), regions: new Uint16Array(count) };
  const constraints = new IntList(1024);
  copyLiving(mesh, ids, block.tets, block.regions, constraints);
  return { ...block, stamped: false, constraints: sharedCopy(constraints.view()) };
}

/** The same in compact blocks. */
export function blocksOf(mesh: ConstrainedMesh, ids: Int32Array): Block[] {
  const identity = ids.map((_, vertex) => vertex);
  const blocks = splitBlock(mesh.points, blockOf(mesh, identity), TETS_PER_BLOCK);
  for (const { tets } of blocks) lookUp(tets, ids, tets);
  return blocks;
}

function copyLiving(
  mesh: ConstrainedMesh,
  ids: Int32Array,
  tets: Int32Array,
  regions: Uint16Array,
  constraints: IntList,
): void {
  const { corners, constraints: tags } = mesh;
  for (let tet = 0, to = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isAlive(tet)) continue;
    regions[to >> 2] = mesh.regions[tet];
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++, to++) {
      tets[to] = ids[corners[corner]];
      if (tags[corner] >= 0) constraints.push2(to, tags[corner]);
    }
  }
}

/** Deals a block's tets, with their constrained faces, into `count` blocks by each tet's group. */
function dealBlock(block: Block, groups: Int32Array, count: number): Block[] {
  const sizes = new Int32Array(count);
  const places = placesWithinGroups(groups, sizes);
  const blocks = Array.from(sizes, (size) => ({
    tets: new Int32Array(4 * size),
    regions: new Uint16Array(size),
    stamped: block.stamped,
  }));
  dealTets(block, groups, places, blocks);
  const constraints = blocks.map(() => new IntList());
  dealConstraints(block.constraints ?? new Int32Array(), groups, places, constraints);
  return blocks.map((dealt, group) => ({
    ...dealt,
    constraints: sharedCopy(constraints[group].view()),
  }));
}

/** The tets without a flagged vertex, and those with one; nothing if there are none of those. */
export function extractFlagged(block: Block, isFlagged: Uint8Array): Block[] | undefined {
  const { tets } = block;
  const groups = new Int32Array(block.regions.length);
  let count = 0;
  for (let at = 0; at < tets.length; at += 4) {
    const flag =
      isFlagged[tets[at]] |
      isFlagged[tets[at + 1]] |
      isFlagged[tets[at + 2]] |
      isFlagged[tets[at + 3]];
    groups[at >> 2] = flag;
    count += flag;
  }
  return count === 0 ? undefined : dealBlock(block, groups, 2);
}

function placesWithinGroups(groups: Int32Array, sizes: Int32Array): Int32Array {
  const places = new Int32Array(groups.length);
  for (let tet = 0; tet < groups.length; tet++) places[tet] = sizes[groups[tet]]++;
  return places;
}

function dealTets(
  { tets, regions }: Block,
  groups: Int32Array,
  places: Int32Array,
  blocks: Block[],
): void {
  for (let tet = 0; tet < groups.length; tet++) {
    const to = blocks[groups[tet]];
    to.regions[places[tet]] = regions[tet];
    for (let i = 0; i < 4; i++) to.tets[4 * places[tet] + i] = tets[4 * tet + i];
  }
}

function dealConstraints(
  constraints: Int32Array,
  groups: Int32Array,
  places: Int32Array,
  out: IntList[],
): void {
  for (let at = 0; at < constraints.length; at += 2) {
    const tet = constraints[at] >> 2;
    out[groups[tet]].push2(4 * places[tet] + (constraints[at] & 3), constraints[at + 1]);
  }
}

export function joinBlocks(blocks: Block[]): Block {
  const count = blocks.reduce((sum, block) => sum + countOf(block), 0);
  const tets = new Int32Array(4 * count);
  const regions = new Uint16Array(count);
  const constraints = new IntList();
  let first = 0;
  for (const block of blocks) {
    tets.set(block.tets, 4 * first);
    regions.set(block.regions, first);
    block.constraints?.forEach((value, i) =>
      constraints.push(i % 2 === 0 ? value + 4 * first : value),
    );
    first += block.regions.length;
  }
  return { tets, regions, stamped: false, constraints: sharedCopy(constraints.view()) };
}

const PROBES_PER_GROUP = 64;

/**
 * Cuts a block into compact ones of about `most` tets, by a k-d tree on a sample of its tets.
 * Different values of `skew`, between 0.3 and 0.7, put the cuts in different places.
 */
export function splitBlock(points: Float64Array, block: Block, most: number, skew = 0.5): Block[] {
  const { tets, regions } = block;
  if (regions.length <= most) return [block];
  const step = Math.max(1, Math.floor(most / PROBES_PER_GROUP));
  const probes = Array.from({ length: Math.ceil(regions.length / step) }, (_, i) => {
    return [0, 1, 2].map((axis) => summedCoordinate(points, tets, i * step, axis));
  });
  // Per node: the axis and the two children, or -1 and a group.
  const nodes = new IntList();
  const cuts: number[] = [];
  let count = 0;

  function build(members: number[][]): number {
    const node = cuts.push(0) - 1;
    nodes.push3(-1, count, 0);
    if (members.length * step <= most) {
      count++;
      return node;
    }
    const sorted = [0, 1, 2].map((axis) => members.toSorted((a, b) => a[axis] - b[axis]));
    const spans = sorted.map((list, axis) => list.at(-1)![axis] - list[0][axis]);
    const axis = spans.indexOf(Math.max(...spans));
    const middle = Math.max(1, Math.floor(skew * members.length));
    cuts[node] = sorted[axis][middle][axis];
    const children = [build(sorted[axis].slice(0, middle)), build(sorted[axis].slice(middle))];
    nodes.data.set([axis, ...children], 3 * node);
    return node;
  }

  build(probes);
  const groups = groupsByTree(points, tets, nodes.data, Float64Array.from(cuts));
  return dealBlock(block, groups, count).filter((dealt) => dealt.regions.length > 0);
}

function summedCoordinate(
  points: Float64Array,
  tets: Int32Array,
  tet: number,
  axis: number,
): number {
  let sum = 0;
  for (let at = 4 * tet; at < 4 * tet + 4; at++) sum += points[4 * tets[at] + axis];
  return sum;
}

function groupsByTree(
  points: Float64Array,
  tets: Int32Array,
  nodes: Int32Array,
  cuts: Float64Array,
): Int32Array {
  const groups = new Int32Array(tets.length / 4);
  const sums = new Float64Array(3);
  for (let tet = 0; tet < groups.length; tet++) {
    for (let axis = 0; axis < 3; axis++) sums[axis] = summedCoordinate(points, tets, tet, axis);
    let node = 0;
    while (nodes[3 * node] >= 0)
      node = nodes[3 * node + 1 + +(sums[nodes[3 * node]] >= cuts[node])];
    groups[tet] = nodes[3 * node + 1];
  }
  return groups;
}
