import { centreOf, longestSide, octants, union, type Box, type Point } from '../../geometry/box.js';
import type { SizeField } from '../../sizing/size-field.js';
import type { Face } from './faces.js';
import { CELL_SIDE, MAX_CELLS, rootCell, type Cone, type Site, type Solid } from './solid.js';

/** Solids that are each a region; where they overlap, the first wins. */
export class OverlaidSolids {
  /** The solids' own, and those where two of their surfaces may meet. */
  readonly sites: Site[];
  readonly cones: Cone[];
  /** A place that was not searched for creases, if there is one. */
  unsearched: Point | undefined;
  private cells = 0;

  constructor(
    private readonly solids: Solid[],
    private readonly size: SizeField,
  ) {
    this.sites = solids.flatMap(({ sites }) => sites);
    this.cones = solids.flatMap(({ cones }) => cones);
    this.unsearched = solids.find(({ unsearched }) => unsearched)?.unsearched;
    this.findMeetings(rootCell(solids.map(({ bounds }) => bounds).reduce(union)), solids);
  }

  /** The index of the solid that has the point, or -1. */
  ownerOf(point: Point): number {
    return this.solids.findIndex((solid) => solid.holds(point));
  }

  facesNear(point: Point, reach: number): Face[] {
    return this.solids.flatMap((solid) => solid.facesNear(point, reach));
  }

  private findMeetings(box: Box, candidates: Solid[]): void {
    if (candidates.length < 2) return;
    const present = candidates.filter((solid) => solid.mayEndIn(box));
    if (present.length < 2) return;
    const centre = centreOf(box);
    if (++this.cells > MAX_CELLS) {
      this.unsearched ??= centre;
    } else if (longestSide(box) > CELL_SIDE * this.size.range(box)[0]) {
      for (const child of octants(box)) this.findMeetings(child, present);
    } else {
      const faces = present.flatMap((solid) => solid.facesNear(centre, longestSide(box) / 2));
      this.sites.push({ box, faces });
    }
  }
}
