import { Hit } from '../domain/domain.js';
import { FloatList, IntList } from '../base/arrays.js';
import {
  diagonalOf,
  grown,
  holds,
  intersection,
  longestSide,
  octant,
  overlaps,
  type Box,
} from '../geometry/box.js';
import { jitter, scramble } from '../base/scramble.js';
import type { SampleList } from './sample-list.js';
import { samplesWithin, type SampleView } from './samples.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import type { RefineContext } from './settings.js';

/** The least distance between surface seeds, in sizes. */
export const SEED_DISTANCE = 0.8;
/** Below 1/√3, so that no component that holds a ball of diameter `size` is missed. */
const CANDIDATE_SPACING = 0.42;

/**
 * Covers the surface in a box with evenly spaced samples, by thinning a dense set of candidates.
 * This finds every component, and leaves refinement, which is far dearer for each point, only the
 * gaps and the places where the shape needs more.
 */
export class SurfaceSeeder {
  /** Accepted points (x, y, z, weight), chained by the cell of a grid. */
  private readonly taken = new FloatList();
  private readonly next = new IntList();
  private readonly heads: Int32Array;
  private readonly area: Box;
  private readonly cellsPerLength: number;
  private readonly cells: number;
  private readonly candidates = new FloatList();
  private readonly hit = new Float64Array(Hit.Stride);

  constructor(
    private readonly context: RefineContext,
    private readonly box: Box,
    private readonly largestSize: number,
    private readonly out: SampleList,
  ) {
    this.area = grown(box, largestSize);
    const side = longestSide(this.area);
    this.cells = Math.max(1, Math.min(64, Math.floor(side / (2 * SEED_DISTANCE * largestSize))));
    this.cellsPerLength = this.cells / side;
    this.heads = new Int32Array((this.cells + 2) ** 3).fill(-1);
  }

  run(neighbours: SampleView): void {
    const { points, kinds } = neighbours;
    for (const id of samplesWithin(neighbours, this.area)) {
      if (isOnSurface(kinds[id]))
        this.take(points[4 * id], points[4 * id + 1], points[4 * id + 2], points[4 * id + 3]);
    }
    for (const island of this.context.settings.islands) {
      if (!overlaps(island, this.box)) continue;
      const size = diagonalOf(island) / this.context.settings.islandDivisions;
      this.seed(intersection(grown(island, size / 8), this.box), size, size);
    }
    this.seedGraded(this.box);
  }

  private seedGraded(box: Box): void {
    if (!this.context.domain.mayTouch(box)) return;
    const [smallest, largest] = this.context.size.range(box);
    if (largest > 1.5 * smallest && longestSide(box) > 3 * smallest) {
      for (let n = 0; n < 8; n++) this.seedGraded(octant(box, n));
    } else {
      this.seed(box, smallest, this.largestSize);
    }
  }

  private seed(box: Box, smallest: number, largest: number): void {
    const { domain, size } = this.context;
    const { candidates, hit, out } = this;
    candidates.length = 0;
    domain.sampleSurface(box, CANDIDATE_SPACING * smallest, candidates);
    const data = candidates.data;
    for (let at = 0; at < candidates.length; at += Hit.Stride) {
      let x = data[at];
      let y = data[at + 1];
      let z = data[at + 2];
      let patch = data[at + 3];
      const distance = SEED_DISTANCE * Math.min(largest, size.at(x, y, z));
      if (this.isCrowded(x, y, z, distance)) continue;
      // Candidates lie on a grid's planes, where four on a circle would make a flat tet.
      const hash = scramble(at + 1);
      const shake = 0.02 * distance;
      const shakenX = x + shake * jitter(hash, 0);
      const shakenY = y + shake * jitter(hash, 1);
      const shakenZ = z + shake * jitter(hash, 2);
      const shaken = domain.project(shakenX, shakenY, shakenZ, 4 * shake, hit);
      if (shaken && holds(this.box, hit[0], hit[1], hit[2])) {
        x = hit[0];
        y = hit[1];
        z = hit[2];
        patch = hit[3];
      }
      this.take(x, y, z, 0);
      out.add(x, y, z, Kind.Surface, patch);
    }
  }

  /** The grid has a border of one cell. */
  private cellAlong(axis: number, value: number): number {
    return ((value - this.area[axis]) * this.cellsPerLength + 1) | 0;
  }

  private take(x: number, y: number, z: number, weight: number): void {
    const stride = this.cells + 2;
    const cell =
      this.cellAlong(0, x) + stride * (this.cellAlong(1, y) + stride * this.cellAlong(2, z));
    this.next.push(this.heads[cell]);
    this.heads[cell] = this.next.length - 1;
    this.taken.push3(x, y, z);
    this.taken.push(weight);
  }

  private isNear(index: number, x: number, y: number, z: number, distance: number): boolean {
    const taken = this.taken.data;
    const dx = taken[4 * index] - x;
    const dy = taken[4 * index + 1] - y;
    const dz = taken[4 * index + 2] - z;
    return dx * dx + dy * dy + dz * dz < distance * distance + 0.5 * taken[4 * index + 3];
  }

  private isCrowded(x: number, y: number, z: number, distance: number): boolean {
    const latest = this.next.length - 1;
    if (latest >= 0 && this.isNear(latest, x, y, z, distance)) return true;
    const stride = this.cells + 2;
    const next = this.next.data;
    const firstI = this.cellAlong(0, x - distance);
    const lastI = this.cellAlong(0, x + distance);
    const firstJ = this.cellAlong(1, y - distance);
    const lastJ = this.cellAlong(1, y + distance);
    const lastK = this.cellAlong(2, z + distance);
    for (let k = this.cellAlong(2, z - distance); k <= lastK; k++) {
      for (let j = firstJ; j <= lastJ; j++) {
        for (let i = firstI; i <= lastI; i++) {
          for (let n = this.heads[i + stride * (j + stride * k)]; n >= 0; n = next[n]) {
            if (this.isNear(n, x, y, z, distance)) return true;
          }
        }
      }
    }
    return false;
  }
}
