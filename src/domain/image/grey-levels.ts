import type { Image } from '../../geometry/image.js';

/** So many thin labels may be meant. */
const MAX_THIN_LABELS = 32;
/** A part is thin if its voxels differ from this share of their neighbours: under 2.5 voxels wide. */
const THIN = 0.4;
const SAMPLED_VOXELS = 1 << 20;

/**
 * Whether whole values measure something, and do not name parts. A label fills lumps, while a grey
 * level is scattered, or lies in a shell about one voxel thick.
 */
export function hasGreyLevels({ data, dimensions: [width, height, depth] }: Image): boolean {
  const levels = new Map<number, { pairs: number; changes: number }>();
  const steps = [1, width, width * height].filter((_, axis) => [width, height, depth][axis] > 1);
  // An odd stride does not fall into step with the usual widths.
  const stride = Math.ceil(data.length / SAMPLED_VOXELS) | 1;
  for (let at = 0; at + (steps.at(-1) ?? 0) < data.length; at += stride) {
    const value = data[at];
    if (!value) continue;
    let level = levels.get(value);
    if (!level) levels.set(value, (level = { pairs: 0, changes: 0 }));
    level.pairs += steps.length;
    for (const step of steps) level.changes += +(data[at + step] !== value);
  }
  const thin = [...levels.values()].filter(({ pairs, changes }) => changes > THIN * pairs).length;
  return thin > MAX_THIN_LABELS && 2 * thin > levels.size;
}
