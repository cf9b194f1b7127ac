import { kernel } from '../../kernel/instance.js';
import { KernelList } from '../../kernel/kernel-list.js';
import { Freedom } from '../codes.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

export { Freedom };

/** The star of one vertex, and the constrained faces in it. */
export class ConstraintFan {
  /** The vertex's corner in each of its tets. */
  readonly star: KernelList;
  /** For each such face: its two other vertices, in order from outside, and its patch. */
  readonly constraints: KernelList;
  /** The neighbours along creases: the edges that do not lie within one patch. */
  readonly creaseEnds: KernelList;
  private readonly address: number;

  constructor(mesh: ConstrainedMesh) {
    this.address = kernel.newConstraintFan(mesh.address);
    this.star = new KernelList(kernel.fanStar(this.address));
    this.constraints = new KernelList(kernel.fanConstraints(this.address));
    this.creaseEnds = new KernelList(kernel.fanCreaseEnds(this.address));
  }

  gather(vertex: number): Freedom {
    return kernel.gatherFan(this.address, vertex);
  }

  /** Fills `constraints` from `star`. False if the star has a frozen face. */
  listConstraints(): boolean {
    return kernel.listFanConstraints(this.address) !== 0;
  }
}
