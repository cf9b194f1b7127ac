import { boxAround, cornersOf, type Point } from '../../geometry/box.js';

/** Items that each cover a ball, hashed in grids whose cells are powers of two. */
export class Nearby<Item> {
  private readonly grids = new Map<number, Map<number, Item[]>>();

  add(item: Item, centre: Point, radius: number): void {
    const side = 2 ** Math.ceil(Math.log2(2 * radius));
    const grid = this.grids.get(side) ?? new Map<number, Item[]>();
    this.grids.set(side, grid);
    for (const point of cornersOf(boxAround(...centre, radius))) {
      const key = keyOf(point, side);
      const items = grid.get(key);
      if (!items) grid.set(key, [item]);
      else if (items[items.length - 1] !== item) items.push(item);
    }
  }

  /** All whose balls hold the point, and some others. */
  around(point: Point): Item[] {
    let found: Item[] = [];
    for (const [side, grid] of this.grids) {
      const items = grid.get(keyOf(point, side));
      if (items) found = found.concat(items);
    }
    return found;
  }
}

function keyOf(point: number[], side: number): number {
  return point.reduce((key, at) => (key << 10) | (Math.floor(at / side) & 1023), 0);
}
