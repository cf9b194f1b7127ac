import { DisjointSets } from '../../base/disjoint-sets.js';
import { emptyBox, include, type Box } from '../../geometry/box.js';
import type { Runs } from './runs.js';

/** Voxels of one label that are joined by their faces. Label 0 is the outside, or a cavity. */
export interface Component {
  label: number;
  voxels: number;
  /** The least and greatest indices. */
  box: Box;
}

export interface Components {
  components: Component[];
  componentOfRun: Int32Array;
}

export function findComponents(runs: Runs): Components {
  const componentOfRun = joinRuns(runs).labels();
  const components: Component[] = [];
  runs.forEach((run, start, end, j, k) => {
    const label = runs.labels.data[run];
    const component = (components[componentOfRun[run]] ??= { label, voxels: 0, box: emptyBox() });
    component.voxels += end - start;
    include(component.box, start, j, k);
    include(component.box, end - 1, j, k);
  });
  return { components, componentOfRun };
}

function joinRuns({ firsts, ends, labels, dimensions }: Runs): DisjointSets {
  const sets = new DisjointSets(labels.length);

  function joinRows(row: number, other: number): void {
    for (let a = firsts[row], b = firsts[other]; a < firsts[row + 1];) {
      if (labels.data[a] === labels.data[b]) sets.unite(a, b);
      const lead = ends.data[a] - ends.data[b];
      if (lead <= 0) a++;
      if (lead >= 0) b++;
    }
  }

  const height = dimensions[1];
  for (let row = 0; row < firsts.length - 1; row++) {
    if (row % height > 0) joinRows(row, row - 1);
    if (row >= height) joinRows(row, row - height);
  }
  return sets;
}
