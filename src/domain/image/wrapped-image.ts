import { mapBox, mapPoint, type Image, type Voxels } from '../../geometry/image.js';
import type { PeriodicCell } from '../../geometry/periodic-cell.js';

/** In voxels: beyond all that the labels on a side depend on, through smoothing. */
const MARGIN = 5;
/** The share of a voxel's step that may lie off its axis, as rounding in a header leaves it. */
const SKEW = 1e-6;

/** For each index, the world's axis that it runs along; none if the image is oblique. */
export function axesOfIndices({ frame }: Image): number[] | undefined {
  const axes = [0, 1, 2].map((index) => {
    const step = frame.slice(3 * index, 3 * index + 3).map(Math.abs);
    const along = step.filter((value) => value > SKEW * Math.max(...step));
    return along.length === 1 ? step.indexOf(along[0]) : -1;
  });
  return axes.includes(-1) ? undefined : axes;
}

/** The box of all the voxels. */
export function cellOfImage({ frame, dimensions }: Image, axes: number[]): PeriodicCell {
  const [i, j, k] = dimensions.map((count) => count - 0.5);
  return { box: mapBox(frame, [-0.5, -0.5, -0.5, i, j, k]), axes };
}

/** With a margin, which wraps round along the flagged indices and repeats the last voxel elsewhere. */
export function wrappedImage(image: Image, wraps: boolean[]): Image {
  const [width, height] = image.dimensions;
  const sources = image.dimensions.map((count, index) =>
    Int32Array.from({ length: count + 2 * MARGIN }, (_, i) =>
      wraps[index]
        ? (i + MARGIN * (count - 1)) % count
        : Math.min(Math.max(i - MARGIN, 0), count - 1),
    ),
  );
  const dimensions = sources.map(({ length }) => length);
  const Type = image.data.constructor as new (length: number) => Voxels;
  const length = dimensions[0] * dimensions[1] * dimensions[2];
  const data = image.data instanceof Uint8Array ? new Uint8Array(length) : new Type(length);
  let at = 0;
  for (const k of sources[2]) {
    for (const j of sources[1]) {
      const row = width * (j + height * k);
      for (let i = 0; i < dimensions[0]; i++) data[at++] = image.data[row + sources[0][i]];
    }
  }
  const origin = mapPoint(image.frame, -MARGIN, -MARGIN, -MARGIN);
  return { ...image, data, dimensions, frame: [...image.frame.slice(0, 9), ...origin] };
}
