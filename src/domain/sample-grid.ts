import type { Box } from '../geometry/box.js';

/** Irrational and unrelated, so that a grid shares no symmetry with the shape in it. */
export const GRID_OFFSETS = [Math.SQRT2 - 1, Math.sqrt(3) - 1, (Math.sqrt(5) - 1) / 2];

/** The grid whose lines sample a surface. It depends on no query box, so samples tile. */
export class SampleGrid {
  private readonly origin: number[];

  constructor(
    bounds: Box,
    private readonly spacing: number,
  ) {
    this.origin = GRID_OFFSETS.map((offset, axis) => bounds[axis] - offset * spacing);
  }

  coordinate(axis: number, index: number): number {
    return this.origin[axis] + index * this.spacing;
  }

  /** The last node at or below the value. */
  floor(axis: number, value: number): number {
    const index = Math.floor((value - this.origin[axis]) / this.spacing);
    if (this.coordinate(axis, index) > value) return index - 1;
    return this.coordinate(axis, index + 1) <= value ? index + 1 : index;
  }

  /** The first node at or above the value. */
  ceil(axis: number, value: number): number {
    const index = this.floor(axis, value);
    return this.coordinate(axis, index) === value ? index : index + 1;
  }
}
