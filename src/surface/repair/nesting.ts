import { IntList } from '../../base/arrays.js';
import { diagonalOf, holds, type Box, type Point } from '../../geometry/box.js';
import { centroidOf } from '../../geometry/quality.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';
import { setSegment } from '../../geometry/segment.js';
import { BoxTree, buildBoxTree } from '../../spatial/box-tree.js';
import type { Bvh } from '../../spatial/bvh.js';
import type { Bodies } from './bodies.js';

/** An enclosure holds a point if it is met in each of these directions. */
const DIRECTIONS: Point[] = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

/**
 * Finds the cavities. Within a part, bodies that meet no other nest by parity, whichever way they
 * face. One that crosses another is a cavity only if it faces against what holds it. `partners`
 * lists the bodies that each one meets.
 */
export function findCavities(bodies: Bodies, partners: Set<number>[], bvh: Bvh): void {
  const { list, bodyOf, soup } = bodies;
  const tree = new BoxTree(buildBoxTree(Float64Array.from(list.flatMap(({ box }) => box))));
  const firstTriangles = new Int32Array(list.length);
  for (let t = bodyOf.length - 1; t >= 0; t--) firstTriangles[bodyOf[t]] = t;
  const bySize = [...list.keys()].sort((a, b) => list[b].volume - list[a].volume);
  const holder = new Holder(bodies, bvh);
  for (const index of bySize) {
    const body = list[index];
    if (body.kind === 'sheet' || body.isLoose) continue;
    const t = firstTriangles[index];
    const point = centroidOf(soup.vertices, 3, soup.triangles.subarray(3 * t, 3 * t + 3));
    const isKin = (other: number): boolean =>
      other !== index && list[other].part === body.part && list[other].kind !== 'sheet';
    const holders = [...tree.inBox(body.box)]
      .filter((other) => isKin(other) && !partners[index].has(other))
      .filter((other) => isWithin(body.box, list[other].box) && holder.holds(other, point))
      .sort((a, b) => list[a].volume - list[b].volume);
    if (holders.length === 0 || list[holders[0]].hollows.length > 0) continue;
    const facesAgainst = body.facesInward !== list[holders[0]].facesInward;
    if (facesAgainst || ![...partners[index]].some(isKin)) body.hollows = holders;
  }
}

function isWithin(inner: Box, outer: Box): boolean {
  return holds(outer, inner[0], inner[1], inner[2]) && holds(outer, inner[3], inner[4], inner[5]);
}

class Holder {
  private readonly probe: SegmentProbe;
  private readonly met = new IntList();

  constructor(
    private readonly bodies: Bodies,
    private readonly bvh: Bvh,
  ) {
    this.probe = new SegmentProbe(bodies.soup.vertices, bodies.soup.triangles);
  }

  holds(body: number, point: Point): boolean {
    if (this.bodies.list[body].kind === 'enclosure') {
      return DIRECTIONS.every((direction) => this.crossings(body, point, direction).length > 0);
    }
    return this.crossings(body, point, DIRECTIONS[0]).reduce((sum, side) => sum + side, 0) !== 0;
  }

  /** For each triangle of the body that the ray crosses, the side of it that the point is on. */
  private crossings(body: number, [x, y, z]: Point, [dx, dy, dz]: Point): number[] {
    const { probe, met } = this;
    const length = 2 * diagonalOf(this.bodies.list[body].box);
    setSegment(probe.ends, x, y, z, x + length * dx, y + length * dy, z + length * dz);
    met.length = 0;
    this.bvh.collectAlong(probe.ends, met);
    const crossed = met.view().filter((t) => this.bodies.bodyOf[t] === body && probe.crosses(t));
    return Array.from(crossed, (t) => probe.side(t, 0));
  }
}
