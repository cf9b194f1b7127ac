import { diagonalOf, grown, type Box } from '../../geometry/box.js';
import { inverseOf, mapBox, mapPoint, type Frame } from '../../geometry/image.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import type { Component, Components } from './components.js';
import type { Runs } from './runs.js';

/** What the mesh of an image should hold. */
export interface Segmentation extends Components {
  runs: Runs;
  frame: Frame;
}

/** Every job scans the list of islands, and the specks of a noisy scan would swamp the mesh. */
const MAX_ISLANDS = 250;
/** In voxels: how far a component's surface lies beyond its outer centres. */
const SKIN = 0.75;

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

/** A component is there if a face of its label has each vertex in a cell with one of its voxels. */
export function meshedComponents(
  { components, componentOfRun, runs, frame }: Segmentation,
  { points, triangles, regions }: Required<MeshFaces>,
): Uint8Array {
  const isMeshed = new Uint8Array(components.length);
  const toImage = inverseOf(frame);
  const missing = new Int32Array(0x10000);
  for (const { label } of components) missing[label]++;

  function componentsAt(vertex: number, label: number): number[] {
    const at = 4 * vertex;
    const [i, j, k] = mapPoint(toImage, points[at], points[at + 1], points[at + 2]).map(Math.floor);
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
