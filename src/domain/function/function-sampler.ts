import { cubed } from '../../base/power.js';
import type { FloatList } from '../../base/arrays.js';
import { holds, intersection, type Box } from '../../geometry/box.js';
import { Hit, newHits, type Domain } from '../domain.js';
import { SampleGrid } from '../sample-grid.js';

/**
 * Finds the surface on the edges of the sample grid whose ends lie in different regions. Each node
 * owns the three edges that leave it upward. Ranges of nodes are halved until the domain rules them
 * out or they fit in a block, whose nodes are then classified once.
 */
export class FunctionSampler {
  private readonly grid: SampleGrid;
  private readonly regions: Uint16Array;
  private readonly ends = new Float64Array(6);
  private readonly found = newHits();

  constructor(
    private readonly domain: Domain,
    spacing: number,
    private readonly blockSide: number,
  ) {
    this.grid = new SampleGrid(domain.bounds, spacing);
    this.regions = new Uint16Array(cubed(blockSide + 1));
  }

  sample(box: Box, hits: FloatList): void {
    const { grid } = this;
    const range = intersection(box, this.domain.bounds).map((value, i) =>
      i < 3 ? grid.ceil(i, value) - 1 : grid.floor(i - 3, value) + 1,
    ) as Box;
    if (range[0] < range[3] && range[1] < range[4] && range[2] < range[5]) {
      this.descend(range, box, hits);
    }
  }

  private descend(range: Box, box: Box, hits: FloatList): void {
    const extent = range.map((index, i) => this.grid.coordinate(i % 3, index)) as Box;
    if (!this.domain.mayTouch(extent)) return;
    let axis = 0;
    for (let other = 1; other < 3; other++) {
      if (range[other + 3] - range[other] > range[axis + 3] - range[axis]) axis = other;
    }
    const blocks = Math.ceil((range[axis + 3] - range[axis]) / this.blockSide);
    if (blocks === 1) {
      this.classifyNodes(range);
      this.sampleEdges(range, box, hits);
      return;
    }
    const middle = range[axis] + Math.floor(blocks / 2) * this.blockSide;
    this.descend(range.with(axis + 3, middle) as Box, box, hits);
    this.descend(range.with(axis, middle) as Box, box, hits);
  }

  private classifyNodes(range: Box): void {
    const { domain, grid, regions } = this;
    let node = 0;
    for (let k = range[2]; k <= range[5]; k++) {
      const z = grid.coordinate(2, k);
      for (let j = range[1]; j <= range[4]; j++) {
        const y = grid.coordinate(1, j);
        for (let i = range[0]; i <= range[3]; i++) {
          regions[node++] = domain.regionAt(grid.coordinate(0, i), y, z);
        }
      }
    }
  }

  private sampleEdges(range: Box, box: Box, hits: FloatList): void {
    const { regions } = this;
    const row = range[3] - range[0] + 1;
    const layer = row * (range[4] - range[1] + 1);
    for (let k = range[2]; k < range[5]; k++) {
      for (let j = range[1]; j < range[4]; j++) {
        let node = (k - range[2]) * layer + (j - range[1]) * row;
        for (let i = range[0]; i < range[3]; i++, node++) {
          const region = regions[node];
          if (regions[node + 1] !== region) this.sampleEdge(i, j, k, 0, box, hits);
          if (regions[node + row] !== region) this.sampleEdge(i, j, k, 1, box, hits);
          if (regions[node + layer] !== region) this.sampleEdge(i, j, k, 2, box, hits);
        }
      }
    }
  }

  private sampleEdge(
    i: number,
    j: number,
    k: number,
    axis: number,
    box: Box,
    hits: FloatList,
  ): void {
    const { grid, found, ends } = this;
    ends[0] = ends[3] = grid.coordinate(0, i);
    ends[1] = ends[4] = grid.coordinate(1, j);
    ends[2] = ends[5] = grid.coordinate(2, k);
    ends[axis + 3] = grid.coordinate(axis, 1 + (axis === 0 ? i : axis === 1 ? j : k));
    const count = this.domain.crossings(ends, Infinity, found);
    if (count === 0 || !holds(box, found[0], found[1], found[2])) return;
    for (let field = 0; field < Hit.Stride; field++) hits.push(found[field]);
  }
}
