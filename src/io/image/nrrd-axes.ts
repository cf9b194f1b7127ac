import { frameOf, type Frame } from '../../geometry/image.js';
import { damaged, EXPORT_AGAIN, unreadable } from '../files/input-file.js';
import { headerNumber } from './header-lines.js';

/** By name, in lower case and without spaces. */
export type Fields = Map<string, string>;

const SPATIAL_KIND = /^(domain|space|none|\?\?\?)$/i;

/** One entry for each axis. A vector may have spaces within its brackets. */
function entriesOf(fields: Fields, ...names: string[]): string[] {
  const text = names.map((name) => fields.get(name)).find(Boolean);
  return text?.match(/\([^()]*\)|[^\s()]+/g) ?? [];
}

/** The axes that lie in space, and that of a segmentation's layers if it has several. */
export function axesOf(
  path: string,
  fields: Fields,
  sizes: number[],
  isSegmentation: boolean,
): { spatial: number[]; layerAxis?: number } {
  const kinds = entriesOf(fields, 'kinds');
  const directions = entriesOf(fields, 'spacedirections');
  const axes = [...sizes.keys()];
  const others = axes.filter(
    (axis) => !SPATIAL_KIND.test(kinds[axis] ?? 'domain') || /^none$/i.test(directions[axis]),
  );
  // Unless the header says otherwise, an axis of components comes first.
  if (others.length === 0 && sizes.length === 4 && sizes[0] === 1) others.push(0);
  const spatial = axes.filter((axis) => !others.includes(axis));
  const [layerAxis, ...more] = others.filter((axis) => sizes[axis] !== 1);
  if (layerAxis === undefined) return { spatial };
  if (!(Number.isInteger(sizes[layerAxis]) && sizes[layerAxis] > 0)) {
    throw unreadable(path, `its header gives a size of ${sizes.join(' × ')} voxels`, EXPORT_AGAIN);
  }
  if (isSegmentation && more.length === 0) return { spatial, layerAxis };
  const kind = JSON.stringify((kinds[layerAxis] ?? 'none').slice(0, 32));
  const problem = `its axis ${layerAxis} of ${sizes[layerAxis]} values has the kind ${kind}, and is no direction in space`;
  throw unreadable(path, problem, 'export one 3D volume with one value in each voxel');
}

export function worldFrame(
  path: string,
  fields: Fields,
  sizes: number[],
  spatial: number[],
): Frame {
  const axes = spatial.slice(0, 3);
  const samplings = axes.map((axis) => samplingOf(path, fields, sizes, axis));
  const plain = frameOf(
    samplings.map(({ step }) => step),
    samplings.map(({ first }) => first),
  );
  const vectors = (name: string, absent: number[]): number[] => {
    const text = fields.get(name.replace(' ', ''));
    if (text === undefined) return absent;
    const values = text
      .split(/[\s(),]+/)
      .filter((word) => !/^(none)?$/i.test(word))
      .map(Number);
    if (values.length === absent.length) return values;
    throw damaged(path, `field "${name}"`, `${absent.length} numbers`, String(values.length));
  };
  return [
    ...vectors('space directions', plain.slice(0, 9)),
    ...vectors('space origin', plain.slice(9)),
  ];
}

/** Any two of an axis' minimum, maximum and spacing give the third. Unknown ones are NaN. */
function samplingOf(path: string, fields: Fields, sizes: number[], axis: number) {
  const [spacing, min, max] = ['spacings', 'axis mins', 'axis maxs'].map((name) => {
    const entries = entriesOf(fields, name.replace(' ', ''));
    // Some writers leave out the entry of a leading axis of components.
    const entry =
      entries.length === 0 ? 'nan' : entries[axis + Math.min(entries.length - sizes.length, 0)];
    const value = headerNumber(entry ?? 'none');
    if (Number.isFinite(value) || /^[+-]?nan/i.test(entry)) return value;
    throw damaged(
      path,
      `field "${name}"`,
      'a number for each axis',
      JSON.stringify(entry?.slice(0, 32) ?? ''),
    );
  });
  // An axis starts at the side of its first voxel, unless the samples are said to be nodes.
  const inset = /^node$/i.test(entriesOf(fields, 'centers', 'centerings')[axis]) ? 0 : 0.5;
  const steps = sizes[axis] - 1 + 2 * inset;
  const step = spacing || (steps > 0 && (max - min) / steps) || 1;
  const start = Number.isNaN(min) ? max - steps * step : min;
  return { step, first: start + inset * step || 0 };
}
