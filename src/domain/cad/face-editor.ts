// Local edits of a face mesh, which leave every vertex on the true faces and edges.
import { IntList } from '../../base/arrays.js';
import type { Point } from '../../geometry/box.js';
import { distanceBetween, pointAlong, pointOf } from '../../geometry/points.js';
import { dotAt } from '../../geometry/vectors.js';
import { EditableSurface } from './editable-surface.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import type { FaceMesh } from './draft.js';
import type { Projector } from './projector.js';

/** In an edge's length: a surface farther from its middle is not the one that it follows. */
export const REACH = 0.3;
/** The cosine of the most that an edit may turn a triangle, or fold a face. */
const LEAST_AGREEMENT = 0.7;
/** Flips that follow one edit. On a curved face they need not end by themselves. */
const MAX_FLIPS = 2000;

export class FaceEditor {
  readonly surface: EditableSurface;
  /** The triangles that edits have made or changed. */
  readonly changed = new IntList();
  private readonly around = new IntList();
  private readonly unchecked = new IntList();

  /** No edit crosses the border between two labels, one for each of the given triangles. */
  constructor(
    mesh: FaceMesh,
    private readonly labels: Int32Array,
    private readonly projector: Projector,
    spareVertices: number,
  ) {
    this.surface = new EditableSurface(mesh, mesh.faceOf, spareVertices);
  }

  /** The triangle across a side, or -1 if the side is on a border. */
  across(side: number): number {
    const { surface, around } = this;
    const { triangles } = surface;
    if (surface.trianglesOn(triangles[side], triangles[nextCorner(side)], around) !== 2) return -1;
    const t = (side / 3) | 0;
    const other = around.data[0] + around.data[1] - t;
    return this.areAlike(t, other) ? other : -1;
  }

  /** Splits a side at a share of its length. Returns the new vertex, or -1. */
  split(side: number, share: number): number {
    const { surface } = this;
    const [a, b] = [surface.triangles[side], surface.triangles[nextCorner(side)]];
    const sharers = this.trianglesOn(a, b);
    if (!surface.hasRoomFor(sharers.length)) return -1;
    const face = surface.faces[sharers[0]];
    const other = sharers.map((t) => surface.faces[t]).find((it) => it !== face) ?? face;
    const onChord = pointAlong(this.pointOf(a), this.pointOf(b), share);
    const reach = 2 * REACH * Math.min(share, 1 - share) * surface.distance(a, b);
    const middle = surface.addVertex(a, b, share);
    for (const t of sharers) surface.halve(t, a, b, middle);
    const foot = this.projector.project(onChord, face, other, reach);
    if (foot) surface.vertices.set(foot, 3 * middle);
    this.renewStar(middle);
    return middle;
  }

  /** Merges a vertex into a neighbour, unless that would pinch or fold the surface. */
  collapse(gone: number, kept: number, sliverHeight: number): boolean {
    const { surface } = this;
    const doomed = this.trianglesOn(gone, kept);
    const apexes = doomed.map((t) => surface.apexOf(t, gone, kept));
    const neighbours = this.neighboursOf(kept);
    const common = [...this.neighboursOf(gone)].filter((vertex) => neighbours.has(vertex));
    if (doomed.length === 0 || common.some((vertex) => !apexes.includes(vertex))) return false;
    const corners = this.cornersAt(gone).filter((corner) => !doomed.includes((corner / 3) | 0));
    const wouldDouble = (corner: number): boolean => {
      const [b, c] = [
        surface.triangles[nextCorner(corner)],
        surface.triangles[previousCorner(corner)],
      ];
      return this.trianglesOn(b, c).some((t) => surface.cornerOf(t, kept) >= 0);
    };
    if (corners.some(wouldDouble)) return false;
    for (const corner of corners) {
      const t = (corner / 3) | 0;
      const isSliver = surface.areas[t] < sliverHeight * surface.lengthOf(surface.longestSide(t));
      const trial = this.tryOut(corner, kept);
      if (surface.agreement(t, trial) <= (isSliver ? 0 : LEAST_AGREEMENT)) return false;
    }
    for (const t of doomed) for (let i = 0; i < 3; i++) surface.setCorner(3 * t + i, -1);
    for (const corner of corners) surface.setCorner(corner, kept);
    this.renewStar(kept);
    return true;
  }

  /** Moves a vertex towards the middle of its neighbours, along its border if it is on one. */
  relax(vertex: number): void {
    const { surface } = this;
    const { triangles, vertices: p, faces, shapes } = surface;
    const corners = this.cornersAt(vertex);
    const borders = this.borderNeighboursOf(vertex);
    if (corners.length === 0 || (borders.length !== 0 && borders.length !== 2)) return;
    const face = faces[(corners[0] / 3) | 0];
    let other = face;
    let worst = 1;
    for (const corner of corners) {
      const t = (corner / 3) | 0;
      if (faces[t] !== face) other = faces[t];
      worst = Math.min(worst, shapes[t]);
    }
    const start = this.pointOf(vertex);
    if (borders.length === 2 && (other === face || this.projector.isCorner(start))) return;
    const pulls = borders.length > 0 ? borders : corners.map((it) => triangles[nextCorner(it)]);
    const aim: Point = [0, 0, 0];
    for (const pull of pulls) {
      for (let k = 0; k < 3; k++) aim[k] += p[3 * pull + k] / pulls.length;
    }
    const reach = REACH * surface.distance(vertex, pulls[0]) + distanceBetween(aim, start);
    const foot = this.projector.project(aim, face, other, reach);
    if (!foot) return;
    p.set(foot, 3 * surface.trialVertex);
    for (const corner of corners) {
      const trial = this.tryOut(corner, surface.trialVertex);
      const agreement = surface.agreement((corner / 3) | 0, trial);
      if (surface.shapes[trial] <= worst || agreement < LEAST_AGREEMENT) return;
    }
    surface.vertices.set(foot, 3 * vertex);
    this.renewStar(vertex);
  }

