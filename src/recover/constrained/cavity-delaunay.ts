import type { PointSet } from '../../geometry/point-set.js';
import { FaceMap } from '../../base/face-map.js';
import { kernel } from '../../kernel/instance.js';
import { Delaunay, Frame } from '../../triangulation/delaunay.js';
import type { HalfCavity, Tet } from './gift-wrap.js';

/** The Delaunay triangulation of a few of another mesh's vertices, by that mesh's predicates. */
export class CavityDelaunay extends Delaunay {
  private originals: number[] = [];
  private readonly faces = new FaceMap();

  constructor(whole: PointSet) {
    super(kernel.newExcerpt(whole.address));
  }

  /** The Delaunay tets within the half, or nothing if its faces are not all Delaunay. */
  tetsWithin(half: HalfCavity): Tet[] | undefined {
    const { faces } = this;
    this.triangulate(half.vertices);
    const { corners, neighbours, originals } = this;
    const vertexAt = (corner: number): number => originals[corners[corner]];
    faces.clear();
    for (let face = 0; face < 4 * this.tetCount; face++) {
      if (!this.isAlive(face >> 2)) continue;
      faces.set(vertexAt(face ^ 1), vertexAt(face ^ 2), vertexAt(face ^ 3), face);
    }
    const constraints = new Set(half.constraints.map((constraint) => faces.get(...constraint)));
    if (constraints.has(-1)) return undefined;

    const members = new Set(half.vertices);
    const inside = new Set([...constraints].map((face) => face >> 2));
    const tets: Tet[] = [];
    for (const tet of inside) {
      const vertices = [0, 1, 2, 3].map((i) => vertexAt(4 * tet + i)) as Tet;
      if (!vertices.every((vertex) => members.has(vertex))) return undefined;
      tets.push(vertices);
      for (let i = 0; i < 4; i++) {
        const isOnFacet = vertices.every((vertex, k) => k === i || half.isOnFacet(vertex));
        if (isOnFacet || constraints.has(4 * tet + i)) continue;
        if (neighbours[4 * tet + i] < 0) return undefined;
        inside.add(neighbours[4 * tet + i] >> 2);
      }
    }
    return tets;
  }

  private triangulate(vertices: number[]): void {
    const others = vertices.filter((vertex) => vertex >= Frame.Vertices);
    this.originals = [0, 1, 2, 3, ...others];
    kernel.triangulateExcerpt(this.address, this.tray.assign(Int32Array.from(others)));
  }
}
