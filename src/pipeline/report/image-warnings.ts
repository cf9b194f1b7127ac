// Sees to it that each label and component of an image is in the mesh, or in a warning.
import type { Assembly } from '../../../partition/assembly.js';
import type { Component } from '../../domain/image/components.js';
import { centreOf, diagonalOf, formatPoint, grown, type Box } from '../../geometry/box.js';
import { determinantOf, inverseOf, mapBox, mapPoint } from '../../geometry/image.js';
import { normalAt } from '../../geometry/vectors.js';
import type { Segmentation } from '../input/load-image.js';

/** Every job scans the list of islands, and the specks of a noisy scan would swamp the mesh. */
const MAX_ISLANDS = 250;
/** In voxels: how far a component's surface lies beyond its outer centres. */
const SKIN = 0.75;
/** A label whose volume is off by more than this share is reported. */
const VOLUME_ERROR = 0.1;

/** The boxes of the components below a diagonal. Each label's largest come first, cavities last. */
export function smallComponents(
  { components, frame, runs }: Segmentation,
  diagonal: number,
): Box[] {
  const isOpen = ({ label, box }: Component): boolean =>
    label === 0 &&
    runs.dimensions.some((size, axis) => box[axis] === 0 || box[axis + 3] === size - 1);
  const counts = new Map<number, number>([[0, components.length]]);
  const ranked = components
    .filter((component) => !isOpen(component))
    .sort((a, b) => b.voxels - a.voxels)
    .map(({ label, box }) => {
      const rank = counts.get(label) ?? 0;
      counts.set(label, rank + 1);
      return { rank, box: mapBox(frame, grown(box, SKIN)) };
    });
  const small = ranked.filter(({ box }) => diagonalOf(box) < diagonal);
  return small
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_ISLANDS)
    .map(({ box }) => box);
}

export function imageWarnings(segmentation: Segmentation, assembly: Assembly): string[] {
  const { components, frame } = segmentation;
  const isMeshed = meshedComponents(segmentation, assembly);
  const volumes = regionVolumes(assembly);
  const voxelVolume = Math.abs(determinantOf(frame));
  const labels = new Map<number, { voxels: number; lost: Component[] }>();
  components.forEach((component, index) => {
    if (component.label === 0) return;
    const tally = labels.get(component.label) ?? { voxels: 0, lost: [] };
    labels.set(component.label, tally);
    tally.voxels += component.voxels;
    if (!isMeshed[index]) tally.lost.push(component);
  });

  const warnings: string[] = [];
  const distorted: string[] = [];
  for (const [label, { voxels, lost }] of [...labels].sort(([a], [b]) => a - b)) {
    if (lost.length > 0) warnings.push(describeLoss(segmentation, lost));
    const share = (volumes.get(label) ?? 0) / (voxels * voxelVolume);
    if (share > 0 && Math.abs(share - 1) > VOLUME_ERROR) {
      distorted.push(`label ${label} has ${Math.round(100 * share)}%`);
    }
  }
  if (distorted.length > 0) {
    warnings.push(
      `Of the volume of its voxels, ${distorted.join(', ')}; a smaller size follows small or thin parts more closely.`,
    );
  }
  return warnings;
}

function describeLoss({ frame }: Segmentation, lost: Component[]): string {
  const { label, voxels, box } = lost.reduce((a, b) => (b.voxels > a.voxels ? b : a));
  const place = formatPoint(...mapPoint(frame, ...centreOf(box)));
  const parts = lost.length === 1 ? 'a part' : `${lost.length} parts, the largest`;
  return `Label ${label} lost ${parts} of ${voxels} ${voxels === 1 ? 'voxel' : 'voxels'} near ${place}; choose a smaller size to keep what is so small or thin.`;
}

/** A component is there if a wall of its label has each vertex in a cell with one of its voxels. */
function meshedComponents(
  { components, componentOfRun, runs, frame }: Segmentation,
  { constraints: { triangles, regions }, store }: Assembly,
): Uint8Array {
  const isMeshed = new Uint8Array(components.length);
  const toImage = inverseOf(frame);
  const missing = new Int32Array(0x10000);
  for (const { label } of components) missing[label]++;

  function componentsAt(vertex: number, label: number): number[] {
    const [i, j, k] = mapPoint(toImage, ...store.pointOf(vertex)).map(Math.floor);
    const found: number[] = [];
    for (let n = 0; n < 8; n++) {
      const run = runs.at(i + (n & 1), j + ((n >> 1) & 1), k + (n >> 2));
      if (run >= 0 && runs.labels.data[run] === label) found.push(componentOfRun[run]);
    }
    return found;
  }

  regions.forEach((label, side) => {
    if (label === 0 || missing[label] === 0) return;
    const first = 3 * (side >> 1);
    for (const component of componentsAt(triangles[first], label)) {
      if (isMeshed[component]) continue;
      if (![1, 2].every((n) => componentsAt(triangles[first + n], label).includes(component)))
        continue;
      isMeshed[component] = 1;
      missing[label]--;
    }
  });
  return isMeshed;
}

/** By the divergence theorem, from the walls alone. */
function regionVolumes({
  constraints: { triangles, regions },
  store: { points },
}: Assembly): Map<number, number> {
  const volumes = new Map<number, number>();
  const normal = new Float64Array(3);
  const base = points[4 * triangles[0]];
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = 4 * triangles[3 * t];
    const b = 4 * triangles[3 * t + 1];
    const c = 4 * triangles[3 * t + 2];
    normalAt(points, a, b, c, normal);
    const flux = (normal[0] * (points[a] + points[b] + points[c] - 3 * base)) / 6;
    volumes.set(regions[2 * t], (volumes.get(regions[2 * t]) ?? 0) + flux);
    volumes.set(regions[2 * t + 1], (volumes.get(regions[2 * t + 1]) ?? 0) - flux);
  }
  return volumes;
}
