import { FloatList, IntList } from '../../base/arrays.js';
import { NearestPoint } from '../../geometry/triangle.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { Bvh } from '../../spatial/bvh.js';
import type { TriangleSurface } from '../surface.js';
import type { EditableSurface } from './editable-surface.js';

/** Segments and points of the input that the surface must stay near. */
export interface Samples {
  /** Both ends of each. */
  ends: FloatList;
  /** A triangle that each lies on. */
  owners: Int32Array;
  /** The label that a triangle must have to answer for each, or -1 for any. */
  labels: IntList;
}

/** In reaches: a piece this short is near enough if each end is near some triangle. */
const SHORTEST_PIECE = 0.1;

/**
 * Holds a changing surface near the input, both ways. Each triangle answers for some pieces of the
 * input's edges (Klein and others, 1996), and its own points are looked up in the input. The
 * distance to a triangle is convex, so a piece is near it wherever both its ends are.
 */
export class Envelope {
  private readonly onInput: NearestPoint;
  private readonly onSurface: NearestPoint;
  /** The squared distance from each sample to its owner. */
  private readonly errors = new FloatList();
  /** A list of samples for each triangle, counted from 1 so that untouched memory is empty. */
  private readonly first: Int32Array;
  private readonly next = new IntList();
  /** For each piece of the last handover: its sample and heir, and where it ends and its error. */
  private readonly pieces = new IntList();
  private readonly measures = new FloatList();
  /** The ends of the pieces of one sample that still want an heir, the nearest last. */
  private readonly stops = new Float64Array(64);
  private readonly whole = new Float64Array(6);
  private readonly halves = new IntList();
  /** The input triangle that last answered for a point near each vertex, counted from 1. */
  private readonly hints: Int32Array;

  constructor(
    private readonly surface: EditableSurface,
    private readonly labels: Int32Array,
    private readonly samples: Samples,
    input: TriangleSurface,
    private readonly inputTree: Bvh,
  ) {
    this.onInput = new NearestPoint(input.vertices, input.triangles);
    this.onSurface = new NearestPoint(surface.vertices, surface.triangles);
    this.first = new Int32Array(surface.trialTriangle);
    this.hints = new Int32Array(surface.trialVertex + 1);
    samples.owners.forEach((owner, sample) => {
      this.errors.push(0);
      this.next.push(-1);
      this.attach(sample, owner);
    });
  }

  /**
   * Whether each sample of the `former` triangles is within reach of the trial triangles, or no
   * farther than it was. The first `heirs` of the former are their parents.
   */
  canHandOver(former: IntList, heirs: number, reach: number): boolean {
    const next = this.next.data;
    this.pieces.length = this.measures.length = 0;
    // The triangles that go are the likeliest to fail.
    for (let i = former.length - 1; i >= 0; i--) {
      for (let sample = this.first[former.data[i]] - 1; sample >= 0; sample = next[sample]) {
        if (!this.cover(sample, i < heirs ? i : 0, heirs, reach)) return false;
      }
    }
    return true;
  }

  /** Cuts a sample into pieces that each lie near one heir, trying the given heir first. */
  private cover(sample: number, heir: number, heirs: number, reach: number): boolean {
    const { stops, onSurface } = this;
    const ends = this.samples.ends.data;
    const limit = Math.max(reach * reach, 1.000001 * this.errors.data[sample]);
    const squaredLength = distanceSquaredAt(ends, 6 * sample, 6 * sample + 3);
    let from = 0;
    stops[0] = 1;
    for (let top = 1; top > 0;) {
      const to = stops[top - 1];
      const isShort = (to - from) ** 2 * squaredLength <= SHORTEST_PIECE ** 2 * limit;
      let isStartNear = false;
      let error = -1;
      for (let tried = 0; tried < heirs; tried++, heir = heir + 1 === heirs ? 0 : heir + 1) {
        if (!this.isNear(sample, from, heir, limit)) continue;
        isStartNear = true;
        const atStart = onSurface.squaredDistance;
        if (!isShort && !this.isNear(sample, to, heir, limit)) continue;
        error = Math.max(atStart, onSurface.squaredDistance);
        break;
      }
      if (error >= 0) {
        this.pieces.push2(sample, heir);
        this.measures.push(to);
        this.measures.push(error);
        from = stops[--top];
      } else if (isStartNear && top < stops.length && this.isNearAny(sample, to, heirs, limit)) {
        stops[top++] = (from + to) / 2;
      } else {
        return false;
      }
    }
    return true;
  }

