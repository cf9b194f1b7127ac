// Long needles that lie side by side have boxes that all overlap, so every search among them takes
// linear time. Thinning them out needs no search, and moves the surface by next to nothing.
import { IntList } from '../../base/arrays.js';
import { NearestPoint } from '../../geometry/triangle.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import { EditableSurface } from './editable-surface.js';
import { Trial } from './trial.js';

/** An edge is collapsed if a triangle on it is this many times as long. */
const NEEDLE = 16;
/** The least cosine between a triangle's normals before and after. */
const LEAST_AGREEMENT = 0.9;
const MAX_ROUNDS = 40;

interface Thinned {
  /** Over the given vertices. */
  triangles: Int32Array;
  /** For each triangle, the given one that it was. */
  sources: Int32Array;
  /** Bounds how far a vertex that is gone lies from them. */
  error: number;
}

/** Collapses the short edges of needles, as long as each label stays within `reach` of the vertex. */
export function thinNeedles(given: TriangleSurface, labels: Int32Array, reach: number): Thinned {
  const surface = new EditableSurface(given, new Int32Array(0), 0);
  const thinner = new Thinner(surface, labels, reach);
  for (let round = 0; round < MAX_ROUNDS && thinner.sweep(); round++);
  const sources = surface.listTriangles();
  const triangles = new Int32Array(3 * sources.length).map(
    (_, corner) => surface.triangles[3 * sources[(corner / 3) | 0] + (corner % 3)],
  );
  return { triangles, sources, error: thinner.errors.reduce((a, b) => Math.max(a, b), 0) };
}

class Thinner {
  /** For each vertex, how far the triangles round it may have moved. */
  readonly errors: Float64Array;
  private readonly trial: Trial;
  private readonly nearest: NearestPoint;
  private readonly onEdge = new IntList();
  private readonly onOther = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly labels: Int32Array,
    private readonly reach: number,
  ) {
    this.errors = new Float64Array(surface.vertexCount);
    this.trial = new Trial(surface);
    this.nearest = new NearestPoint(surface.vertices, surface.triangles);
  }

  /** A vertex that has taken in another waits, so the errors of the rounds form a geometric series. */
  sweep(): boolean {
    const { surface } = this;
    const hasGrown = new Uint8Array(surface.vertexCount);
    let hasChanged = false;
    for (let vertex = 0; vertex < hasGrown.length; vertex++) {
      const other = hasGrown[vertex] ? -1 : this.acrossNeedle(vertex);
      if (other < 0 || hasGrown[other] || !this.collapse(vertex, other)) continue;
      hasGrown[other] = 1;
      hasChanged = true;
    }
    return hasChanged;
  }

  /** The nearest neighbour, if another is far farther; else -1. */
  private acrossNeedle(vertex: number): number {
    const { vertices, triangles, first, next } = this.surface;
    let nearest = -1;
    let least = Infinity;
    let most = 0;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      for (let side = nextCorner(corner); side !== corner; side = nextCorner(side)) {
        const square = distanceSquaredAt(vertices, 3 * vertex, 3 * triangles[side]);
        most = Math.max(most, square);
        if (square >= least) continue;
        least = square;
        nearest = triangles[side];
      }
    }
    return most > NEEDLE * NEEDLE * least ? nearest : -1;
  }

  private collapse(gone: number, kept: number): boolean {
    const { surface, trial, errors } = this;
    if (!trial.merge(gone, kept, false) || !trial.isBetterThan(0)) return false;
    for (let i = 0; i < trial.heirs; i++) {
      const agreement = surface.agreement(trial.former.data[i], surface.trialTriangle + i);
      if (agreement < LEAST_AGREEMENT) return false;
    }
    const error = errors[gone] + this.distanceToHeirs(gone);
    if (error > this.reach || !this.keepsTopology(gone, kept)) return false;
    errors[kept] = Math.max(errors[kept], error);
    trial.apply();
    return true;
  }

  /** The farthest that any of the labels at the vertex ends up from it. */
  private distanceToHeirs(vertex: number): number {
    const { surface, nearest, labels } = this;
    const { former, heirs } = this.trial;
    const p = surface.vertices;
    let farthest = 0;
    for (let i = 0; i < former.length; i++) {
      const label = labels[former.data[i]];
      if (i > 0 && label === labels[former.data[i - 1]]) continue;
      nearest.start(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2], Infinity);
      for (let heir = 0; heir < heirs; heir++) {
        if (labels[former.data[heir]] === label) nearest.offer(surface.trialTriangle + heir);
      }
      farthest = Math.max(farthest, nearest.squaredDistance);
    }
    return Math.sqrt(farthest);
  }

  /** The ends may have no common neighbours but the apexes, and a border shortens only along itself. */
  private keepsTopology(gone: number, kept: number): boolean {
    const { surface, onEdge, onOther } = this;
    const count = surface.trianglesOn(gone, kept, onEdge);
    for (let corner = surface.first[gone]; corner >= 0; corner = surface.next[corner]) {
      for (let side = nextCorner(corner); side !== corner; side = nextCorner(side)) {
        const other = surface.triangles[side];
        if (other === kept) continue;
        const own = surface.trianglesOn(gone, other, onOther);
        if (own !== 2 && own !== count) return false;
        let isApex = false;
        for (let i = 0; i < count; i++)
          isApex ||= surface.apexOf(onEdge.data[i], gone, kept) === other;
        if (!isApex && surface.trianglesOn(kept, other, onOther) > 0) return false;
      }
    }
    return count <= 2 && surface.valences[gone] + surface.valences[kept] > 6;
  }
}