  /** Flips the sides of a triangle, and then others, until they are Delaunay. */
  legalise(t: number): void {
    this.unchecked.push3(3 * t, 3 * t + 1, 3 * t + 2);
    this.flipUnchecked();
  }

  /** The far ends of the borders that meet at a vertex. */
  borderNeighboursOf(vertex: number): number[] {
    const { surface } = this;
    const { first, next, triangles } = surface;
    const ends: number[] = [];
    if (this.isInner(vertex)) return ends;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      const after = triangles[nextCorner(corner)];
      const before = triangles[previousCorner(corner)];
      if (!ends.includes(after) && this.across(corner) < 0) ends.push(after);
      if (!ends.includes(before) && this.across(previousCorner(corner)) < 0) ends.push(before);
    }
    return ends;
  }

  pointOf(vertex: number): Point {
    return pointOf(this.surface.vertices, vertex);
  }

  /** Whether the triangles at a vertex are alike, and their far sides close up. */
  private isInner(vertex: number): boolean {
    const { first, next, triangles } = this.surface;
    let unmatched = 0;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      if (!this.areAlike((corner / 3) | 0, (first[vertex] / 3) | 0)) return false;
      unmatched ^= triangles[nextCorner(corner)] ^ triangles[previousCorner(corner)];
    }
    return unmatched === 0;
  }

  private areAlike(t: number, u: number): boolean {
    const { faces, sources } = this.surface;
    return faces[t] === faces[u] && this.labels[sources[t]] === this.labels[sources[u]];
  }

  private trianglesOn(a: number, b: number): number[] {
    const triangles: number[] = [];
    const count = this.surface.trianglesOn(a, b, this.around);
    for (let i = 0; i < count; i++) triangles.push(this.around.data[i]);
    return triangles;
  }

  private cornersAt(vertex: number): number[] {
    const { first, next } = this.surface;
    const corners: number[] = [];
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) corners.push(corner);
    return corners;
  }

  private neighboursOf(vertex: number): Set<number> {
    const { first, next, triangles } = this.surface;
    const neighbours = new Set<number>();
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      neighbours.add(triangles[nextCorner(corner)]).add(triangles[previousCorner(corner)]);
    }
    return neighbours;
  }

  /** Measures a corner's triangle with another vertex there, in a spare slot that it returns. */
  private tryOut(corner: number, vertex: number, slot = 0): number {
    const { triangles, trialTriangle } = this.surface;
    const t = trialTriangle + slot;
    triangles[3 * t] = vertex;
    triangles[3 * t + 1] = triangles[nextCorner(corner)];
    triangles[3 * t + 2] = triangles[previousCorner(corner)];
    this.surface.measure(t);
    return t;
  }

  private renewStar(vertex: number): void {
    const { surface } = this;
    for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
      surface.measure((corner / 3) | 0);
      this.changed.push((corner / 3) | 0);
      this.unchecked.push2(corner, nextCorner(corner));
    }
    this.flipUnchecked();
  }

  private flipUnchecked(): void {
    const { unchecked } = this;
    for (let flips = 0; unchecked.length > 0 && flips < MAX_FLIPS;) {
      if (this.flip(unchecked.pop())) flips++;
    }
    unchecked.length = 0;
  }

  /** Flips a side whose opposite angles add up to more than 180°, unless that folds the face. */
  private flip(side: number): boolean {
    const { surface } = this;
    const { vertices: p, triangles, areas } = surface;
    const t = (side / 3) | 0;
    const u = this.across(side);
    if (u < 0) return false;
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    const c = triangles[previousCorner(side)];
    const d = surface.apexOf(u, a, b);
    const cotangents =
      dotAt(p, 3 * c, 3 * a, 3 * b) * areas[u] + dotAt(p, 3 * d, 3 * a, 3 * b) * areas[t];
    // The margin keeps four points on a circle from being flipped to and fro.
    if (cotangents >= -1e-3 * areas[t] * areas[u]) return false;
    if (c === d || surface.trianglesOn(c, d, this.around) > 0) return false;
    const inU = surface.cornerOf(u, a);
    const first = this.tryOut(nextCorner(side), d);
    const second = this.tryOut(inU, c, 1);
    const larger = areas[t] > areas[u] ? t : u;
    const least = Math.max(0, Math.min(LEAST_AGREEMENT, surface.agreement(t, u)));
    if (surface.agreement(first, second) <= least) return false;
    if (Math.min(surface.agreement(first, larger), surface.agreement(second, larger)) <= 0)
      return false;
    surface.setCorner(nextCorner(side), d);
    surface.setCorner(inU, c);
    surface.measure(t);
    surface.measure(u);
    this.changed.push2(t, u);
    this.unchecked.push4(side, previousCorner(side), nextCorner(inU), inU);
    this.unchecked.push(previousCorner(inU));
    return true;
  }
}