  private isNearAny(sample: number, share: number, heirs: number, limit: number): boolean {
    for (let heir = 0; heir < heirs; heir++) {
      if (this.isNear(sample, share, heir, limit)) return true;
    }
    return false;
  }

  private isNear(sample: number, share: number, heir: number, limit: number): boolean {
    const { onSurface, surface } = this;
    const t = surface.trialTriangle + heir;
    const wanted = this.samples.labels.data[sample];
    if (wanted >= 0 && wanted !== this.labels[surface.sources[t]]) return false;
    const ends = this.samples.ends.data;
    const at = 6 * sample;
    onSurface.x = ends[at] + share * (ends[at + 3] - ends[at]);
    onSurface.y = ends[at + 1] + share * (ends[at + 4] - ends[at + 1]);
    onSurface.z = ends[at + 2] + share * (ends[at + 5] - ends[at + 2]);
    onSurface.squaredDistance = limit;
    onSurface.triangle = -1;
    onSurface.offer(t);
    return onSurface.triangle >= 0;
  }

  /** Does what `canHandOver` last found possible. */
  handOver(former: IntList): void {
    const { pieces, measures, whole } = this;
    for (let i = 0; i < former.length; i++) this.first[former.data[i]] = 0;
    for (let at = 0, from = 0; at < pieces.length; at += 2) {
      const parent = pieces.data[at];
      const to = measures.data[at];
      const sample = from === 0 ? parent : this.addSample(parent);
      const ends = this.samples.ends.data;
      for (let i = 0; i < 6 && from === 0; i++) whole[i] = ends[6 * parent + i];
      for (let axis = 0; axis < 3 && to - from < 1; axis++) {
        ends[6 * sample + axis] = whole[axis] + from * (whole[axis + 3] - whole[axis]);
        ends[6 * sample + 3 + axis] = whole[axis] + to * (whole[axis + 3] - whole[axis]);
      }
      this.errors.data[sample] = measures.data[at + 1];
      this.attach(sample, former.data[pieces.data[at + 1]]);
      from = to < 1 ? to : 0;
    }
  }

  private addSample(like: number): number {
    const { ends, labels } = this.samples;
    for (let i = 0; i < 6; i++) ends.push(0);
    labels.push(labels.data[like]);
    this.errors.push(0);
    this.next.push(-1);
    return labels.length - 1;
  }

  /** Shares out the samples of a triangle that has been halved. */
  noteSplit(t: number, half: number, reach: number): void {
    const { halves } = this;
    const { triangles, sources, trialTriangle } = this.surface;
    if (this.first[t] === 0) return;
    halves.length = 0;
    halves.push2(t, half);
    for (let i = 0; i < 2; i++) {
      triangles.copyWithin(3 * (trialTriangle + i), 3 * halves.data[i], 3 * halves.data[i] + 3);
      sources[trialTriangle + i] = sources[t];
    }
    // The halves cover the whole, so only a piece that was let pass for being short can fail.
    if (this.canHandOver(halves, 2, reach) || this.canHandOver(halves, 2, 2 * reach)) {
      this.handOver(halves);
    }
  }

  private attach(sample: number, t: number): void {
    this.next.data[sample] = this.first[t] - 1;
    this.first[t] = sample + 1;
  }

  /** Whether the point at a share of the way from one vertex to another is near the input. */
  holds(from: number, to: number, share: number, reach: number): boolean {
    const { onInput, hints } = this;
    const p = this.surface.vertices;
    const a = 3 * from;
    const b = 3 * to;
    const latest = onInput.triangle;
    onInput.start(
      p[a] + share * (p[b] - p[a]),
      p[a + 1] + share * (p[b + 1] - p[a + 1]),
      p[a + 2] + share * (p[b + 2] - p[a + 2]),
      reach,
    );
    if (latest >= 0) onInput.offer(latest);
    if (onInput.triangle < 0 && hints[to] > 0) onInput.offer(hints[to] - 1);
    if (onInput.triangle < 0 && !this.inputTree.anyWithin(onInput)) return false;
    hints[to] = onInput.triangle + 1;
    return true;
  }
}
