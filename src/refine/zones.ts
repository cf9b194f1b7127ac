import { grown, holds, overlaps, type Box } from '../geometry/box.js';
import { clearOfCentres } from './lattice.js';
import { LARGEST_WEIGHT, type RefineSettings } from './settings.js';

/**
 * The nested boxes of one refinement job, for balls of radius at most λ.
 *
 *     leaf ── 0.75 λ ──► write ── λ ──► emit ── λ ──► read
 *
 * Points are added only in `write`. A tet that they make or destroy then has its centre in `emit`,
 * and its ball in `read`, where every sample is loaded. So the job knows the true Delaunay tets of
 * `emit`, and they replace whatever an earlier job found there.
 */
export interface Zones {
  radius: number;
  /** The largest weight of a sample, which lets it reach a ball from farther off. */
  weight: number;
  write: Box;
  emit: Box;
  read: Box;
}

export function zonesAround(leaf: Box, radius: number, { lattice, balls }: RefineSettings): Zones {
  const weight = balls ? LARGEST_WEIGHT * radius * radius : 0;
  const write = grown(leaf, 0.75 * radius);
  const emit = clearOfCentres(lattice, grown(write, 1.001 * radius));
  return {
    radius,
    weight,
    write,
    emit,
    read: grown(emit, 1.001 * Math.sqrt(radius * radius + weight)),
  };
}

/** A box, less other boxes that lie along its sides. */
export class Territory {
  /** Holds most of the territory, and none of the other boxes. */
  readonly inner: Box;
  private latest = 0;

  constructor(
    readonly box: Box,
    private readonly without: Box[],
  ) {
    const inner = [...box] as Box;
    for (const other of without) {
      if (!overlaps(inner, other)) continue;
      const cuts = inner.map((end, i) => (i < 3 ? other[i + 3] - end : end - other[i - 3]));
      const side = cuts.indexOf(Math.min(...cuts));
      inner[side] = other[(side + 3) % 6];
    }
    this.inner = inner;
  }

  holds(x: number, y: number, z: number): boolean {
    if (holds(this.inner, x, y, z)) return true;
    if (!holds(this.box, x, y, z)) return false;
    // Queries come in runs that are close together.
    const { without } = this;
    if (holds(without[this.latest], x, y, z)) return false;
    for (let i = 0; i < without.length; i++) {
      if (!holds(without[i], x, y, z)) continue;
      this.latest = i;
      return false;
    }
    return true;
  }
}
