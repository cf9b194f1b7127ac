import { IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../topology.js';
import { MAX_HEIRS, type EditableSurface } from './editable-surface.js';

/**
 * A change that is being tried: some triangles, and the *heirs* that would take their place. The
 * heirs are the surface's trial triangles, so the surface stays as it is until `apply`.
 */
export class Trial {
  /** The parent of each heir, and then the triangles that have none. */
  readonly former = new IntList();
  heirs = 0;
  /** The vertex that takes the trial vertex's place, or -1 if none moves. */
  moved = -1;
  /** The vertex that all heirs share. */
  hub = -1;
  private readonly gone = new IntList();

  constructor(private readonly surface: EditableSurface) {}

  /**
   * Merges `from` into `to`, which moves to the trial vertex or stays. With the same vertex for
   * both, it only moves. False if that takes too many triangles.
   */
  merge(from: number, to: number, moves: boolean): boolean {
    const { surface, former, gone } = this;
    if (surface.valences[from] + (moves && to !== from ? surface.valences[to] : 0) > MAX_HEIRS) {
      return false;
    }
    former.length = gone.length = this.heirs = 0;
    this.moved = moves ? to : -1;
    this.hub = moves ? surface.trialVertex : to;
    for (let corner = surface.first[from]; corner >= 0; corner = surface.next[corner]) {
      const t = (corner / 3) | 0;
      if (to !== from && surface.cornerOf(t, to) >= 0) gone.push(t);
      else this.addHeir(corner, this.hub);
    }
    if (moves && to !== from) {
      for (let corner = surface.first[to]; corner >= 0; corner = surface.next[corner]) {
        if (surface.cornerOf((corner / 3) | 0, from) < 0) this.addHeir(corner, this.hub);
      }
    }
    for (let i = 0; i < gone.length; i++) former.push(gone.data[i]);
    return this.heirs > 0;
  }

  /** Replaces the edge ab, between the triangles t and u, by the other diagonal. */
  flip(t: number, u: number, a: number, b: number): void {
    const { surface } = this;
    const { areas, sources, faces, trialTriangle } = surface;
    this.former.length = this.heirs = 0;
    this.moved = -1;
    this.hub = surface.apexOf(t, a, b);
    this.addHeir(surface.cornerOf(t, b), surface.apexOf(u, a, b));
    this.addHeir(surface.cornerOf(u, a), this.hub);
    const larger = areas[t] >= areas[u] ? t : u;
    sources[trialTriangle] = sources[trialTriangle + 1] = sources[larger];
    faces[trialTriangle] = faces[trialTriangle + 1] = faces[larger];
  }

  private addHeir(corner: number, vertex: number): void {
    const { triangles, sources, faces, trialTriangle } = this.surface;
    const parent = (corner / 3) | 0;
    const heir = trialTriangle + this.heirs++;
    const shift = 3 * (heir - parent);
    triangles[corner + shift] = vertex;
    triangles[nextCorner(corner) + shift] = triangles[nextCorner(corner)];
    triangles[previousCorner(corner) + shift] = triangles[previousCorner(corner)];
    sources[heir] = sources[parent];
    faces[heir] = faces[parent];
    this.former.push(parent);
  }

  worstBefore(): number {
    const { former } = this;
    let worst = 1;
    for (let i = 0; i < former.length; i++) {
      worst = Math.min(worst, this.surface.shapes[former.data[i]]);
    }
    return worst;
  }

  /** Measures the heirs, unless one's shape is not above `least`. */
  isBetterThan(least: number): boolean {
    const { surface } = this;
    for (let heir = surface.trialTriangle; heir < surface.trialTriangle + this.heirs; heir++) {
      surface.measure(heir);
      if (!(surface.shapes[heir] > least)) return false;
    }
    return true;
  }

  apply(): void {
    const { surface, former, moved } = this;
    const { vertices, triangles, trialVertex, trialTriangle } = surface;
    if (moved >= 0) vertices.copyWithin(3 * moved, 3 * trialVertex, 3 * trialVertex + 3);
    for (let i = 0; i < former.length; i++) {
      const t = former.data[i];
      const heir = trialTriangle + i;
      for (let k = 0; k < 3; k++) {
        const vertex = i < this.heirs ? triangles[3 * heir + k] : -1;
        surface.setCorner(3 * t + k, vertex === trialVertex ? moved : vertex);
        surface.normals[3 * t + k] = surface.normals[3 * heir + k];
      }
      surface.sources[t] = surface.sources[heir];
      surface.faces[t] = surface.faces[heir];
      surface.areas[t] = surface.areas[heir];
      surface.shapes[t] = surface.shapes[heir];
    }
  }
}
