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
  /** Searches ask about one cell many times over, so its rivals and their weights are kept. */
  private cell = -1;
  private rivalCount = 0;
  private readonly cornerWeights = new Float64Array(8 * 8);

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
    if (count === 2 && scores[0] !== scores[1]) return rivals[+(scores[1] > scores[0])];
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
    if (count === 2 && scores[0] !== scores[1] && (label === rivals[0] || label === rivals[1])) {
      const tilt = (scores[1] - scores[0]) / (scores[1] + scores[0]);
      return label === rivals[0] ? tilt : -tilt;
    }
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
    const { counts, place } = this;
    const i = place[0];
    const j = place[1];
    const k = place[2];
    const isWithin =
      i > 0 && j > 0 && k > 0 && i < counts[0] - 1 && j < counts[1] - 1 && k < counts[2] - 1;
    // The first cell lies in the padding, and so stands for all that is outside.
    const cell = isWithin ? ((k | 0) * counts[1] + (j | 0)) * counts[0] + (i | 0) : 0;
    if (cell !== this.cell) this.enter(cell);
    if (this.rivalCount > 1) this.interpolate();
    return this.rivalCount;
  }

  private enter(cell: number): void {
    const { labels, weights, rivals, cornerOffsets, cornerWeights } = this;
    this.cell = cell;
    this.rivalCount = 1;
    const first = (rivals[0] = labels[cell]);
    let same = 1;
    while (same < 8 && labels[cell + cornerOffsets[same]] === first) same++;
    if (same === 8) return;
    let count = 0;
    for (let n = 0; n < 8; n++) {
      const voxel = cell + cornerOffsets[n];
      let slot = 0;
      while (slot < count && rivals[slot] !== labels[voxel]) slot++;
      if (slot === count) {
        rivals[count++] = labels[voxel];
        for (let at = 8 * slot; at < 8 * count; at++) cornerWeights[at] = 0;
      }
      cornerWeights[8 * slot + n] = weights[voxel];
    }
    this.rivalCount = count;
  }

  private interpolate(): void {
    const { place, scores, cornerWeights: c } = this;
    const u = place[0] - (place[0] | 0);
    const v = place[1] - (place[1] | 0);
    const w = place[2] - (place[2] | 0);
    for (let slot = 0, at = 0; slot < this.rivalCount; slot++, at += 8) {
      const low =
        (c[at] * (1 - u) + c[at + 1] * u) * (1 - v) + (c[at + 2] * (1 - u) + c[at + 3] * u) * v;
      const high =
        (c[at + 4] * (1 - u) + c[at + 5] * u) * (1 - v) + (c[at + 6] * (1 - u) + c[at + 7] * u) * v;
      scores[slot] = low * (1 - w) + high * w;
    }
  }
}
