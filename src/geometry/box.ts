/** An axis-aligned box: x0, y0, z0, x1, y1, z1. */
export type Box = [number, number, number, number, number, number];

/** Whether it is six finite numbers that enclose some volume. */
export function isBox(bounds: unknown): bounds is Box {
  if (!Array.isArray(bounds) || bounds.length !== 6 || !bounds.every(Number.isFinite)) return false;
  return [0, 1, 2].every((axis) => bounds[axis] < bounds[axis + 3]);
}

export function emptyBox(): Box {
  return [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
}

export function boxAround(x: number, y: number, z: number, reach: number): Box {
  return [x - reach, y - reach, z - reach, x + reach, y + reach, z + reach];
}

export function grown(box: Box, margin: number): Box {
  return box.map((value, i) => (i < 3 ? value - margin : value + margin)) as Box;
}

export function intersection(a: Box, b: Box): Box {
  return a.map((value, i) => (i < 3 ? Math.max(value, b[i]) : Math.min(value, b[i]))) as Box;
}

export function union(a: Box, b: Box): Box {
  return a.map((value, i) => (i < 3 ? Math.min(value, b[i]) : Math.max(value, b[i]))) as Box;
}

/** Grows `box` in place to hold the point. */
export function include(box: Box, x: number, y: number, z: number): void {
  if (x < box[0]) box[0] = x;
  if (y < box[1]) box[1] = y;
  if (z < box[2]) box[2] = z;
  if (x > box[3]) box[3] = x;
  if (y > box[4]) box[4] = y;
  if (z > box[5]) box[5] = z;
}

export function boxOfPoints(coordinates: ArrayLike<number>, stride = 3): Box {
  const box = emptyBox();
  for (let i = 0; i < coordinates.length; i += stride) {
    include(box, coordinates[i], coordinates[i + 1], coordinates[i + 2]);
  }
  return box;
}

/** `points` has four numbers for each id. */
export function boxOfSamples(points: Float64Array, ids: Int32Array): Box {
  const bounds = Float64Array.from(emptyBox());
  widenToSamples(bounds, points, ids);
  return Array.from(bounds) as Box;
}

function widenToSamples(bounds: Float64Array, points: Float64Array, ids: Int32Array): void {
  for (let i = 0; i < ids.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[4 * ids[i] + axis];
      if (value < bounds[axis]) bounds[axis] = value;
      if (value > bounds[axis + 3]) bounds[axis + 3] = value;
    }
  }
}

/** Half-open, so that boxes which tile space share no point. */
export function holds(box: Box, x: number, y: number, z: number): boolean {
  return x >= box[0] && x < box[3] && y >= box[1] && y < box[4] && z >= box[2] && z < box[5];
}

export function anyHolds(boxes: Box[], x: number, y: number, z: number): boolean {
  for (let i = 0; i < boxes.length; i++) {
    if (holds(boxes[i], x, y, z)) return true;
  }
  return false;
}

export function overlaps(a: Box, b: Box): boolean {
  return (
    a[0] <= b[3] && b[0] <= a[3] && a[1] <= b[4] && b[1] <= a[4] && a[2] <= b[5] && b[2] <= a[5]
  );
}

export function centreOf(box: Box): [number, number, number] {
  return [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2];
}

export function diagonalOf(box: Box): number {
  return Math.hypot(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

export function longestSide(box: Box): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

export function volumeOf(box: Box): number {
  return (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]);
}

/** Bit i of `index` picks the upper half along axis i. */
export function octant(box: Box, index: number): Box {
  const child = [...box] as Box;
  for (let axis = 0; axis < 3; axis++) {
    child[(index >> axis) & 1 ? axis : axis + 3] = (box[axis] + box[axis + 3]) / 2;
  }
  return child;
}

export function octants(box: Box): Box[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((index) => octant(box, index));
}

export type Point = [number, number, number];

/** From a cell of a grid to the 26 that touch it. */
export const NEIGHBOUR_STEPS = Array.from(
  { length: 27 },
  (_, n) => [1, 3, 9].map((digit) => (Math.floor(n / digit) % 3) - 1) as Point,
).filter((step) => step.some(Boolean));

/** A place, as messages name it. */
export function formatPoint(x: number, y: number, z: number): string {
  return `(${[x, y, z].map((value) => Number(value.toPrecision(7))).join(', ')})`;
}

/** In the order of the octants. */
export function cornersOf(box: Box): Point[] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((n) => [
    box[n & 1 ? 3 : 0],
    box[n & 2 ? 4 : 1],
    box[n & 4 ? 5 : 2],
  ]);
}

/** The smallest cube that holds the box and shares its lowest corner. */
export function cubeAround(box: Box): Box {
  const side = longestSide(box);
  return [box[0], box[1], box[2], box[0] + side, box[1] + side, box[2] + side];
}
