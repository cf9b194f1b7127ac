import type { ImageDomainData } from './image-data.js';

/**
 * The label at any point: the one with the most weight, interpolated trilinearly between the eight
 * voxel centres round it. The outside must outweigh all labels together, or it would cut a groove
 * wherever two of them meet it.
 */
export class LabelField {
  /** The point last located, in the grid's indices. */
  readonly place = new Float64Array(3);
  private readonly labels: Uint8Array | Uint16Array;
  private readonly weights: Uint8Array | Float32Array;
  private readonly toGrid: Float64Array;
  private readonly counts: Int32Array;
  private readonly cornerOffsets: Int32Array;
  /** The labels of the cell last scored, and their scores. */
  private readonly rivals = new Int32Array(8);
  private readonly scores = new Float64Array(8);

  constructor({ labels, weights, toGrid, counts }: ImageDomainData) {
    this.labels = labels;
    this.weights = weights;
    this.toGrid = Float64Array.from(toGrid);
    this.counts = Int32Array.from(counts);
    this.cornerOffsets = new Int32Array(8).map(
      (_, n) => (n & 1) + counts[0] * (((n >> 1) & 1) + counts[1] * (n >> 2)),
    );
  }

  locate(x: number, y: number, z: number): void {
    const { toGrid: m, place } = this;
    place[0] = m[0] * x + m[3] * y + m[6] * z + m[9];
    place[1] = m[1] * x + m[4] * y + m[7] * z + m[10];
    place[2] = m[2] * x + m[5] * y + m[8] * z + m[11];
  }

  /** Of the point last located. */
  label(): number {
    const { rivals, scores } = this;
    const count = this.score();
    if (count === 1) return rivals[0];
    if (this.outsideLead(count) > 0) return 0;
    let best = -1;
    for (let n = 0; n < count; n++) {
      if (rivals[n] > 0 && (best < 0 || scores[n] > scores[best])) best = n;
    }
    return rivals[best];
  }

  /** From -1 well within the label, through 0 on its surface, to 1 well outside. */
  depthIn(label: number): number {
    const { rivals, scores } = this;
    const count = this.score();
    if (count === 1) return rivals[0] === label ? -1 : 1;
    const lead = this.outsideLead(count);
    if (label === 0) return -lead;
    let own = 0;
    let rival = 0;
    for (let n = 0; n < count; n++) {
      if (rivals[n] === label) own = scores[n];
      else if (rivals[n] > 0 && scores[n] > rival) rival = scores[n];
    }
    // A tie counts as within, so that the winner of `label` always has a negative depth.
    return Math.max(lead, rival > 0 ? (rival - own) / (rival + own) : -1) || -Number.MIN_VALUE;
  }

  /** The outside's share of all the weight, less the labels' share. */
  private outsideLead(count: number): number {
    const { rivals, scores } = this;
    let outside = 0;
    let inside = 0;
    for (let n = 0; n < count; n++) {
      if (rivals[n] === 0) outside = scores[n];
      else inside += scores[n];
    }
    return (outside - inside) / (outside + inside);
  }

  /** Returns the number of rivals. A single one gets no score. */
  private score(): number {
    const { labels, counts, place, rivals, cornerOffsets } = this;
    const i = place[0];
    const j = place[1];
    const k = place[2];
    rivals[0] = 0;
    if (!(i > 0 && j > 0 && k > 0 && i < counts[0] - 1 && j < counts[1] - 1 && k < counts[2] - 1)) {
      return 1;
    }
    const cell = ((k | 0) * counts[1] + (j | 0)) * counts[0] + (i | 0);
    const first = (rivals[0] = labels[cell]);
    for (let n = 1; n < 8; n++) {
      if (labels[cell + cornerOffsets[n]] !== first) return this.scoreMixed(cell);
    }
    return 1;
  }

  private scoreMixed(cell: number): number {
    const { labels, weights, place, rivals, scores, cornerOffsets } = this;
    const u = place[0] - (place[0] | 0);
    const v = place[1] - (place[1] | 0);
    const w = place[2] - (place[2] | 0);
    let count = 0;
    for (let n = 0; n < 8; n++) {
      const voxel = cell + cornerOffsets[n];
      let slot = 0;
      while (slot < count && rivals[slot] !== labels[voxel]) slot++;
      if (slot === count) {
        rivals[count] = labels[voxel];
        scores[count++] = 0;
      }
      scores[slot] +=
        weights[voxel] * (n & 1 ? u : 1 - u) * (n & 2 ? v : 1 - v) * (n & 4 ? w : 1 - w);
    }
    return count;
  }
}
