// The boundary without layers, such as an inlet: how a vertex may move and yet stay in it.
import { groupBy } from '../base/arrays.js';
import { DisjointSets } from '../base/disjoint-sets.js';
import type { Point } from '../geometry/box.js';
import {
  cross,
  distanceBetween,
  dot,
  minus,
  moved,
  pointAlong,
  pointOf,
  unit,
} from '../geometry/points.js';
import { NearestPoint } from '../geometry/triangle.js';
import { Bvh } from '../spatial/bvh.js';
import { nextCorner } from '../surface/topology.js';
import { faceOf, type Fans } from './fans.js';

/** The cosine of 30°. A side that turns by less is smooth, and a wall that turns by less goes on. */
const SMOOTH = 0.866;
const FLAT = 1e-12;

export const enum Freedom {
  /** The fan has walls alone. */
  Space,
  Surface,
  Crease,
  None,
}

export class Sides {
  readonly freedom: Uint8Array;
  /** The corners of sides whose edges lie on a wall. */
  readonly rims: number[] = [];
  /** For each fan with a side: the surface's normal, or the crease's tangent. */
  readonly axes: Point[] = [];
  private readonly creases = new Map<number, number[]>();
  private readonly patches: DisjointSets;
  private readonly patchOf: Int32Array;
  private readonly curved = new Map<number, { bvh: Bvh; search: NearestPoint }>();

  constructor(private readonly fans: Fans) {
    this.freedom = new Uint8Array(fans.count);
    this.patches = new DisjointSets(fans.faceCount);
    this.patchOf = new Int32Array(fans.count);
    for (let corner = 3 * fans.wallCount; corner < fans.corners.length; corner++) {
      this.classifyEdge(corner);
    }
    const fanCounts = new Int32Array(fans.boundary.vertices.length / 3);
    for (const vertex of fans.vertexOf) fanCounts[vertex]++;
    for (let fan = 0; fan < fans.count; fan++) {
      const isPinched = !fans.hasWall(fan) && fanCounts[fans.vertexOf[fan]] > 1;
      if (isPinched) this.freedom[fan] = Freedom.None;
      else if (this.freedom[fan] !== Freedom.None) this.freedom[fan] = this.freedomOf(fan);
    }
    this.findCurvedPatches();
  }

  /** Where a fan's vertex gets to by a step, which must be along its surface or crease. */
  slide(fan: number, step: Point): Point {
    if (this.freedom[fan] === Freedom.Crease) return this.walk(fan, dot(step, this.axes[fan]));
    const target = moved(this.fans.placeOf(fan), step, 1);
    const patch = this.freedom[fan] === Freedom.Surface && this.curved.get(this.patchOf[fan]);
    if (!patch) return target;
    patch.search.start(...target, 2 * Math.sqrt(dot(step, step)));
    return patch.bvh.findNearest(patch.search) ? pointOf(patch.search.point, 0) : target;
  }

  /** Forwards is towards the first neighbour on the crease. A corner ends the walk. */
  private walk(start: number, distance: number): Point {
    const { fans, creases } = this;
    let from = start;
    let to = creases.get(start)![distance < 0 ? 1 : 0] ?? start;
    for (let left = Math.abs(distance); ;) {
      const length = distanceBetween(fans.placeOf(from), fans.placeOf(to));
      if (left < length) return pointAlong(fans.placeOf(from), fans.placeOf(to), left / length);
      const onward = creases.get(to)!;
      if (this.freedom[to] !== Freedom.Crease || onward.length < 2) return fans.placeOf(to);
      [from, to] = [to, onward[0] + onward[1] - from];
      left -= length;
    }
  }

  private classifyEdge(corner: number): void {
    const { fans, freedom, creases } = this;
    const [from, to] = [fans.fanOf[corner], fans.fanOf[nextCorner(corner)]];
    const others = fans.across(corner);
    const inward = this.inwardFrom(corner);
    const goesOn = (other: number): boolean => dot(inward, this.inwardFrom(other)) < -SMOOTH;
    if (others.some((other) => fans.isOnWall(other))) {
      const holdsColumns = (wall: number): boolean =>
        fans.isOnWall(wall) && dot(inward, fans.normalAt(wall)) > 0 && !goesOn(wall);
      if (others.every(holdsColumns)) this.rims.push(corner);
      else freedom[from] = freedom[to] = Freedom.None;
      return;
    }
    const markerAt = (at: number): number => fans.boundary.markers[fans.triangleOf[faceOf(at)]];
    if (others.length === 1 && markerAt(corner) === markerAt(others[0]) && goesOn(others[0])) {
      this.patches.unite(faceOf(corner), faceOf(others[0]));
    } else if (!creases.get(from)?.includes(to)) {
      creases.set(from, [...(creases.get(from) ?? []), to]);
      creases.set(to, [...(creases.get(to) ?? []), from]);
    }
  }

  /** In the corner's face, at right angles to its edge. */
  private inwardFrom(corner: number): Point {
    const { fans } = this;
    const edge = minus(
      fans.placeOf(fans.fanOf[nextCorner(corner)]),
      fans.placeOf(fans.fanOf[corner]),
    );
    return unit(cross(fans.normalAt(corner), edge));
  }

  private freedomOf(fan: number): Freedom {
    const { fans, patches } = this;
    const corners = fans.cornersOf(fan).filter((corner) => !fans.isOnWall(corner));
    if (corners.length === 0) return Freedom.Space;
    const along = (this.creases.get(fan) ?? []).map((other) =>
      unit(minus(fans.placeOf(other), fans.placeOf(fan))),
    );
    if (along.length > 0) {
      this.axes[fan] = along[0];
      const isStraight = along.length === 2 && dot(along[0], along[1]) < -SMOOTH;
      return (fans.hasWall(fan) ? along.length === 1 : isStraight) ? Freedom.Crease : Freedom.None;
    }
    const patch = (this.patchOf[fan] = patches.find(faceOf(corners[0])));
    if (corners.some((corner) => patches.find(faceOf(corner)) !== patch)) return Freedom.None;
    const normals = corners.map((corner) => fans.normalAt(corner));
    this.axes[fan] = unit(normals.reduce((sum, n) => moved(sum, n, Math.sign(dot(sum, n)))));
    return Freedom.Surface;
  }

  private findCurvedPatches(): void {
    const { fans } = this;
    const { vertices } = fans.boundary;
    const all = Array.from(
      { length: fans.faceCount - fans.wallCount },
      (_, i) => fans.wallCount + i,
    );
    for (const [patch, faces] of groupBy(all, (face) => this.patches.find(face))) {
      const tiltOf = (face: number): Point =>
        cross(fans.normalAt(3 * patch), fans.normalAt(3 * face));
      if (faces.map(tiltOf).every((tilt) => dot(tilt, tilt) < FLAT * FLAT)) continue;
      const triangles = new Int32Array(3 * faces.length).map(
        (_, i) => fans.corners[3 * faces[faceOf(i)] + (i % 3)],
      );
      const search = new NearestPoint(vertices, triangles);
      this.curved.set(patch, { bvh: new Bvh({ vertices, triangles }), search });
    }
  }
}
