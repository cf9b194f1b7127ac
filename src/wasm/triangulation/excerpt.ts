import { Frame, Index } from '../../triangulation/codes';
import { IntList } from '../base/int-list';
import { PointSet } from '../geometry/point-set';
import { Delaunay } from './delaunay';

/** The Delaunay triangulation of a few of another mesh's vertices, by that mesh's predicates. */
export class Excerpt extends Delaunay {
  /** The other mesh's number for each vertex. */
  readonly originals: IntList = new IntList();
  private readonly whole: PointSet;

  constructor(whole: PointSet) {
    super();
    this.whole = whole;
  }

  /** Starts afresh, with the other mesh's frame. */
  begin(): void {
    this.clear();
    this.originals.length = 0;
    this.slack = this.whole.slack;
    for (let vertex = 0; vertex < Frame.Vertices; vertex++) this.copy(vertex);
    this.addFrame();
  }

  include(original: i32): void {
    this.insert(this.copy(original), Index.None);
  }

  /** Adds a vertex that is yet to be inserted. */
  copy(original: i32): i32 {
    const p = this.whole.points;
    const at = 4 * original;
    this.originals.push(original);
    return this.addPoint(p[at], p[at + 1], p[at + 2], p[at + 3]);
  }

  protected override orientSlowly(a: i32, b: i32, c: i32, d: i32): i32 {
    const o = this.originals.data;
    return this.whole.orient(o[a], o[b], o[c], o[d]);
  }

  protected override conflictsSlowly(a: i32, b: i32, c: i32, d: i32, e: i32): bool {
    const o = this.originals.data;
    return this.whole.conflicts(o[a], o[b], o[c], o[d], o[e]);
  }
}

/**
 * Takes a vertex out. The hole's filling is the cavity that the vertex would dig in a triangulation
 * of its neighbours alone; the tie-break makes the two agree.
 */
export function removeVertex(mesh: Delaunay, link: Excerpt, vertex: i32): void {
  const star = mesh.cavity;
  mesh.star(vertex, star);
  mesh.unlinked.clear();
  link.begin();
  for (let i = 0; i < star.length; i++) {
    const face = star.data[i];
    for (let k = 1; k < 4; k++) {
      const other = mesh.corners[face ^ k];
      if (link.originals.indexOf(other) < 0) link.include(other);
    }
    const behind = mesh.neighbours[face];
    if (behind !== Index.None) mesh.unlinked.setAt(mesh.corners, behind, behind);
  }
  const centre = link.copy(vertex);
  link.dig(centre, link.locate(centre, link.lastTet));

  for (let i = 0; i < star.length; i++) mesh.removeTet(star.data[i] >> 2);
  const o = link.originals.data;
  const c = link.corners;
  mesh.born.length = 0;
  for (let i = 0; i < link.cavity.length; i++) {
    const at = 4 * link.cavity.data[i];
    const tet = mesh.addTet(o[c[at]], o[c[at + 1]], o[c[at + 2]], o[c[at + 3]]);
    mesh.born.push(tet);
    for (let face = 4 * tet; face < 4 * tet + 4; face++) mesh.linkToTwin(face);
  }
  mesh.lastTet = mesh.born.data[0];
  mesh.vertexTet[vertex] = Index.None;
}
