import { IntList } from '../../base/arrays.js';
import type { Image, Voxels } from '../../geometry/image.js';

/** An image's rows as stretches of one label, which are far fewer than its voxels. */
export class Runs {
  /** Each row's first run, and then the number of runs. */
  readonly firsts: Int32Array;
  readonly starts = new IntList(1024);
  readonly ends = new IntList(1024);
  readonly labels = new IntList(1024);
  readonly dimensions: number[];

  constructor({ data, dimensions }: Image, labelOf: (value: number) => number) {
    const [width, height, depth] = (this.dimensions = dimensions);
    this.firsts = new Int32Array(height * depth + 1);
    for (let row = 0; row < height * depth; row++) {
      this.addRow(data, row * width, width, labelOf);
      this.firsts[row + 1] = this.labels.length;
    }
  }

  /** The run that holds a voxel, or -1 beyond the image. */
  at(i: number, j: number, k: number): number {
    const [width, height, depth] = this.dimensions;
    if (i < 0 || j < 0 || k < 0 || i >= width || j >= height || k >= depth) return -1;
    let run = this.firsts[j + height * k];
    while (this.ends.data[run] <= i) run++;
    return run;
  }

  forEach(visit: (run: number, start: number, end: number, j: number, k: number) => void): void {
    const { firsts, starts, ends } = this;
    const [, height, depth] = this.dimensions;
    for (let k = 0, row = 0; k < depth; k++) {
      for (let j = 0; j < height; j++, row++) {
        for (let run = firsts[row]; run < firsts[row + 1]; run++) {
          visit(run, starts.data[run], ends.data[run], j, k);
        }
      }
    }
  }

  private addRow(
    data: Voxels,
    base: number,
    width: number,
    labelOf: (value: number) => number,
  ): void {
    const { starts, ends, labels } = this;
    for (let i = 0; i < width;) {
      const start = i;
      const value = data[base + i++];
      while (i < width && data[base + i] === value) i++;
      const label = labelOf(value);
      if (start > 0 && labels.data[labels.length - 1] === label) {
        ends.data[ends.length - 1] = i;
      } else {
        starts.push(start);
        ends.push(i);
        labels.push(label);
      }
    }
  }
}
