import { BoxSearch } from '../spatial/box-search.js';
import { boxAround, grown, holds, overlaps, type Box } from '../geometry/box.js';
import { jitter, scramble3 } from '../base/scramble.js';
import { EDGE_PER_CELL, levelAround } from './lattice.js';
import type { SampleList } from './sample-list.js';
import { samplesWithin, type SampleView } from './samples.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { CLEARANCE, type RefineContext } from './settings.js';
import { gatherPoints } from '../geometry/points.js';

const UNKNOWN = -1;
/** A lattice level is used where its mean edge is within this share of the size. */
export const LATTICE_FIT = 0.11;
/** Seeds keep this many sizes from a pinned point. */
const PIN_DISTANCE = 0.55;
/** No scaffold cell is wider than this many sizes. */
export const WIDEST_CELL = 1.7;

/**
 * Seeds the interior of a box: lattice sites where a level fits the size, and elsewhere a sparse
 * scaffold. The scaffold bounds every empty ball, so that a leaf's margin sees all that its tets
 * depend on; refinement places the other five sixths of the points.
 */
export class InteriorSeeder {
  private pins: BoxSearch | undefined;

  constructor(
    private readonly context: RefineContext,
    private readonly box: Box,
    private readonly largestSize: number,
    private readonly out: SampleList,
  ) {}

  run(samples: SampleView): void {
    const { lattice, pins } = this.context.settings;
    if (pins) this.pins = pinsWithin(samples, grown(this.box, this.largestSize));
    const level = levelAround(lattice, this.box);
    const side = lattice.cell * 2 ** -level;
    const [i, j, k] = lattice.origin.map((origin, axis) =>
      Math.floor((this.box[axis] - origin) / side),
    );
    for (let n = 0; n < 8; n++) {
      this.visit(i + (n & 1), j + ((n >> 1) & 1), k + (n >> 2), level, UNKNOWN);
    }
  }

  /** `region` is known for a cell that lies clear of the surface. */
  private visit(i: number, j: number, k: number, level: number, region: number): void {
    const { size, settings } = this.context;
    const { origin, cell, depth } = settings.lattice;
    const box = this.box;
    const side = level < 0 ? cell * (1 << -level) : cell / (1 << level);
    const x = origin[0] + i * side;
    const y = origin[1] + j * side;
    const z = origin[2] + k * side;
    if (x > box[3] || y > box[4] || z > box[5]) return;
    if (x + side < box[0] || y + side < box[1] || z + side < box[2]) return;

    const h = size.at(x + side / 2, y + side / 2, z + side / 2);
    if (level < 0 || (side > WIDEST_CELL * h && level < depth)) {
      if (region === UNKNOWN && side > 3 * h) {
        region = this.regionOfCell([x, y, z, x + side, y + side, z + side]);
        if (region === 0) return;
      }
      for (let n = 0; n < 8; n++) {
        this.visit(2 * i + (n & 1), 2 * j + ((n >> 1) & 1), 2 * k + (n >> 2), level + 1, region);
      }
    } else if (settings.useLattice && Math.abs((EDGE_PER_CELL * side) / h - 1) <= LATTICE_FIT) {
      const near = 0.25 * side;
      const far = 0.75 * side;
      this.offer(x + near, y + near, z + near, h, Kind.Lattice + level, region);
      this.offer(x + far, y + far, z + far, h, Kind.Lattice + level, region);
    } else if (side > 1.25 * h || ((i + j + k) & 1) === 0) {
      const hash = scramble3(i, j, k);
      this.offer(
        x + side * (0.5 + 0.15 * jitter(hash, 0)),
        y + side * (0.5 + 0.15 * jitter(hash, 1)),
        z + side * (0.5 + 0.15 * jitter(hash, 2)),
        h,
        Kind.Interior,
        region,
      );
    }
  }

  private regionOfCell(cell: Box): number {
    const { domain } = this.context;
    if (!overlaps(cell, domain.bounds)) return 0;
    if (domain.mayTouch(grown(cell, CLEARANCE * this.largestSize))) return UNKNOWN;
    return domain.regionAt(cell[0], cell[1], cell[2]);
  }

  private offer(x: number, y: number, z: number, h: number, kind: number, region: number): void {
    if (!holds(this.box, x, y, z)) return;
    if (region === UNKNOWN) {
      const { domain } = this.context;
      region = domain.regionAt(x, y, z);
      if (region === 0 || !domain.isClear(x, y, z, CLEARANCE * h)) return;
    }
    const distance = PIN_DISTANCE * h;
    if (this.pins && this.pins.lowest(boxAround(x, y, z, 0), 1, distance) < distance) return;
    this.out.add(x, y, z, kind, region);
  }
}

function pinsWithin(samples: SampleView, box: Box): BoxSearch {
  const ids = samplesWithin(samples, box).filter((id) => samples.kinds[id] === Kind.Pinned);
  return BoxSearch.ofPoints(gatherPoints(samples.points, ids, 4), new Float64Array(ids.length));
}
