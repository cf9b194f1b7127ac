import { FloatList, IntList, sharedCopy } from '../base/arrays.js';
import { cornersOf, cubeAround, octant, type Box } from '../geometry/box.js';

const MAX_DEPTH = 40;

/** An octree of sizes, trilinear within each leaf. The arrays are on shared buffers. */
export interface SizeTreeData {
  /** A cube. Beyond it, the nearest value holds. */
  root: Box;
  /** The first of a node's eight children; for a leaf, ~ its first place in `corners`. */
  links: Int32Array;
  /** The least and the greatest size in each node. */
  spans: Float64Array;
  corners: Float64Array;
}

export interface SizeSampler {
  at(x: number, y: number, z: number): number;
  /** Whether the sizes at the corners, in the order of octants, describe the cell well enough. */
  isResolved(cell: Box, corners: number[]): boolean;
}

export function buildSizeTree(extent: Box, sampler: SizeSampler): SizeTreeData {
  const root = cubeAround(extent);
  const links = new IntList();
  const spans = new FloatList();
  const corners = new FloatList();

  function addNodes(count: number): number {
    for (let i = 0; i < count; i++) {
      links.push(0);
      spans.push(Infinity);
      spans.push(0);
    }
    return links.length - count;
  }

  function widen(node: number, size: number): void {
    spans.data[2 * node] = Math.min(spans.data[2 * node], size);
    spans.data[2 * node + 1] = Math.max(spans.data[2 * node + 1], size);
  }

  function fill(node: number, cell: Box, sizes: number[], depth: number): void {
    if (depth === MAX_DEPTH || sampler.isResolved(cell, sizes)) {
      links.data[node] = ~corners.length;
      for (const size of sizes) {
        corners.push(size);
        widen(node, size);
      }
      return;
    }
    const first = addNodes(8);
    links.data[node] = first;
    const grid = sampleGrid(cell, sizes, sampler);
    for (let n = 0; n < 8; n++) {
      const inner = GRID_STEPS.map((step) => grid[GRID_STEPS[n] + step]);
      fill(first + n, octant(cell, n), inner, depth + 1);
      widen(node, spans.data[2 * (first + n)]);
      widen(node, spans.data[2 * (first + n) + 1]);
    }
  }

  const sizes = cornersOf(root).map((corner) => sampler.at(...corner));
  fill(addNodes(1), root, sizes, 0);
  return {
    root,
    links: sharedCopy(links.view()),
    spans: sharedCopy(spans.view()),
    corners: sharedCopy(corners.view()),
  };
}

/** From a place in a 3 × 3 × 3 grid to the corners of the cell that starts there. */
const GRID_STEPS = [0, 1, 3, 4, 9, 10, 12, 13];

function sampleGrid(cell: Box, corners: number[], sampler: SizeSampler): number[] {
  const half = (cell[3] - cell[0]) / 2;
  const grid = new Array<number>(27).fill(NaN);
  corners.forEach((size, n) => (grid[2 * GRID_STEPS[n]] = size));
  for (let n = 0; n < 27; n++) {
    if (!Number.isNaN(grid[n])) continue;
    const y = cell[1] + half * (Math.floor(n / 3) % 3);
    grid[n] = sampler.at(cell[0] + half * (n % 3), y, cell[2] + half * Math.floor(n / 9));
  }
  return grid;
}

export class SizeTree {
  private readonly side: number;

  constructor(private readonly data: SizeTreeData) {
    this.side = data.root[3] - data.root[0];
  }

  at(x: number, y: number, z: number): number {
    const { links } = this.data;
    let u = this.share(x, 0);
    let v = this.share(y, 1);
    let w = this.share(z, 2);
    let link = links[0];
    while (link >= 0) {
      const i = +(u >= 0.5);
      const j = +(v >= 0.5);
      const k = +(w >= 0.5);
      u = 2 * u - i;
      v = 2 * v - j;
      w = 2 * w - k;
      link = links[link + i + 2 * j + 4 * k];
    }
    return this.interpolate(~link, u, v, w);
  }

  range(box: Box): [smallest: number, largest: number] {
    const span: [number, number] = [Infinity, 0];
    this.widen(span, 0, box.map((bound, i) => this.share(bound, i % 3)) as Box);
    return span;
  }

  /** `part` is in shares of the node's side. A trilinear function is extreme at its corners. */
  private widen(span: [number, number], node: number, part: Box): void {
    const { links, spans } = this.data;
    if (spans[2 * node] >= span[0] && spans[2 * node + 1] <= span[1]) return;
    if (part.every((bound, i) => bound === +(i >= 3))) {
      span[0] = Math.min(span[0], spans[2 * node]);
      span[1] = Math.max(span[1], spans[2 * node + 1]);
      return;
    }
    for (let n = 0; n < 8; n++) {
      const i = n & 1;
      const j = (n >> 1) & 1;
      const k = n >> 2;
      const u = part[3 * i];
      const v = part[1 + 3 * j];
      const w = part[2 + 3 * k];
      if (links[node] < 0) {
        const size = this.interpolate(~links[node], u, v, w);
        span[0] = Math.min(span[0], size);
        span[1] = Math.max(span[1], size);
      } else if (+(u >= 0.5) === i && +(v >= 0.5) === j && +(w >= 0.5) === k) {
        const inner = part.map((bound, at) => clampShare(2 * bound - ((n >> (at % 3)) & 1)));
        this.widen(span, links[node] + n, inner as Box);
      }
    }
  }

  private share(value: number, axis: number): number {
    return clampShare((value - this.data.root[axis]) / this.side);
  }

  private interpolate(at: number, u: number, v: number, w: number): number {
    const { corners } = this.data;
    const near = mix(
      mix(corners[at], corners[at + 1], u),
      mix(corners[at + 2], corners[at + 3], u),
      v,
    );
    const far = mix(
      mix(corners[at + 4], corners[at + 5], u),
      mix(corners[at + 6], corners[at + 7], u),
      v,
    );
    return mix(near, far, w);
  }
}

function mix(from: number, to: number, share: number): number {
  return from + share * (to - from);
}

function clampShare(share: number): number {
  return share > 0 ? (share < 1 ? share : 1) : 0;
}
