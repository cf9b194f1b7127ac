import { NearestPoint } from '../../geometry/triangle.js';
import { IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../topology.js';
import { normalAt } from '../../geometry/vectors.js';
import { Role, type EditableSurface } from './editable-surface.js';
import type { Envelope } from './envelope.js';
import { LONGEST_EDGE } from './split-long-edges.js';
import { SurfaceEdit } from './surface-edit.js';
import type { SurfaceRules } from './surface-rules.js';

/** In sizes. */
const SHORTEST_EDGE = 0.7;
/** Shapes run from 0 to 1. A collapse may make a fair one; mending a poor one is urgent. */
const FAIR_SHAPE = 0.5;
const POOR_SHAPE = 0.35;
const GOOD_SHAPE = 0.9;
/** A flip or a move must raise the worst shape by this factor. */
const LEAST_GAIN = 1.01;
const MAX_CANDIDATES = 4;
/** Two sheets are a wall if they stay close for this many times their distance. */
const SLENDERNESS = 4;

/** Collapses, flips and smooths towards equilateral triangles (Botsch and Kobbelt, 2004). */
export class Coarsener {
  private readonly edit: SurfaceEdit;
  private readonly nearest: NearestPoint;
  private readonly neighbours = new IntList();
  private readonly normal = new Float64Array(3);
  private readonly place = new Float64Array(3);

  constructor(
    private readonly surface: EditableSurface,
    private readonly envelope: Envelope,
    private readonly rules: SurfaceRules,
  ) {
    this.edit = new SurfaceEdit(surface, envelope);
    this.nearest = new NearestPoint(surface.vertices, surface.triangles);
  }

  /** A vertex that has taken in another waits for the next sweep, so that coarsening is even. */
  collapseEdges(): void {
    const { vertexCount, isLocked } = this.surface;
    const hasGrown = new Uint8Array(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      if (hasGrown[vertex] || isLocked[vertex]) continue;
      const heir = this.removeVertex(vertex);
      if (heir >= 0) hasGrown[heir] = 1;
    }
  }

  flipEdges(): void {
    const { triangles, triangleCount } = this.surface;
    for (let side = 0; side < 3 * triangleCount; side++) {
      if (triangles[side] >= 0) this.flip(side);
    }
  }

  smoothVertices(): void {
    const { vertexCount, first, isLocked } = this.surface;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      if (first[vertex] < 0 || isLocked[vertex]) continue;
      if (this.rules.roleOf(vertex) === Role.Free) this.smooth(vertex);
    }
  }

  /** Tries the nearest neighbours in turn, and returns the one that took the vertex in, or -1. */
  private removeVertex(vertex: number): number {
    const { surface, rules, neighbours } = this;
    surface.listNeighbours(vertex, neighbours);
    for (let i = 0; i < Math.min(neighbours.length, MAX_CANDIDATES); i++) {
      const other = this.selectNearest(vertex, i);
      if (rules.lengthInSizes(vertex, other) > SHORTEST_EDGE) break;
      if (this.collapse(vertex, other)) return other;
    }
    return -1;
  }

  /** One step of a selection sort of the neighbours by distance. */
  private selectNearest(vertex: number, at: number): number {
    const { data, length } = this.neighbours;
    for (let i = at + 1; i < length; i++) {
      const other = data[i];
      if (this.rules.lengthOf(vertex, other) >= this.rules.lengthOf(vertex, data[at])) continue;
      data[i] = data[at];
      data[at] = other;
    }
    return data[at];
  }

  private collapse(from: number, to: number): boolean {
    const { surface, rules, edit } = this;
    if (surface.isLocked[to]) return false;
    const tolerance = rules.toleranceAt(from);
    const isTiny = rules.lengthOf(from, to) < tolerance;
    if (!this.keepsFeatures(from, to, isTiny) || !this.keepsLink(from, to)) return false;
    edit.begin();
    for (let corner = surface.first[from]; corner >= 0; corner = surface.next[corner]) {
      const t = (corner / 3) | 0;
      if (surface.cornerOf(t, to) >= 0) edit.remove(t);
      else edit.replace(corner, to);
    }
    const before = edit.shapeBefore();
    const least = isTiny ? Math.min(0.7 * before, POOR_SHAPE) : Math.min(before, FAIR_SHAPE);
    if (!(edit.shapeAfter() > least)) return false;
    return edit.commit(tolerance, isTiny || before < POOR_SHAPE);
  }

  /** A crease shortens along itself. Features within the tolerance merge into the stronger one. */
  private keepsFeatures(from: number, to: number, isTiny: boolean): boolean {
    const role = this.rules.roleOf(from);
    if (role === Role.Free) return true;
    if (role === Role.Crease && this.rules.isCrease(from, to)) return true;
    return isTiny && this.rules.roleOf(to) >= role && !this.spansThinWall(from, to);
  }

  /** Whether the sheets at the edge's ends run on side by side, so that a collapse would pinch them. */
  private spansThinWall(from: number, to: number): boolean {
    const { surface, nearest, place } = this;
    const { first, next } = surface;
    const reach = 1.5 * this.rules.lengthOf(from, to);
    for (let corner = first[from]; corner >= 0; corner = next[corner]) {
      if (this.measureTriangle(corner, place) < SLENDERNESS * reach) continue;
      nearest.start(place[0], place[1], place[2], reach);
      for (let other = first[to]; other >= 0; other = next[other]) nearest.offer((other / 3) | 0);
      if (nearest.triangle >= 0) return true;
    }
    return false;
  }

  /** Writes the centre of a corner's triangle, and returns its least height. */
  private measureTriangle(corner: number, centre: Float64Array): number {
    const { rules } = this;
    const { vertices: p, triangles } = this.surface;
    const a = triangles[corner];
    const b = triangles[nextCorner(corner)];
    const c = triangles[previousCorner(corner)];
    for (let axis = 0; axis < 3; axis++)
      centre[axis] = (p[3 * a + axis] + p[3 * b + axis] + p[3 * c + axis]) / 3;
    const longest = Math.max(rules.lengthOf(a, b), rules.lengthOf(b, c), rules.lengthOf(c, a));
    return normalAt(p, 3 * a, 3 * b, 3 * c, this.normal) / longest;
  }

  /** The link condition (Dey and others, 1999), and that no edge gets too long. */
  private keepsLink(from: number, to: number): boolean {
    const { surface, neighbours } = this;
    let common = 0;
    for (let i = 0; i < neighbours.length; i++) {
      const other = neighbours.data[i];
      if (other === to) continue;
      if (surface.triangleOn(to, other) >= 0) common++;
      else if (this.rules.lengthInSizes(to, other) > LONGEST_EDGE) return false;
    }
    const isTetrahedron = neighbours.length === 3 && this.hasThreeTriangles(to);
    return common === 2 && !isTetrahedron;
  }

  private hasThreeTriangles(vertex: number): boolean {
    const { first, next } = this.surface;
    return next[next[next[first[vertex]]]] < 0;
  }

  private flip(side: number): void {
    const { surface, rules, edit } = this;
    const a = surface.triangles[side];
    const b = surface.triangles[nextCorner(side)];
    if (surface.isLocked[a] || surface.isLocked[b]) return;
    const t = (side / 3) | 0;
    const u = surface.triangleOn(a, b, t);
    if (u < t) return;
    const c = surface.apexOf(t, a, b);
    const d = surface.apexOf(u, a, b);
    edit.begin();
    edit.replace(nextCorner(side), d);
    edit.replace(surface.cornerOf(u, a), c);
    const before = edit.shapeBefore();
    if (before > GOOD_SHAPE || !(edit.shapeAfter() > LEAST_GAIN * before)) return;
    if (rules.isCrease(a, b) || surface.triangleOn(c, d) >= 0) return;
    edit.commit(rules.toleranceAt(a), before < POOR_SHAPE);
  }

  /** Moves towards the neighbours' centre: over the vertex's own triangles, then onto the input. */
  private smooth(vertex: number): void {
    const { surface, edit, nearest, place, neighbours } = this;
    surface.listNeighbours(vertex, neighbours);
    place.fill(0);
    for (let i = 0; i < neighbours.length; i++) {
      for (let axis = 0; axis < 3; axis++)
        place[axis] += surface.vertices[3 * neighbours.data[i] + axis] / neighbours.length;
    }
    nearest.start(place[0], place[1], place[2], Infinity);
    for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner])
      nearest.offer((corner / 3) | 0);
    if (!this.gainsByMove(vertex, nearest.point)) return;
    const tolerance = this.rules.toleranceAt(vertex);
    if (this.envelope.project(nearest.point, tolerance) && this.gainsByMove(vertex, nearest.point))
      edit.commit(tolerance, edit.shapeBefore() < POOR_SHAPE);
  }

  private gainsByMove(vertex: number, place: Float64Array): boolean {
    const { edit } = this;
    edit.begin();
    edit.move(vertex, place);
    const before = edit.shapeBefore();
    return before < GOOD_SHAPE && edit.shapeAfter() > LEAST_GAIN * before;
  }
}
