import { InputError } from '../../base/errors.js';
import { findComponents } from '../../domain/image/components.js';
import { hasGreyLevels } from '../../domain/image/grey-levels.js';
import { imageDomainData } from '../../domain/image/image-data.js';
import { Runs } from '../../domain/image/runs.js';
import { axesOfIndices, cellOfImage, wrappedImage } from '../../domain/image/wrapped-image.js';
import { determinantOf, frameOf, type Image, type Voxels } from '../../geometry/image.js';
import type { LoadedDomain } from './loaded.js';

const LARGEST_LABEL = 0xffff;
const MAX_LISTED = 12;
/** A label may be off by this much after arithmetic in single precision, and by this share. */
const LABEL_ERROR = 1e-4;
const LABEL_ERROR_SHARE = 2 ** -22;

/** Labels or grey values in memory. */
export interface ImageInput {
  image: {
    /** The first index runs fastest. */
    data: Voxels;
    dimensions: ArrayLike<number>;
    /** Default: 1, 1, 1. */
    spacing?: ArrayLike<number>;
    /** The centre of the first voxel. Default: 0, 0, 0. */
    origin?: ArrayLike<number>;
    /** The unit vector of each index in turn: nine numbers. Default: along x, y and z. */
    directions?: ArrayLike<number>;
  };
}

/** The voxels that are meshed: those above a level, or those of some labels. */
export interface Selection {
  iso?: number;
  labels?: number[];
  /** Along these axes of the world, the image wraps round. */
  periodicAxes?: number[];
}

export function imageOf({ image }: ImageInput): Image {
  const data = image?.data;
  if (!ArrayBuffer.isView(data) || typeof data[0] !== 'number') {
    throw new InputError('The data of the image must be a typed array of numbers, and not empty.');
  }
  const numbers = (name: Exclude<keyof typeof image, 'data'>, absent: number[]): number[] => {
    const values = Array.from(image[name] ?? absent);
    if (values.length === absent.length && values.every(Number.isFinite)) return values;
    throw new InputError(`The ${name} of the image must be ${absent.length} numbers.`);
  };
  const dimensions = numbers('dimensions', [NaN, NaN, NaN]);
  const isWhole = dimensions.every((size) => Number.isInteger(size) && size > 0);
  if (!isWhole || dimensions[0] * dimensions[1] * dimensions[2] !== data.length) {
    throw new InputError(
      `The image has ${data.length} values, which is not ${dimensions.join(' × ')}; correct its dimensions.`,
    );
  }
  const directions = numbers('directions', [1, 0, 0, 0, 1, 0, 0, 0, 1]);
  const frame = frameOf(numbers('spacing', [1, 1, 1]), numbers('origin', [0, 0, 0]), directions);
  return { data, dimensions, frame };
}

export function loadImage(whole: Image, name: string, selection: Selection): LoadedDomain {
  const image = { ...whole, ...(selection.labels && whole.select?.(selection.labels)) };
  const { frame } = image;
  if (!frame.every(Number.isFinite) || determinantOf(frame) === 0) {
    throw new InputError(
      `${name} has voxels of no volume or at no place; correct its spacing, directions and origin.`,
    );
  }
  const labelOf = labelling(image, name, selection);
  const runs = new Runs(image, labelOf);
  const found = findComponents(runs);
  checkPresence(whole, name, selection, new Set(found.components.map(({ label }) => label)));
  return {
    name,
    ...(selection.periodicAxes
      ? periodicImage(image, name, labelOf, selection.periodicAxes, selection.iso)
      : { data: imageDomainData(image, runs, found.components, selection.iso) }),
    segmentation: { ...found, runs, frame },
    regionNames: selection.iso === undefined ? image.names : undefined,
    warnings: image.notes?.map((note) => `${name} ${note}.`),
  };
}

/** The domain goes on beyond the cell, so that the labels are smoothed across its sides. */
function periodicImage(
  image: Image,
  name: string,
  labelOf: (value: number) => number,
  axes: number[],
  level: number | undefined,
): Pick<LoadedDomain, 'data' | 'cell'> {
  const wraps = axesOfIndices(image)?.map((axis) => axes.includes(axis));
  if (!wraps) {
    throw new InputError(
      `${name} is oblique, so it has no period along x, y or z; give it directions along the axes.`,
    );
  }
  const cell = cellOfImage(image, axes);
  const wrapped = wrappedImage(image, wraps);
  const runs = new Runs(wrapped, labelOf);
  const data = imageDomainData(wrapped, runs, findComponents(runs).components, level);
  return { data, cell };
}

/** The region of a voxel, by its value. */
function labelling(
  image: Image,
  name: string,
  { iso, labels }: Selection,
): (value: number) => number {
  if (iso !== undefined) return (value) => +(value > iso);
  // A scale rounds each value to a multiple of its quantum.
  const slack = LABEL_ERROR + ((image.quantum ?? 0) < 1 ? (image.quantum ?? 0) / 2 : 0);
  const labelNear = (value: number): number | undefined => {
    const label = Math.round(value || 0);
    return Math.abs((value || 0) - label) <= slack + LABEL_ERROR_SHARE * label ? label : undefined;
  };
  if (labels) {
    const wanted = new Set<number | undefined>(labels);
    return (value) => (wanted.has(labelNear(value)) ? Math.round(value) : 0);
  }
  const greyError = (finding: string): InputError =>
    new InputError(
      `${name} holds ${finding}; give the level of its surface with --iso, or name its labels with --labels.`,
    );
  if (!image.names && hasGreyLevels(image)) throw greyError('grey levels');
  return (value) => {
    const label = labelNear(value);
    if (label === undefined) throw greyError(`floating-point values such as ${value}`);
    if (label >= 0 && label <= LARGEST_LABEL) return label;
    throw new InputError(
      `${name} holds the value ${value}, but labels run from 0 to ${LARGEST_LABEL}; renumber them, pick some with --labels, or give --iso for grey values.`,
    );
  };
}

function checkPresence(
  { data }: Image,
  name: string,
  { iso, labels }: Selection,
  present: Set<number>,
): void {
  const absent = labels?.filter((label) => !present.has(label)) ?? [];
  if (absent.length > 0) {
    throw new InputError(
      `${name} has no label ${absent.join(' or ')}; choose among its values: ${someValues(data)}.`,
    );
  }
  if (present.size > 1 || !present.has(0)) return;
  if (iso === undefined)
    throw new InputError(`${name} holds only zeros; give an image with labels.`);
  let largest = -Infinity;
  for (const value of data) if (value > largest) largest = value;
  throw new InputError(`${name} has no value above ${iso}; give an --iso below ${largest}.`);
}

function someValues(data: Voxels): string {
  const values = new Set<number>();
  for (let i = 0; i < data.length && values.size <= MAX_LISTED; i++) {
    if (data[i] !== 0) values.add(data[i]);
  }
  const list = [...values].sort((a, b) => a - b).join(', ');
  return values.size > MAX_LISTED ? `${list} and others` : list || '0';
}
