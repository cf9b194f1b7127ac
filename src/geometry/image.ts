import { boxOfPoints, cornersOf, type Box, type Point } from './box.js';

export type Voxels =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

/** An affine map, as the images of the three unit vectors and then of the origin. */
export type Frame = number[];

export const IDENTITY: Frame = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

export interface Image {
  /** The first index runs fastest. */
  data: Voxels;
  dimensions: number[];
  /** From the indices of a voxel to its centre in the world. */
  frame: Frame;
  /** The step between the values that the file can hold, if it stores them with a scale. */
  quantum?: number;
  /** Of the labels that the file names. */
  names?: Map<number, string>;
  /** What is not read as the file may mean it. Each continues a sentence that starts with its name. */
  notes?: string[];
  /** Where labels overlap: the voxels as they are without the other labels. */
  select?: (labels: number[]) => Pick<Image, 'data' | 'notes'>;
}

export function frameOf(
  spacing: number[],
  origin: number[],
  directions = [1, 0, 0, 0, 1, 0, 0, 0, 1],
): Frame {
  return [...directions.map((value, i) => value * spacing[Math.floor(i / 3)]), ...origin];
}

export function mapPoint(frame: Frame, i: number, j: number, k: number): Point {
  return [0, 1, 2].map(
    (axis) => frame[axis] * i + frame[3 + axis] * j + frame[6 + axis] * k + frame[9 + axis],
  ) as Point;
}

/** The map that applies `inner`, and then `outer`. */
export function composed(outer: Frame, inner: Frame): Frame {
  return IDENTITY.map((_, i) => {
    const axis = i % 3;
    const [x, y, z] = inner.slice(i - axis);
    const turned = outer[axis] * x + outer[3 + axis] * y + outer[6 + axis] * z;
    return i < 9 ? turned : turned + outer[i];
  });
}

/** The box round the image of a box. */
export function mapBox(frame: Frame, box: Box): Box {
  return boxOfPoints(cornersOf(box).flatMap((corner) => mapPoint(frame, ...corner)));
}

function cofactor(frame: Frame, column: number, row: number): number {
  const at = (c: number, r: number): number => frame[3 * ((column + c) % 3) + ((row + r) % 3)];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

export function determinantOf(frame: Frame): number {
  return [0, 1, 2].reduce((sum, row) => sum + frame[row] * cofactor(frame, 0, row), 0);
}

export function inverseOf(frame: Frame): Frame {
  const determinant = determinantOf(frame);
  const linear = Array.from(
    { length: 9 },
    (_, i) => cofactor(frame, i % 3, Math.floor(i / 3)) / determinant,
  );
  return [...linear, ...mapPoint([...linear, 0, 0, 0], -frame[9], -frame[10], -frame[11])];
}
