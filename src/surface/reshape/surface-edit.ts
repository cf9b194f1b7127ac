import { NearestPoint } from '../../geometry/triangle.js';
import { FloatList, IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../topology.js';
import { distanceSquaredAt, foldCosine, normalAt } from '../../geometry/vectors.js';
import type { EditableSurface } from './editable-surface.js';
import type { Envelope } from './envelope.js';

/** Distances are measured at some points only; the rest of the tolerance is for those between. */
const MEASURED_SHARE = 0.85;
/** A change that only serves the size uses this much of the tolerance, to keep the volume. */
const GENTLE_SHARE = 0.35;
/** The cosine of the sharpest fold that a gentle change may make, and that an urgent one may. */
const GENTLE_FOLD = 0.6;
const URGENT_FOLD = -0.55;
const ROUNDING = 1e-6;

/** One tentative change to a few triangles, which is measured and then kept or taken back. */
export class SurfaceEdit {
  private readonly former = new IntList();
  private readonly heirs = new IntList();
  /** Each changed corner, and the vertex that it is to have, or had. */
  private readonly changes = new IntList();
  private readonly normals = new FloatList();
  private readonly normal = new Float64Array(3);
  private readonly place = new Float64Array(3);
  private moved = -1;
  private readonly nearest: NearestPoint;

  /** The surface must not grow while this is in use. */
  constructor(
    private readonly surface: EditableSurface,
    private readonly envelope: Envelope,
  ) {
    this.nearest = new NearestPoint(surface.vertices, surface.triangles);
  }

  begin(): void {
    this.former.length = this.heirs.length = this.changes.length = 0;
    this.moved = -1;
  }

  replace(corner: number, vertex: number): void {
    this.include((corner / 3) | 0);
    this.changes.push2(corner, vertex);
  }

  remove(t: number): void {
    this.former.push(t);
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) this.changes.push2(corner, -1);
  }

  move(vertex: number, place: Float64Array): void {
    const { first, next } = this.surface;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner])
      this.include((corner / 3) | 0);
    this.moved = vertex;
    this.place.set(place);
  }

  private include(t: number): void {
    this.former.push(t);
    this.heirs.push(t);
  }

  /** From 0 for a flat triangle to 1 for an equilateral one. */
  shapeBefore(): number {
    return this.worstShape(this.former);
  }

  shapeAfter(): number {
    this.regionMask();
    const shape = this.worstShape(this.heirs);
    this.regionMask();
    return shape;
  }

  /** Makes the change, unless it folds the surface or strays from the input. */
  commit(tolerance: number, isUrgent: boolean): boolean {
    const { surface, envelope, former, heirs, changes } = this;
    const fullReach = MEASURED_SHARE * tolerance;
    const gentleReach = Math.max(GENTLE_SHARE * tolerance, envelope.errorOf(former));
    const reach = isUrgent ? fullReach : Math.min(fullReach, gentleReach * (1 + ROUNDING));
    this.noteNormals();
    this.regionMask();
    const isAllowed =
      this.keepsFacing() &&
      this.keepsFolds(isUrgent ? URGENT_FOLD : GENTLE_FOLD) &&
      envelope.canHandOver(former, heirs, this.nearest, reach) &&
      this.staysNear(fullReach);
    if (!isAllowed) {
      this.regionMask();
      return false;
    }
    envelope.handOver(former);
    for (let i = 0; i < changes.length; i += 2)
      surface.relink(changes.data[i], changes.data[i + 1]);
    return true;
  }

  /** Swaps the old state and the new one. The lists of corners stay old. */
  private regionMask(): void {
    const { triangles, vertices } = this.surface;
    const { data, length } = this.changes;
    for (let i = 0; i < length; i += 2) {
      const vertex = triangles[data[i]];
      triangles[data[i]] = data[i + 1];
      data[i + 1] = vertex;
    }
    for (let axis = 0; axis < 3 && this.moved >= 0; axis++) {
      const value = vertices[3 * this.moved + axis];
      vertices[3 * this.moved + axis] = this.place[axis];
      this.place[axis] = value;
    }
  }

  private worstShape(list: IntList): number {
    const { vertices: p, triangles } = this.surface;
    let worst = 1;
    for (let i = 0; i < list.length; i++) {
      const t = list.data[i];
      const a = 3 * triangles[3 * t];
      const b = 3 * triangles[3 * t + 1];
      const c = 3 * triangles[3 * t + 2];
      const squares =
        distanceSquaredAt(p, a, b) + distanceSquaredAt(p, b, c) + distanceSquaredAt(p, c, a);
      worst = Math.min(worst, (Math.sqrt(12) * normalAt(p, a, b, c, this.normal)) / squares);
    }
    return worst;
  }

  private normalOf(t: number): Float64Array {
    const { vertices, triangles } = this.surface;
    const a = 3 * triangles[3 * t];
    normalAt(vertices, a, 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2], this.normal);
    return this.normal;
  }

  private noteNormals(): void {
    this.normals.length = 0;
    for (let i = 0; i < this.heirs.length; i++) {
      const normal = this.normalOf(this.heirs.data[i]);
      this.normals.push3(normal[0], normal[1], normal[2]);
    }
  }

  private keepsFacing(): boolean {
    const old = this.normals.data;
    for (let i = 0; i < this.heirs.length; i++) {
      const now = this.normalOf(this.heirs.data[i]);
      if (now[0] * old[3 * i] + now[1] * old[3 * i + 1] + now[2] * old[3 * i + 2] < 0) return false;
    }
    return true;
  }

  /** No fold may be sharper than both the limit and the sharpest that there was. */
  private keepsFolds(limit: number): boolean {
    const after = this.sharpestFold(this.heirs);
    if (after >= limit) return true;
    this.regionMask();
    const before = this.sharpestFold(this.former);
    this.regionMask();
    // A crease may get a little sharper as it coarsens, but a knife's edge may not.
    return after >= before - (before > URGENT_FOLD ? 0.1 : ROUNDING);
  }

  private sharpestFold(list: IntList): number {
    const { surface } = this;
    const { vertices, triangles } = surface;
    let least = 1;
    for (let i = 0; i < list.length; i++) {
      const t = list.data[i];
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const a = triangles[side];
        const b = triangles[nextCorner(side)];
        const c = triangles[previousCorner(side)];
        const beyond = this.triangleBeyond(t, a, b);
        if (beyond < 0) continue;
        const d = surface.apexOf(beyond, a, b);
        least = Math.min(least, foldCosine(vertices, 3 * a, 3 * b, 3 * c, 3 * d));
      }
    }
    return least;
  }

  private triangleBeyond(t: number, a: number, b: number): number {
    const { surface, heirs } = this;
    for (let i = 0; i < heirs.length; i++) {
      const u = heirs.data[i];
      if (u !== t && surface.cornerOf(u, a) >= 0 && surface.cornerOf(u, b) >= 0) return u;
    }
    return surface.triangleOn(a, b, t);
  }

  private staysNear(reach: number): boolean {
    for (let i = 0; i < this.heirs.length; i++) {
      if (!this.envelope.holds(this.surface, this.heirs.data[i], reach)) return false;
    }
    return true;
  }
}
