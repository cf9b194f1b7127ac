import { IntList, lookUp, sharedCopy } from '../base/arrays.js';
import { kernel, scratchArray, scratchCopy } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import { cellAt, cutSpace, PROBES_PER_CELL, type KdCuts } from '../spatial/kd-cuts.js';
import { countOf, type Block } from './block.js';
import type { ConstrainedMesh } from './constrained-mesh.js';

export const TETS_PER_BLOCK = 60_000;

/** The living tets of a mesh as a block, with `ids` giving each vertex's sample. */
export function blockOf(mesh: ConstrainedMesh, ids: Int32Array): Block {
  const tets = scratchArray(Int32Array, 4 * mesh.tetCount);
  const regions = scratchArray(Uint16Array, mesh.tetCount);
  const constraints = new KernelList();
  const count = kernel.packBlock(
    mesh.address,
    scratchCopy(ids).byteOffset,
    tets.byteOffset,
    regions.byteOffset,
    constraints.address,
  );
  return {
    tets: tets.slice(0, 4 * count),
    regions: regions.slice(0, count),
    stamped: false,
    constraints: sharedCopy(constraints.view()),
  };
}

/** The same in compact blocks. */
export function blocksOf(mesh: ConstrainedMesh, ids: Int32Array): Block[] {
  const identity = ids.map((_, vertex) => vertex);
  const blocks = splitBlock(mesh.points, blockOf(mesh, identity), TETS_PER_BLOCK);
  for (const { tets } of blocks) lookUp(tets, ids, tets);
  return blocks;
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
  if (blocks.length === 1) return blocks[0];
  const count = blocks.reduce((sum, block) => sum + countOf(block), 0);
  const tets = new Int32Array(4 * count);
  const regions = new Uint16Array(count);
  const constraints = new IntList();
  let first = 0;
  for (const block of blocks) {
    tets.set(block.tets, 4 * first);
    regions.set(block.regions, first);
    const listed = block.constraints ?? [];
    for (let at = 0; at < listed.length; at += 2)
      constraints.push2(listed[at] + 4 * first, listed[at + 1]);
    first += block.regions.length;
  }
  return { tets, regions, stamped: false, constraints: sharedCopy(constraints.view()) };
}

/** Cuts a block into compact ones of at most about `most` tets. */
export function splitBlock(points: Float64Array, block: Block, most: number): Block[] {
  const { tets, regions } = block;
  if (regions.length <= most) return [block];
  const count = Math.ceil(regions.length / most);
  const probes = new Float64Array(3 * Math.min(regions.length, PROBES_PER_CELL * count));
  for (let at = 0; at < probes.length; at += 3)
    writeCentroid(points, tets, Math.floor((at / probes.length) * regions.length), probes, at);
  return dealByCuts(points, block, cutSpace(probes, count)).filter((part) => countOf(part) > 0);
}

/** A block for each cell, of the tets whose centroids lie in it. */
export function dealByCuts(points: Float64Array, block: Block, cuts: KdCuts): Block[] {
  const { tets } = block;
  const groups = new Int32Array(block.regions.length);
  const centroid = new Float64Array(3);
  for (let tet = 0; tet < groups.length; tet++) {
    writeCentroid(points, tets, tet, centroid, 0);
    groups[tet] = cellAt(cuts, centroid, 0);
  }
  return dealBlock(block, groups, cuts.boxes.length);
}

function writeCentroid(
  points: Float64Array,
  tets: Int32Array,
  tet: number,
  out: Float64Array,
  at: number,
): void {
  const a = 4 * tets[4 * tet];
  const b = 4 * tets[4 * tet + 1];
  const c = 4 * tets[4 * tet + 2];
  const d = 4 * tets[4 * tet + 3];
  for (let k = 0; k < 3; k++)
    out[at + k] = 0.25 * (points[a + k] + points[b + k] + points[c + k] + points[d + k]);
}
