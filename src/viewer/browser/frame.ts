import { type Box, centreOf, diagonalOf, type Point } from '../../geometry/box.js';

/** Converts between the file's coordinates and the page's, in which the mesh fits the unit ball. */
export class Frame {
  private readonly centre: Point;
  private readonly radius: number;

  constructor(bounds: Box) {
    this.centre = centreOf(bounds);
    this.radius = diagonalOf(bounds) / 2 || 1;
  }

  toFile(value: number, axis: number): number {
    return this.centre[axis] + this.radius * value;
  }

  toPage(value: number, axis: number): number {
    return (value - this.centre[axis]) / this.radius;
  }

  /** To about 10⁻⁴ of the whole, which hides the noise round a zero. */
  rounded(value: number): number {
    const step = 10 ** (Math.floor(Math.log10(this.radius)) - 4);
    return Number((step * Math.round(value / step)).toPrecision(15)) + 0;
  }

  formatPoint(point: number[]): string {
    return `(${point.map((value) => this.rounded(value)).join(', ')})`;
  }
}
