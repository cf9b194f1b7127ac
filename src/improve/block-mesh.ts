import { kernel, openKernel } from '../kernel/instance.js';
import type { Block } from '../triangulation/block.js';
import { ConstrainedMesh } from '../triangulation/constrained-mesh.js';
import { loadBlock } from '../triangulation/load-block.js';
import { RimPatches } from '../triangulation/rim-patches.js';

/** A block that is being improved, with a record of where it has changed. */
export class BlockMesh extends ConstrainedMesh {
  readonly rimPatches = new RimPatches(this);

  constructor(address = openKernel().newBlockMesh()) {
    super(address);
  }

  /** Returns the sample of each vertex. `isInner` flags the patches with tets on both sides. */
  load(points: Float64Array, kinds: Uint8Array, block: Block, isInner?: Uint8Array): Int32Array {
    const ids = loadBlock(this, points, kinds, block);
    this.rimPatches.freezeInterfaces(block, isInner);
    kernel.beginBlock(this.address);
    return ids;
  }

  /** Whether the vertex is on the rim, so that some of its tets belong to other blocks. */
  isFrozen(vertex: number): boolean {
    return kernel.isFrozen(this.address, vertex) !== 0;
  }

  hasMoved(vertex: number): boolean {
    return kernel.hasMoved(this.address, vertex) !== 0;
  }

  noteMove(vertex: number): void {
    kernel.noteMove(this.address, vertex);
  }

  isBad(tet: number, threshold: number): boolean {
    return this.isAlive(tet) && this.qualityOf(tet) < threshold;
  }
}
