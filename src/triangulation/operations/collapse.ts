import { kernel } from '../../kernel/instance.js';
import type { Ints } from '../../kernel/kernel-list.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

/**
 * The worst quality that would be left if the vertex whose `star` is given were merged into a
 * neighbour. It stops at the first that does not exceed `threshold`.
 */
export function rateCollapse(
  mesh: ConstrainedMesh,
  star: Ints,
  onto: number,
  threshold: number,
): number {
  return kernel.rateCollapse(mesh.address, mesh.pass(star), onto, threshold);
}

/** The caller has seen to it that the edge lies on every constrained face that the vertex does. */
export function collapse(mesh: ConstrainedMesh, star: Ints, onto: number): boolean {
  return kernel.collapse(mesh.address, mesh.pass(star), onto) !== 0;
}
