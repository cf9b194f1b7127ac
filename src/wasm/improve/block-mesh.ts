import { Constraint } from '../../triangulation/codes';
import { Kind } from '../../triangulation/vertex-kind';
import { Bytes, Ints, resized, zeros } from '../base/arrays';
import { ConstrainedMesh } from '../triangulation/constrained-mesh';

const enum Flag {
  Frozen = 1,
  Moved = 2,
}

/** A block that is being improved, with a record of where it has changed. */
export class BlockMesh extends ConstrainedMesh {
  /** Counts the passes. */
  time: i32 = 0;
  /** Per vertex: the last pass in which one of its tets changed. */
  changedAt: Ints = zeros<i32>(this.vertexCapacity);
  /** A vertex without tets, to hold a place. */
  spare: i32 = 0;
  private flags: Bytes = zeros<u8>(this.vertexCapacity);

  /** Must follow the loading of the block. */
  begin(): void {
    const corners = this.corners;
    const constraints = this.constraints;
    const flags = this.flags;
    for (let face = 0; face < 4 * this.tetCount; face++) {
      if (constraints[face] !== Constraint.Frozen) continue;
      for (let k = 1; k < 4; k++) flags[corners[face ^ k]] = u8(Flag.Frozen);
    }
    this.spare = this.addPoint(0, 0, 0, 0);
    this.kinds[this.spare] = u8(Kind.Deleted);
  }

  protected override growVertices(capacity: i32): void {
    super.growVertices(capacity);
    this.changedAt = resized<i32>(this.changedAt, capacity);
    this.flags = resized<u8>(this.flags, capacity);
  }

  /** Whether the vertex is on the rim, so that some of its tets belong to other blocks. */
  isFrozen(vertex: i32): bool {
    return this.flags[vertex] === Flag.Frozen;
  }

  hasMoved(vertex: i32): bool {
    return this.flags[vertex] === Flag.Moved;
  }

  noteMove(vertex: i32): void {
    this.flags[vertex] = u8(Flag.Moved);
  }

  noteChange(tet: i32): void {
    const corners = this.corners;
    const changedAt = this.changedAt;
    const time = this.time;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) changedAt[corners[corner]] = time;
  }

  noteBorn(): void {
    for (let i = 0; i < this.born.length; i++) this.noteChange(this.born.data[i]);
  }

  override replace(): void {
    super.replace();
    this.noteBorn();
  }

  @inline
  isBad(tet: i32, threshold: f64): bool {
    return this.isAlive(tet) && this.qualityOf(tet) < threshold;
  }

  hasChangedSince(tet: i32, time: i32): bool {
    const corners = this.corners;
    const changedAt = this.changedAt;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      if (changedAt[corners[corner]] >= time) return true;
    }
    return false;
  }
}
