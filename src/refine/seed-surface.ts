import { Hit } from '../domain/domain.js';
import { FloatList } from '../base/arrays.js';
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
import { PointGrid } from '../spatial/point-grid.js';

/** The least distance between surface seeds, in sizes. */
export const SEED_DISTANCE = 0.8;
/** Below 1/√3, so that no component that holds a ball of diameter `size` is missed. */
export const CANDIDATE_SPACING = 0.42;

/**
 * Covers the surface in a box with evenly spaced samples, by thinning a dense set of candidates.
 * This finds every component, and leaves refinement, which is far costlier for each point, only the
 * gaps and the places where the shape needs more.
 */
export class SurfaceSeeder {
  private readonly area: Box;
  private readonly taken: PointGrid;
  private readonly candidates = new FloatList();
  private readonly hit = new Float64Array(Hit.Stride);

  constructor(
    private readonly context: RefineContext,
    private readonly box: Box,
    private readonly largestSize: number,
    private readonly out: SampleList,
  ) {
    this.area = grown(box, largestSize);
    this.taken = new PointGrid(this.area, SEED_DISTANCE * largestSize);
  }

  run(neighbours: SampleView): void {
    const { points, kinds } = neighbours;
    for (const id of samplesWithin(neighbours, this.area)) {
      if (!isOnSurface(kinds[id])) continue;
      const at = 4 * id;
      this.taken.add(points[at], points[at + 1], points[at + 2], 0.5 * points[at + 3]);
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
      if (this.taken.anyWithin(x, y, z, distance)) continue;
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
      this.taken.add(x, y, z);
      out.add(x, y, z, Kind.Surface, patch);
    }
  }
}
