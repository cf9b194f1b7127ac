import { FloatList } from '../base/arrays.js';

/** The point (x, y, z) / w in units of the grid, with w > 0. */
export type Homogeneous = [x: bigint, y: bigint, z: bigint, w: bigint];

/** The grid is this many bits below the largest coordinate, so that it moves almost no double. */
const GRID_BITS = 80;

/** The power of two that is not above a positive value. */
export function powerOfTwoBelow(value: number): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  view.setBigUint64(0, view.getBigUint64(0) & 0x7ff0000000000000n);
  return view.getFloat64(0);
}

/** The grid on which exact constructions take their input, given its largest coordinate. */
export function exactGrid(largest: number): number {
  return powerOfTwoBelow(largest) / Number(1n << BigInt(GRID_BITS));
}

/**
 * The vertices of a surface, and points constructed from them without rounding. Equal points get
 * the same index, as long as the vertices among them were `enter`ed first.
 */
export class RationalPoints {
  /** Of the constructed points, whose indices follow the vertices'. */
  readonly rounded = new FloatList();
  private readonly vertexCount: number;
  private readonly exact = new Map<number, Homogeneous>();
  private readonly byPlace = new Map<number, number[]>();

  /** Every coordinate must be a multiple of `grid`. */
  constructor(
    private readonly vertices: Float64Array,
    readonly grid: number,
  ) {
    this.vertexCount = vertices.length / 3;
  }

  enter(vertex: number): void {
    if (this.exact.has(vertex)) return;
    const [x, y, z] = this.vertices.subarray(3 * vertex, 3 * vertex + 3);
    const { grid } = this;
    this.exact.set(vertex, [BigInt(x / grid), BigInt(y / grid), BigInt(z / grid), 1n]);
    this.neighboursAt(x, y, z).push(vertex);
  }

  exactOf(point: number): Homogeneous {
    return this.exact.get(point)!;
  }

  coordinate(point: number, axis: number): number {
    const index = point - this.vertexCount;
    return index < 0 ? this.vertices[3 * point + axis] : this.rounded.data[3 * index + axis];
  }

  /** The plane through three vertices, as the weights of a function that is zero on it. */
  planeThrough(a: number, b: number, c: number): Homogeneous {
    const [p, q, r] = [this.exactOf(a), this.exactOf(b), this.exactOf(c)];
    const [ux, uy, uz] = [q[0] - p[0], q[1] - p[1], q[2] - p[2]];
    const [vx, vy, vz] = [r[0] - p[0], r[1] - p[1], r[2] - p[2]];
    const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    return [x, y, z, -(x * p[0] + y * p[1] + z * p[2])];
  }

  /** The plane through two points that runs along an axis. */
  planeAlong(axis: number, a: number, b: number): Homogeneous {
    const [p, q] = [this.exactOf(a), this.exactOf(b)];
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const plane: Homogeneous = [0n, 0n, 0n, p[i] * q[j] - p[j] * q[i]];
    plane[i] = p[j] * q[3] - p[3] * q[j];
    plane[j] = p[3] * q[i] - p[i] * q[3];
    return plane;
  }

  /** Where the segment between two points crosses a plane that parts them. */
  crossing(a: number, b: number, plane: Homogeneous): number {
    const [p, q] = [this.exactOf(a), this.exactOf(b)];
    const magnitude = (point: Homogeneous): bigint => {
      const value = point.reduce((sum, coordinate, i) => sum + coordinate * plane[i], 0n);
      return value < 0n ? -value : value;
    };
    const [fromP, fromQ] = [magnitude(p), magnitude(q)];
    return this.add(p.map((coordinate, i) => coordinate * fromQ + q[i] * fromP) as Homogeneous);
  }

  private add(point: Homogeneous): number {
    const w = point[3];
    const [x, y, z] = [0, 1, 2].map((axis) => Number(point[axis] / w) * this.grid);
    const neighbours = this.neighboursAt(x, y, z);
    for (const other of neighbours) {
      const known = this.exactOf(other);
      if ([0, 1, 2].every((axis) => known[axis] * w === point[axis] * known[3])) return other;
    }
    const index = this.vertexCount + this.rounded.length / 3;
    this.rounded.push3(x, y, z);
    this.exact.set(index, point);
    neighbours.push(index);
    return index;
  }

  /** Equal points round alike, so they are in one list. */
  private neighboursAt(x: number, y: number, z: number): number[] {
    const key = x + 0.7548776662 * y + 0.569840291 * z;
    if (!this.byPlace.has(key)) this.byPlace.set(key, []);
    return this.byPlace.get(key)!;
  }
}
