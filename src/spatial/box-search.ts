import type { Box } from '../geometry/box.js';
import { buildBoxTree, pointBoxes, type TreeNodes } from './box-tree.js';

/** Boxes with a value each, searched by branch and bound for the least value + slope × distance. */
export class BoxSearch {
  private readonly tree: TreeNodes;
  /** The least value under each node. */
  private readonly least: Float64Array;
  private readonly query = new Float64Array(6);
  private slope = 0;
  private best = 0;
  private rate: ((item: number, best: number) => number) | undefined;

  constructor(
    private readonly boxes: Float64Array,
    private readonly values: Float64Array,
  ) {
    this.least = new Float64Array(2 * values.length).fill(Infinity);
    const { links, order } = (this.tree = buildBoxTree(boxes));
    const { least } = this;
    for (let node = links.length / 2 - 1; node >= 0; node--) {
      const [link, count] = [links[2 * node], links[2 * node + 1]];
      if (count === 0) least[node] = Math.min(least[node + 1], least[link]);
      for (let i = link; i < link + count; i++)
        least[node] = Math.min(least[node], values[order[i]]);
    }
  }

  /** `points` holds x, y, z of each. */
  static ofPoints(points: Float64Array, values: Float64Array): BoxSearch {
    return new BoxSearch(pointBoxes(points), values);
  }

  /** At most `bound`. `rate` may give an item a higher score than its box has. */
  lowest(
    box: Box,
    slope: number,
    bound: number,
    rate?: (item: number, best: number) => number,
  ): number {
    for (let i = 0; i < 6; i++) this.query[i] = box[i];
    this.slope = slope;
    this.best = bound;
    this.rate = rate;
    if (this.values.length > 0) this.search(0);
    return this.best;
  }

  private search(node: number): void {
    const { tree } = this;
    const link = tree.links[2 * node];
    const count = tree.links[2 * node + 1];
    for (let i = link; i < link + count; i++) {
      const item = tree.order[i];
      const score = this.values[item] + this.rise(this.boxes, item);
      if (score < this.best) this.best = Math.min(this.best, this.rate?.(item, this.best) ?? score);
    }
    if (count > 0) return;
    const left = this.least[node + 1] + this.rise(tree.boxes, node + 1);
    const right = this.least[link] + this.rise(tree.boxes, link);
    if (Math.min(left, right) < this.best) this.search(left <= right ? node + 1 : link);
    if (Math.max(left, right) < this.best) this.search(left <= right ? link : node + 1);
  }

  private rise(boxes: Float64Array, index: number): number {
    const { query } = this;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = boxes[6 * index + axis] - query[axis + 3];
      const above = query[axis] - boxes[6 * index + 3 + axis];
      if (below > 0) squared += below * below;
      else if (above > 0) squared += above * above;
    }
    return squared > 0 ? this.slope * Math.sqrt(squared) : 0;
  }
}
