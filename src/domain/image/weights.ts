// A voxel's weight says how far its label reaches: between two unlike neighbours, the interface
// divides the way in the ratio of their weights. All are positive, so no voxel loses its label.
import { shared } from '../../base/arrays.js';
import type { Image } from '../../geometry/image.js';
import { scramble3 } from '../../base/scramble.js';
import { SMOOTHING_REACH, type LabelGrid } from './label-grid.js';

/** The sum of the kernel [1, 2, 1]³. */
const WHOLE = 64;
/** The tilt at a layer of single voxels. */
const LAYER_TILT = 16;
const WEIGHT_PER_SHARE = 4;
const LEAST_WEIGHT = 6;
/** Interpolation wears down lines and single voxels. This floor gives them about their volume. */
const WEIGHT_PER_DEFICIT = 1.8;
const HIGHEST_FLOOR = 27;
/** A voxel's tilt is packed above the count of its unlike faces. These bits hold a row's sum. */
const COUNT_BITS = 32 - Math.clz32(6 * (2 * SMOOTHING_REACH + 1));

/**
 * Blurring a label smooths its steps, but also moves its surface by the curvature and erases what
 * is thin. So the blur's mean tilt across the nearby voxel faces is taken off again, which leaves
 * the surface, on average, where the faces are.
 */
export function smoothingWeights(grid: LabelGrid, border: Int32Array): Uint8Array {
  const weights = shared(Uint8Array, grid.labels.length);
  const tilts = new Int16Array(weights.length);
  const sides = new Uint8Array(weights.length);
  for (let i = 0; i < border.length; i++) weights[border[i]] = ownShare(grid, border[i]);
  for (let i = 0; i < border.length; i++) sides[border[i]] = sideOf(grid, border[i]);
  for (let i = 0; i < border.length; i++) tilts[border[i]] = tiltAt(grid, weights, border[i]);
  for (let i = 0; i < border.length; i++) {
    const excess = weights[border[i]] - WHOLE / 2;
    const weight =
      WEIGHT_PER_SHARE * (excess - withInterpolation(meanTilt(grid, sides, tilts, border[i])) / 2);
    const floor = Math.min(-WEIGHT_PER_DEFICIT * excess, HIGHEST_FLOOR);
    weights[border[i]] = Math.round(Math.max(weight, floor, LEAST_WEIGHT));
  }
  for (let i = 0; i < border.length; i++) keepThickness(grid, weights, border[i]);
  return weights;
}

/**
 * Interpolation blurs too, with a third of the kernel's variance. That moves curved surfaces, but
 * not the sides of a flat layer.
 */
function withInterpolation(tilt: number): number {
  return tilt + (tilt / 3) * Math.max(0, 1 - (tilt / LAYER_TILT) ** 2);
}

/** A voxel between two unlike ones is one voxel thick if its weight is their geometric mean. */
function keepThickness({ labels, counts }: LabelGrid, weights: Uint8Array, voxel: number): void {
  const own = labels[voxel];
  for (let axis = 0, stride = 1; axis < 3 && own > 0; stride *= counts[axis++]) {
    if (labels[voxel - stride] === own || labels[voxel + stride] === own) continue;
    const mean = Math.sqrt(weights[voxel - stride] * weights[voxel + stride]);
    weights[voxel] = Math.max(weights[voxel], mean);
  }
}

/** A hash of the voxel's label and the highest other one round it. A clash only blends two tilts. */
function sideOf({ labels, counts }: LabelGrid, voxel: number): number {
  const own = labels[voxel];
  let rival = 0;
  for (let k = -1; k <= 1; k++) {
    for (let j = -1; j <= 1; j++) {
      const middle = voxel + (k * counts[1] + j) * counts[0];
      for (let at = middle - 1; at <= middle + 1; at++) {
        if (labels[at] > rival && labels[at] !== own) rival = labels[at];
      }
    }
  }
  return scramble3(own, rival, 0) & 0xff;
}

function ownShare({ labels, counts }: LabelGrid, voxel: number): number {
  const own = labels[voxel];
  let share = 0;
  for (let k = -1; k <= 1; k++) {
    for (let j = -1; j <= 1; j++) {
      const at = voxel + (k * counts[1] + j) * counts[0];
      const row = +(labels[at - 1] === own) + 2 * +(labels[at] === own) + +(labels[at + 1] === own);
      share += row * (2 - j * j) * (2 - k * k);
    }
  }
  return share;
}

/** By how much the voxel's share exceeds those of its unlike neighbours, and how many they are. */
function tiltAt({ labels, counts }: LabelGrid, shares: Uint8Array, voxel: number): number {
  let packed = 0;
  for (let axis = 0, stride = 1; axis < 3; stride *= counts[axis++]) {
    for (let other = voxel - stride; other <= voxel + stride; other += 2 * stride) {
      if (labels[other] === labels[voxel]) continue;
      packed += ((shares[voxel] - shares[other]) << COUNT_BITS) + 1;
    }
  }
  return packed;
}

/** Over the faces on the voxel's side of its interface, in a window five voxels wide. */
function meanTilt(
  { counts }: LabelGrid,
  sides: Uint8Array,
  tilts: Int16Array,
  voxel: number,
): number {
  const own = sides[voxel];
  let sum = 0;
  let faces = 0;
  for (let k = -SMOOTHING_REACH; k <= SMOOTHING_REACH; k++) {
    for (let j = -SMOOTHING_REACH; j <= SMOOTHING_REACH; j++) {
      const at = voxel + (k * counts[1] + j) * counts[0];
      const packed =
        (tilts[at - 2] & -(sides[at - 2] === own)) +
        (tilts[at - 1] & -(sides[at - 1] === own)) +
        (tilts[at] & -(sides[at] === own)) +
        (tilts[at + 1] & -(sides[at + 1] === own)) +
        (tilts[at + 2] & -(sides[at + 2] === own));
      sum += packed >> COUNT_BITS;
      faces += packed & ((1 << COUNT_BITS) - 1);
    }
  }
  return sum / Math.max(faces, 1);
}

/** In mean weights: keeps the surface off a voxel whose value is the level itself. */
const LEAST_GREY_WEIGHT = 1e-3;

/**
 * Distances from the level, which make the interface the trilinear isosurface. Beyond the image
 * they are mirrored, so that the solid ends at the voxels' outer faces.
 */
export function greyWeights(
  { labels, counts, offset }: LabelGrid,
  border: Int32Array,
  { data, dimensions }: Image,
  level: number,
): Float32Array {
  const inImage = (axis: number, index: number): number =>
    Math.min(Math.max(Math.floor(index) + offset[axis], 0), dimensions[axis] - 1);
  const weights = shared(Float32Array, labels.length);
  let sum = 0;
  for (const voxel of border) {
    const i = inImage(0, voxel % counts[0]);
    const j = inImage(1, (voxel / counts[0]) % counts[1]);
    const k = inImage(2, voxel / (counts[0] * counts[1]));
    weights[voxel] = Math.abs(data[(k * dimensions[1] + j) * dimensions[0] + i] - level);
    if (weights[voxel] < Infinity) sum += weights[voxel];
  }
  const mean = sum / border.length || 1;
  for (const voxel of border) {
    const weight = weights[voxel];
    weights[voxel] = weight < Infinity ? Math.max(weight / mean, LEAST_GREY_WEIGHT) : 1;
  }
  return weights;
}
