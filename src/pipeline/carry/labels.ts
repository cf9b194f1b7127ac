import type { MeshFile } from '../../io/elements/cells.js';
import { outputFormatOf } from '../../io/formats.js';

/**
 * Formats that name their groups number them from 1. For them, a region or marker below 1 gets the
 * next free number, and keeps its own in its name.
 */
export function withWritableLabels(mesh: MeshFile, outputs: string[]): MeshFile {
  if (outputs.every((output) => outputFormatOf(output)?.hasOnlyNumbers)) return mesh;
  const regions = numberedFromOne('region', mesh.regions, mesh.regionNames);
  const markers = numberedFromOne('boundary', mesh.markers, mesh.markerNames);
  const changes = [...regions.changes, ...markers.changes].join(', ');
  if (!changes) return mesh;
  return {
    ...mesh,
    regions: regions.labels,
    regionNames: regions.names,
    markers: markers.labels,
    markerNames: markers.names,
    notes: [...(mesh.notes ?? []), `has numbers below 1, which the output cannot hold: ${changes}`],
  };
}

function numberedFromOne(kind: string, labels: Int32Array, given: Map<number, string>) {
  const distinct = [...new Set(labels)].sort((a, b) => b - a);
  const taken = new Set(distinct);
  const names = new Map(given);
  const numbers = new Map<number, number>();
  let next = Math.max(distinct[0] ?? 0, 0);
  for (const label of distinct.filter((label) => label < 1)) {
    do next = (next % (2 ** 31 - 1)) + 1;
    while (taken.has(next));
    numbers.set(label, next);
    names.set(next, given.get(label) ?? `${kind}_${label}`);
  }
  return {
    labels: labels.map((label) => numbers.get(label) ?? label),
    names,
    changes: Array.from(numbers, ([label, number]) => `${kind} ${label} is now ${number}`),
  };
}
