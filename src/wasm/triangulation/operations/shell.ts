import { Constraint, Index } from '../../../triangulation/codes';
import { Kind } from '../../../triangulation/vertex-kind';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';

/** The tets round an edge ab. The i-th is (a, b, ring[i], ring[i + 1]), and is positive. */
export class Shell {
  a: i32 = 0;
  b: i32 = 0;
  readonly tets: IntList = new IntList();
  /** One longer than `tets`: in a closed shell, the last vertex repeats the first. */
  readonly ring: IntList = new IntList();
  /** For each constrained face at the edge: its third vertex's place in the ring, and its tag. */
  readonly constraints: IntList = new IntList();
  isClosed: bool = false;

  constructor(private readonly mesh: ConstrainedMesh) {}

  /** False if the edge must stay as it is. A shell with constrained faces starts at one. */
  gather(tet: i32, a: i32, b: i32): bool {
    const mesh = this.mesh;
    const constraints = this.constraints;
    this.a = a;
    this.b = b;
    this.walk(tet);
    if (constraints.length === 0) return this.isClosed;
    // Turning from b to a runs the other way round, to the constrained face before this tet.
    let face = this.leadingCorner(tet, b, a);
    while (mesh.constraints[face] === Constraint.None)
      face = this.leadingCorner(mesh.neighbours[face] >> 2, b, a);
    while (mesh.neighbours[face] !== Index.None && !this.isClosed) {
      face = this.leadingCorner(mesh.neighbours[face] >> 2, b, a);
    }
    this.walk(face >> 2);
    if (!this.isClosed) constraints.push2(0, mesh.constraints[face]);
    else constraints.data[constraints.length - 2] = 0;
    const isJunction = mesh.kinds[a] === Kind.Junction && mesh.kinds[b] === Kind.Junction;
    return !isJunction && !this.isFrozen;
  }

  /** Whether the edge lies on the block's rim. */
  get isFrozen(): bool {
    const data = this.constraints.data;
    const length = this.constraints.length;
    for (let at = 1; at < length; at += 2) {
      if (data[at] === Constraint.Frozen) return true;
    }
    return false;
  }

  /** The patch that the edge lies within, or `Constraint.None` for a crease or an inner edge. */
  get patch(): i32 {
    const data = this.constraints.data;
    const length = this.constraints.length;
    return length === 4 && data[1] === data[3] ? data[1] : Constraint.None;
  }

  /** Keeps `count` tets of a closed, unconstrained shell, centred on a vertex of the ring. */
  narrow(count: i32, centre: i32): void {
    const tets = this.tets;
    const ring = this.ring;
    const total = tets.length;
    const start = (max(0, ring.indexOf(centre)) + total - (count >> 1)) % total;
    ring.length = total;
    for (let i = 0; i <= count; i++) {
      tets.push(tets.data[i]);
      ring.push(ring.data[i]);
    }
    tets.data.copyWithin(0, start, start + count);
    ring.data.copyWithin(0, start, start + count + 1);
    tets.length = count;
    ring.length = count + 1;
    this.isClosed = false;
  }

  worstQuality(): f64 {
    let worst: f64 = 1;
    for (let i = 0; i < this.tets.length; i++) {
      const quality = this.mesh.qualityOf(this.tets.data[i]);
      if (quality < worst) worst = quality;
    }
    return worst;
  }

  /** Lists tets from `start` until the shell closes or ends. */
  private walk(start: i32): void {
    const mesh = this.mesh;
    const tets = this.tets;
    const ring = this.ring;
    const constraints = this.constraints;
    const a = this.a;
    const b = this.b;
    const corners = mesh.corners;
    const neighbours = mesh.neighbours;
    tets.length = 0;
    ring.length = 0;
    constraints.length = 0;
    let face = this.leadingCorner(start, a, b);
    ring.push(corners[face]);
    ring.push(corners[face ^ mesh.cornerAt(start, a) ^ mesh.cornerAt(start, b)]);
    while (true) {
      tets.push(face >> 2);
      if (mesh.constraints[face] !== Constraint.None)
        constraints.push2(tets.length, mesh.constraints[face]);
      const entry = neighbours[face];
      this.isClosed = entry >> 2 === start;
      if (entry === Index.None || this.isClosed) return;
      face = mesh.cornerAt(entry >> 2, ring.data[ring.length - 1]);
      ring.push(corners[entry]);
    }
  }

  /** The corner p of the tet (from, to, p, q). The face opposite it leads on round the edge. */
  private leadingCorner(tet: i32, from: i32, to: i32): i32 {
    const first = this.mesh.cornerAt(tet, from);
    return first ^ (((first ^ this.mesh.cornerAt(tet, to)) % 3) + 1);
  }
}
