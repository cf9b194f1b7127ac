import type { Point } from '../../geometry/box.js';
import { GeometryReader } from './brep-geometry.js';

/**
 * A product of the table's matrices, outermost first, by their numbers; a negative one stands for
 * the inverse. Two shapes are at the same place if these lists are equal, whatever the rounding.
 */
export type Location = number[];

export function composed(outer: Location, inner: Location): Location {
  const product = [...outer];
  for (const factor of inner) {
    if (product.at(-1) === -factor) product.pop();
    else product.push(factor);
  }
  return product;
}

/** The placements of a BREP text. Each matrix turns, shifts, and perhaps mirrors or scales. */
export class Locations {
  private readonly products: Location[] = [[]];
  private readonly matrices = new Map<number, number[]>();

  constructor(section: string) {
    new GeometryReader(section, 3).all((reader) => this.products.push(this.read(reader)));
  }

  at(index: number): Location {
    return this.products[index];
  }

  place(location: Location, point: Point): Point {
    for (let i = location.length - 1; i >= 0; i--) {
      const m = this.matrices.get(location[i])!;
      const x = point[0];
      const y = point[1];
      const z = point[2];
      point = [
        m[0] * x + m[1] * y + m[2] * z + m[3],
        m[4] * x + m[5] * y + m[6] * z + m[7],
        m[8] * x + m[9] * y + m[10] * z + m[11],
      ];
    }
    return point;
  }

  private read(reader: GeometryReader): Location {
    const number = this.products.length;
    if (reader.number() === 1) {
      const matrix = reader.numbers(12);
      this.matrices.set(number, matrix).set(-number, inverseOf(matrix));
      return [number];
    }
    let product: Location = [];
    for (let index = reader.number(); index > 0; index = reader.number()) {
      const power = reader.number();
      const factor =
        power > 0
          ? this.at(index)
          : this.at(index)
              .map((it) => -it)
              .reverse();
      for (let i = 0; i < Math.abs(power); i++) product = composed(factor, product);
    }
    return product;
  }
}

function inverseOf(m: number[]): number[] {
  const squaredScale = m[0] ** 2 + m[1] ** 2 + m[2] ** 2;
  return [0, 1, 2].flatMap((i) => {
    const row = [m[i], m[4 + i], m[8 + i]].map((value) => value / squaredScale);
    return [...row, -(row[0] * m[3] + row[1] * m[7] + row[2] * m[11])];
  });
}
