import { IntList } from '../../base/arrays.js';
import { Index } from '../tet-mesh.js';
import { Kind } from '../vertex-kind.js';
import { Constraint, type ConstrainedMesh } from '../constrained-mesh.js';

/** The tets round an edge ab. The i-th is (a, b, ring[i], ring[i + 1]), and is positive. */
export class Shell {
  a = 0;
  b = 0;
  readonly tets = new IntList();
  /** One longer than `tets`: in a closed shell, the last vertex repeats the first. */
  readonly ring = new IntList();
  /** For each constrained face at the edge: its third vertex's place in the ring, and its tag. */
  readonly constraints = new IntList();
  isClosed = false;

  constructor(private readonly mesh: ConstrainedMesh) {}

  /** False if the edge must stay as it is. A shell with constrained faces starts at one. */
  gather(tet: number, a: number, b: number): boolean {
    const { mesh, constraints } = this;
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
  get isFrozen(): boolean {
    const { data, length } = this.constraints;
    for (let at = 1; at < length; at += 2) {
      if (data[at] === Constraint.Frozen) return true;
    }
    return false;
  }

  /** The patch that the edge lies within, or `Constraint.None` for a crease or an inner edge. */
  get patch(): number {
    const { data, length } = this.constraints;
    return length === 4 && data[1] === data[3] ? data[1] : Constraint.None;
  }

  /** The kind of a point that splits the edge, which must lie on a constrained face. */
  get splitKind(): Kind {
    return this.patch === Constraint.None ? Kind.Crease : Kind.Surface;
  }

  /** Keeps `count` tets of a closed, unconstrained shell, centred on a vertex of the ring. */
  narrow(count: number, centre: number): void {
    const { tets, ring } = this;
    const total = tets.length;
    const start = (Math.max(0, ring.indexOf(centre)) + total - (count >> 1)) % total;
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

  worstQuality(): number {
    let worst = 1;
    for (let i = 0; i < this.tets.length; i++) {
      const quality = this.mesh.qualityOf(this.tets.data[i]);
      if (quality < worst) worst = quality;
    }
    return worst;
  }

  /** Lists tets from `start` until the shell closes or ends. */
  private walk(start: number): void {
    const { mesh, tets, ring, constraints, a, b } = this;
    const { corners, neighbours } = mesh;
    tets.length = ring.length = constraints.length = 0;
    let face = this.leadingCorner(start, a, b);
    ring.push(corners[face]);
    ring.push(corners[face ^ mesh.cornerAt(start, a) ^ mesh.cornerAt(start, b)]);
    for (;;) {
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
  private leadingCorner(tet: number, from: number, to: number): number {
    const first = this.mesh.cornerAt(tet, from);
    return first ^ (((first ^ this.mesh.cornerAt(tet, to)) % 3) + 1);
  }
}
