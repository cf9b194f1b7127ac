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
  const links = linkRuns(runs);
  const components: Component[] = [];
  // A link leads to an earlier run, which by then holds the number of its component.
  runs.forEach((run, start, end, j, k) => {
    if (links[run] === run) {
      links[run] = components.length;
      components.push({ label: runs.labels.data[run], voxels: 0, box: emptyBox() });
    } else {
      links[run] = links[links[run]];
    }
    const component = components[links[run]];
    component.voxels += end - start;
    include(component.box, start, j, k);
    include(component.box, end - 1, j, k);
  });
  return { components, componentOfRun: links };
}

/** Union-find, with the first run of each set as its root. */
function linkRuns({ firsts, ends, labels, dimensions }: Runs): Int32Array {
  const links = new Int32Array(labels.length).map((_, run) => run);

  function rootOf(run: number): number {
    while (links[run] !== run) {
      links[run] = links[links[run]];
      run = links[run];
    }
    return run;
  }

  function joinRows(row: number, other: number): void {
    for (let a = firsts[row], b = firsts[other]; a < firsts[row + 1];) {
      if (labels.data[a] === labels.data[b]) {
        const first = rootOf(a);
        const second = rootOf(b);
        links[Math.max(first, second)] = Math.min(first, second);
      }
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
  return links;
}
