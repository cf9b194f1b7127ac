import { kernel } from '../../kernel/instance.js';
import { KernelList } from '../../kernel/kernel-list.js';
import { Constraint } from '../codes.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';
import { Kind } from '../vertex-kind.js';

/** The tets round an edge. */
export class Shell {
  readonly address: number;
  /** For each constrained face at the edge: its third vertex's place in the ring, and its tag. */
  readonly constraints: KernelList;

  constructor(mesh: ConstrainedMesh) {
    this.address = kernel.newShell(mesh.address);
    this.constraints = new KernelList(kernel.shellConstraints(this.address));
  }

  /** False if the edge must stay as it is. */
  gather(tet: number, a: number, b: number): boolean {
    return kernel.gatherShell(this.address, tet, a, b) !== 0;
  }

  /** Whether the edge lies on the block's rim. */
  get isFrozen(): boolean {
    return kernel.isShellFrozen(this.address) !== 0;
  }

  /** The patch that the edge lies within, or `Constraint.None` for a crease or an inner edge. */
  get patch(): number {
    return kernel.shellPatch(this.address);
  }

  /** The kind of a point that splits the edge, which must lie on a constrained face. */
  get splitKind(): Kind {
    return this.patch === Constraint.None ? Kind.Crease : Kind.Surface;
  }
}
