import { kernel } from '../../kernel/instance.js';
import { MUST_GAIN } from '../codes.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

/** The faces that lie between two vertices give way to the edge that joins them. */
export class FaceRemoval {
  private readonly address: number;

  constructor(mesh: ConstrainedMesh) {
    this.address = kernel.newFaceRemoval(mesh.address);
  }

  /** Goes ahead if every new tet exceeds `threshold`, or without one, if the worst improves. */
  remove(face: number, threshold = MUST_GAIN): boolean {
    return kernel.removeFace(this.address, face, threshold) !== 0;
  }
}
