// The segments of a .seg.nrrd file, after "Segmentation labelmap file format" in 3D Slicer's guide.
import type { Image, Voxels } from '../../geometry/image.js';
import { listNames } from '../elements/omissions.js';
import { damaged } from '../files/input-file.js';

const LARGEST_LABEL = 0xffff;

interface Segment {
  name: string;
  layer: number;
  /** Absent in older files, where a segment has a layer to itself. */
  value?: number;
  /** Its value, unless an earlier segment has that. */
  label: number;
}

interface Layers {
  data: Voxels;
  count: number;
  /** From a voxel to the same one in the next layer. */
  stride: number;
}

export function segmentsOf(pairs: Map<string, string>): Segment[] {
  const indices = new Set(
    [...pairs.keys()].flatMap((key) => /^Segment(\d{1,4})_/.exec(key)?.[1] ?? []).map(Number),
  );
  const segments = [...indices]
    .sort((a, b) => a - b)
    .map((index): Segment => {
      const field = (name: string) => pairs.get(`Segment${index}_${name}`);
      const value = field('LabelValue') === undefined ? undefined : Number(field('LabelValue'));
      const name = field('Name') ?? field('ID') ?? '';
      return { name, value, layer: Number(field('Layer') ?? (value ? 0 : index)), label: 0 };
    });
  const taken = new Set<number>();
  for (const segment of segments) {
    const { value = 0 } = segment;
    const isLabel = Number.isInteger(value) && value > 0 && value <= LARGEST_LABEL;
    if (isLabel && !taken.has(value)) taken.add((segment.label = value));
  }
  let next = 1;
  for (const segment of segments.filter(({ label }) => label === 0)) {
    while (taken.has(next)) next++;
    segment.label = next++;
  }
  return segments;
}

export function namesOf(segments: Segment[]): Map<number, string> | undefined {
  const named = segments.filter(({ name }) => name !== '');
  return named.length > 0 ? new Map(named.map(({ label, name }) => [label, name])) : undefined;
}

/** Where segments overlap, the smaller one wins, as an inner part does. */
export function mergeLayers(
  path: string,
  layers: Layers,
  segments: Segment[],
): Pick<Image, 'data' | 'names' | 'notes' | 'select'> {
  const stray = segments.find(
    ({ layer }) => !(Number.isInteger(layer) && layer >= 0 && layer < layers.count),
  );
  if (stray) {
    const place = `segment ${listNames([stray.name])}`;
    throw damaged(path, place, `a layer from 0 to ${layers.count - 1}`, String(stray.layer));
  }
  const merge = (chosen: Segment[]): Pick<Image, 'data' | 'notes'> => {
    const sizes = new Float64Array(LARGEST_LABEL + 1);
    forEachVoxel(layers, chosen, (_, label) => sizes[label]++);
    const data = new Uint16Array(layers.data.length / layers.count);
    const hasLost = new Uint8Array(sizes.length);
    forEachVoxel(layers, chosen, (voxel, label) => {
      const rival = data[voxel];
      if (rival === 0 || sizes[label] <= sizes[rival]) data[voxel] = label;
      hasLost[data[voxel] === label ? rival : label] = 1;
    });
    const losers = chosen.filter(({ label }) => hasLost[label]).map(({ name }) => name);
    const note = `has segments that overlap; the smaller ones take voxels from ${listNames(losers)}`;
    return { data, notes: losers.length > 0 ? [note] : [] };
  };
  return {
    ...merge(segments),
    names: namesOf(segments),
    select: (labels) => merge(segments.filter(({ label }) => labels.includes(label))),
  };
}

function forEachVoxel(
  { data, count, stride }: Layers,
  segments: Segment[],
  visit: (voxel: number, label: number) => void,
): void {
  const labelsByLayer = new Map<number, Map<number | undefined, number>>();
  for (const { layer, value, label } of segments) {
    labelsByLayer.set(layer, (labelsByLayer.get(layer) ?? new Map()).set(value, label));
  }
  for (const [layer, labels] of labelsByLayer) {
    let voxel = 0;
    for (let start = layer * stride; start < data.length; start += count * stride) {
      for (let at = start; at < start + stride; at++, voxel++) {
        if (data[at] === 0) continue;
        const label = labels.get(data[at]) ?? labels.get(undefined);
        if (label !== undefined) visit(voxel, label);
      }
    }
  }
}
