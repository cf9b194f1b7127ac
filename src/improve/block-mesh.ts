import { resized } from '../base/arrays.js';
import { loadBlock } from '../triangulation/load-block.js';
import type { Block } from '../triangulation/block.js';
import { RimPatches } from '../triangulation/rim-patches.js';
import { Constraint, ConstrainedMesh } from '../triangulation/constrained-mesh.js';

const enum Flag {
  Frozen = 1,
  Moved = 2,
}

/** A block that is being improved, with a record of where it has changed. */
export class BlockMesh extends ConstrainedMesh {
  /** Counts the passes. */
  time = 0;
  /** Per vertex: the last pass in which one of its tets changed. */
  changedAt: Int32Array = new Int32Array(1024);
  /** A vertex without tets, to hold a place. */
  spare = 0;
  private flags: Uint8Array = new Uint8Array(1024);

  readonly rimPatches = new RimPatches(this);

  /** Returns the sample of each vertex. `isInner` flags the patches with tets on both sides. */
  load(points: Float64Array, kinds: Uint8Array, block: Block, isInner?: Uint8Array): Int32Array {
    const used = this.vertexCount;
    const ids = loadBlock(this, points, kinds, block);
    this.rimPatches.freezeInterfaces(block, isInner);
    this.spare = this.addPoint(0, 0, 0);
    this.kinds[this.spare] = this.time = 0;
    this.changedAt.fill(0, 0, used);
    const { corners, constraints } = this;
    const flags = this.flags.fill(0, 0, used);
    for (let face = 0; face < 4 * this.tetCount; face++) {
      if (constraints[face] !== Constraint.Frozen) continue;
      flags[corners[face ^ 1]] = flags[corners[face ^ 2]] = flags[corners[face ^ 3]] = Flag.Frozen;
    }
    return ids;
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.changedAt = resized(this.changedAt, capacity);
    this.flags = resized(this.flags, capacity);
  }

  /** Whether the vertex is on the rim, so that some of its tets belong to other blocks. */
  isFrozen(vertex: number): boolean {
    return this.flags[vertex] === Flag.Frozen;
  }

  hasMoved(vertex: number): boolean {
    return this.flags[vertex] === Flag.Moved;
  }

  noteMove(vertex: number): void {
    this.flags[vertex] = Flag.Moved;
  }

  noteChange(tet: number): void {
    const { corners, changedAt, time } = this;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) changedAt[corners[corner]] = time;
  }

  noteBorn(): void {
    for (let i = 0; i < this.born.length; i++) this.noteChange(this.born.data[i]);
  }

  override replace(): void {
    super.replace();
    this.noteBorn();
  }

  isBad(tet: number, threshold: number): boolean {
    return this.isAlive(tet) && this.qualityOf(tet) < threshold;
  }

  hasChangedSince(tet: number, time: number): boolean {
    const { corners, changedAt } = this;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      if (changedAt[corners[corner]] >= time) return true;
    }
    return false;
  }
}
