import type { MeshSource, PeriodicLink } from '../../triangulation/mesh-source.js';

/** A link of the `$Periodic` section: the high side's surface follows the low side's. */
interface MshLink {
  /** The dimension, the surface's tag, and its master's. */
  entities: number[];
  /** From the master, as a 4 × 4 matrix by rows. */
  transform: number[];
  /** Each node's tag, and then its master's. */
  tags: Int32Array;
}

/** Of the sides that the solid reaches. */
export function mshLinksOf({ periodic = [] }: MeshSource): MshLink[] {
  return periodic.filter(({ markers }) => markers[0] !== undefined).map(toMshLink);
}

function toMshLink({ axis, period, low, high, markers }: PeriodicLink): MshLink {
  const identity = Array.from({ length: 16 }, (_, i) => +(i % 5 === 0));
  return {
    entities: [2, markers[1]!, markers[0]!],
    transform: identity.with(4 * axis + 3, period),
    tags: new Int32Array(2 * low.length).map((_, i) => (i % 2 ? low : high)[i >> 1] + 1),
  };
}
