import { kernel } from '../../kernel/instance.js';
import { KernelList, type Ints } from '../../kernel/kernel-list.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

/**
 * Finds a good place in space for a point that is to be joined to some faces. The point is moved in
 * the mesh, but its tets need not exist, so that a change can be judged before it is made.
 */
export class Placer {
  /** Three vertices for each face; the point lies on their inner side. */
  readonly faces: KernelList;
  private readonly address: number;

  constructor(mesh: ConstrainedMesh) {
    this.address = kernel.newPlacer(mesh.address);
    this.faces = new KernelList(kernel.placerFaces(this.address));
  }

  /** Starts afresh, with the faces opposite these corners. */
  setFaces(corners: Ints): void {
    this.faces.length = 0;
    for (let i = 0; i < corners.length; i++) this.addFace(corners.data[i]);
  }

  addFace(corner: number): void {
    kernel.addPlacerFace(this.address, corner);
  }

  addTriangle(a: number, b: number, c: number): void {
    kernel.addPlacerTriangle(this.address, a, b, c);
  }

  /** The worst quality on the faces, or the first that does not exceed `threshold`. */
  worst(vertex: number, threshold: number): number {
    return kernel.worstOnFaces(this.address, vertex, threshold);
  }

  /** Centres the point, away from slivers. */
  relax(vertex: number): void {
    kernel.relax(this.address, vertex);
  }

  /** Raises the worst quality from the last successful result of `worst` towards `goal`. */
  climb(vertex: number, worst: number, goal: number): number {
    return kernel.climb(this.address, vertex, worst, goal);
  }
}
