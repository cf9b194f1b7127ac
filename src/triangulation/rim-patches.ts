import { FaceMap } from '../base/face-map.js';
import type { Block } from './block.js';
import { Constraint, type ConstrainedMesh } from './constrained-mesh.js';
import { Index } from './tet-mesh.js';

/** Keeps the patches of the interface faces on a block's rim, while those are frozen like the rest. */
export class RimPatches {
  private readonly patches = new FaceMap();
  private isEmpty = true;

  constructor(private readonly mesh: ConstrainedMesh) {}

  /** For a block that was just loaded. `isInner` flags the patches with tets on both sides. */
  freezeInterfaces({ constraints: listed }: Block, isInner?: Uint8Array): void {
    for (let at = 0; listed && isInner && at < listed.length; at += 2) {
      if (this.mesh.neighbours[listed[at]] === Index.None && isInner[listed[at + 1]])
        this.freeze(listed[at], listed[at + 1]);
    }
  }

  freeze(face: number, patch: number): void {
    this.patches.setAt(this.mesh.corners, face, patch);
    this.mesh.constraints[face] = Constraint.Frozen;
    this.isEmpty = false;
  }

  /** Gives the frozen faces their patches back. */
  thaw(): void {
    const { mesh, patches } = this;
    const { corners, constraints } = mesh;
    for (let face = 0; !this.isEmpty && face < 4 * mesh.tetCount; face++) {
      if (constraints[face] !== Constraint.Frozen || !mesh.isAlive(face >> 2)) continue;
      const patch = patches.getAt(corners, face);
      if (patch >= 0) constraints[face] = patch;
    }
  }
}
