import { IntList } from '../../base/arrays.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { ImplicitMesh } from '../implicit-mesh.js';

/**
 * Where solids or regions touch, the tets at a vertex fall into several sectors. Each gets its own
 * copy of the vertex for a while, so that every star is connected and no junction is a special
 * case.
 */
export class Sectors {
  private readonly originals = new Map<number, number>();
  private readonly junctions: number[] = [];
  private hasInterfaces = false;

  constructor(private readonly mesh: ImplicitMesh) {}

  separate(): void {
    const { mesh } = this;
    this.openInterfaces();
    const isSeen = new Uint8Array(4 * mesh.tetCount);
    const isTaken = new Uint8Array(mesh.vertexCount);
    const star = new IntList();
    for (let corner = 0; corner < isSeen.length; corner++) {
      if (isSeen[corner] || !mesh.isAlive(corner >> 2)) continue;
      const vertex = mesh.corners[corner];
      const earlier = mesh.vertexTet[vertex];
      mesh.vertexTet[vertex] = corner >> 2;
      mesh.star(vertex, star);
      const owner = isTaken[vertex] ? this.copy(vertex) : vertex;
      if (mesh.kinds[vertex] === Kind.Junction) {
        mesh.kinds[vertex] = Kind.Corner;
        if (!mesh.isOnSegment(vertex)) this.junctions.push(vertex);
      }
      isTaken[vertex] = 1;
      mesh.vertexTet[vertex] = earlier;
      mesh.vertexTet[owner] = corner >> 2;
      for (let i = 0; i < star.length; i++) {
        isSeen[star.data[i]] = 1;
        mesh.corners[star.data[i]] = owner;
      }
    }
  }

  /** Copies of Steiner points stay apart, having gone their own ways. */
  rejoin(): void {
    const { mesh } = this;
    const star = new IntList();
    for (const [copy, original] of this.originals) {
      mesh.star(copy, star);
      for (const corner of star.view()) mesh.corners[corner] = original;
      mesh.kinds[copy] = Kind.Deleted;
    }
    for (const vertex of this.junctions) mesh.kinds[vertex] = Kind.Junction;
    if (this.hasInterfaces) mesh.linkAll(this.constrainedFaces());
  }

  /** Each side of an interface is then restored like a boundary, and ends as the same triangles. */
  private openInterfaces(): void {
    const { neighbours } = this.mesh;
    for (const face of this.constrainedFaces()) {
      this.hasInterfaces ||= neighbours[face] >= 0;
      neighbours[face] = Index.None;
    }
  }

  private constrainedFaces(): Int32Array {
    const { mesh } = this;
    const faces = new IntList();
    for (let face = 0; face < 4 * mesh.tetCount; face++) {
      if (mesh.constraints[face] >= 0 && mesh.isAlive(face >> 2)) faces.push(face);
    }
    return faces.view();
  }

  /** Whether two vertices on the outline of one input triangle lie on the same side of it. */
  shareSide(a: number, b: number): boolean {
    const { mesh } = this;
    if (!mesh.isOnSegment(a)) return !mesh.isOnSegment(b) || this.shareSide(b, a);
    const { parents } = mesh;
    const isEnd = (end: number): boolean => end === parents[2 * a] || end === parents[2 * a + 1];
    if (mesh.isOnSegment(b)) return isEnd(parents[2 * b]) && isEnd(parents[2 * b + 1]);
    return isEnd(this.originals.get(b) ?? b);
  }

  private copy(vertex: number): number {
    const { mesh } = this;
    const [x, y, z] = mesh.points.subarray(4 * vertex);
    const copy = mesh.addPoint(x, y, z);
    mesh.kinds[copy] = mesh.kinds[vertex];
    mesh.spacings[copy] = mesh.spacings[vertex];
    mesh.parents.copyWithin(2 * copy, 2 * vertex, 2 * vertex + 2);
    if (!mesh.isOnSegment(vertex)) this.originals.set(copy, vertex);
    return copy;
  }
}
