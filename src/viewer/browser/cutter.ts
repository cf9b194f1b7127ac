import { neighbouringTets } from '../../triangulation/neighbours.js';
import type { Model } from '../model.js';
import { plainCountOf, wholeOf, type Whole } from '../pieces.js';

/**
 * Keeps the whole cells whose centroids lie behind a plane, and finds the faces that this exposes.
 */
export class Cutter {
  keptCount = 0;
  private readonly neighbours?: Int32Array;
  /** Of each centroid along the plane's normal, scaled to run from 0 to 1. */
  readonly depths: Float32Array;
  /** Where along the normal the depths 0 and 1 are, as the first and the distance between them. */
  private start = 0;
  private length = 1;
  private readonly kept: Uint8Array;
  private readonly faces: Int32Array;
  /** The prisms and the pyramids. */
  private readonly wholes: Whole[] = [];

  constructor(private readonly model: Model) {
    const { corners, positions, grades } = model.arrays;
    if (model.summary.cornersPerCell === 4) {
      this.neighbours = neighbouringTets(corners, positions.length / 3);
    }
    for (let cell = plainCountOf(model); cell < grades.length; cell += this.wholes.at(-1)!.count) {
      this.wholes.push(wholeOf(model, cell));
    }
    this.depths = new Float32Array(grades.length);
    this.kept = new Uint8Array(grades.length);
    this.faces = new Int32Array(this.neighbours?.length ?? grades.length);
  }

  /** The normal points to the side that is cut away. */
  aim(x: number, y: number, z: number): void {
    const { depths } = this;
    const { corners, positions } = this.model.arrays;
    const { cornersPerCell } = this.model.summary;
    let least = Infinity;
    let most = -Infinity;
    for (let cell = 0; cell < depths.length; cell++) {
      let sum = 0;
      for (let i = 0; i < cornersPerCell; i++) {
        const at = 3 * corners[cornersPerCell * cell + i];
        sum += x * positions[at] + y * positions[at + 1] + z * positions[at + 2];
      }
      depths[cell] = sum;
    }
    for (const { first, count } of this.wholes) {
      const own = depths.subarray(first, first + count);
      own.fill(own.reduce((sum, depth) => sum + depth) / count);
    }
    for (let cell = 0; cell < depths.length; cell++) {
      least = Math.min(least, depths[cell]);
      most = Math.max(most, depths[cell]);
    }
    const range = most - least || 1;
    for (let cell = 0; cell < depths.length; cell++) depths[cell] = (depths[cell] - least) / range;
    this.start = least / cornersPerCell;
    this.length = range / cornersPerCell;
  }

  /** The plane's distance from the origin, along its normal. */
  offsetAt(depth: number): number {
    return this.start + depth * this.length;
  }

  depthAt(offset: number): number {
    return (offset - this.start) / this.length;
  }

  /** Those of the marked faces whose cells the latest cut kept, exposed or not. */
  markedFaces(shownMarkers: Uint8Array): Int32Array {
    const { markedFaces, markers } = this.model.arrays;
    return markedFaces.filter((face, i) => this.kept[face >> 2] & shownMarkers[markers[i]]);
  }

  /** The exposed faces, until the next call. `shown` has a 1 for each region that is visible. */
  cut(depth: number, shown: Uint8Array): Int32Array {
    this.keep(depth, shown);
    const { kept, neighbours, faces } = this;
    let count = 0;
    for (let cell = 0; cell < kept.length; cell++) {
      if (!kept[cell]) continue;
      if (!neighbours) {
        faces[count++] = 4 * cell;
        continue;
      }
      for (let face = 4 * cell; face < 4 * cell + 4; face++) {
        if (neighbours[face] < 0 || !kept[neighbours[face]]) faces[count++] = face;
      }
    }
    return faces.subarray(0, count);
  }

  private keep(depth: number, shown: Uint8Array): void {
    const { kept, depths } = this;
    const { regions } = this.model.arrays;
    let count = 0;
    for (let cell = 0; cell < kept.length; cell++) {
      kept[cell] = depths[cell] <= depth ? shown[regions[cell]] : 0;
      count += kept[cell];
    }
    for (const whole of this.wholes) count -= kept[whole.first] * (whole.count - 1);
    this.keptCount = count;
  }
}
