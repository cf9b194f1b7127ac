import { emptyBox } from '../../geometry/box.js';
import { Hit, newHits } from '../domain.js';
import { RootFinder } from '../function/root-finder.js';
import type { BoxTree } from '../../spatial/box-tree.js';
import type { SurfaceDomain } from '../surface/surface-domain.js';
import type { WindingField } from './winding-field.js';
import { copySegment, setSegment } from '../../geometry/segment.js';

const MAX_PROBES = 16;

/** Walks along a segment, and notes where it enters or leaves the solid. */
export class WindingWalk {
  /** x, y, z of the start, then of the end. */
  private readonly ends = new Float64Array(6);
  /** The same for the part that lies ahead. */
  private readonly rest = new Float64Array(6);
  private readonly roots: RootFinder;
  private readonly met = newHits();
  private readonly box = emptyBox();
  /** x, y, z and the field's value where the walk stands, and where it stood before. */
  private readonly here = new Float64Array(4);
  private readonly before = new Float64Array(4);
  /** How far it has come, from 0 to 1. */
  private fraction = 0.5;
  private count = 0;

  constructor(
    private readonly field: WindingField,
    private readonly triangles: SurfaceDomain,
    private readonly unsure: BoxTree,
    private readonly precision: number,
  ) {
    this.roots = new RootFinder((x, y, z) => field.valueAt(x, y, z));
  }

  /** As `Domain.crossings`. */
  crossings(e: Float64Array, step: number, hits: Float64Array): number {
    const { met, here, rest } = this;
    copySegment(e, this.ends);
    const length = Math.sqrt((e[3] - e[0]) ** 2 + (e[4] - e[1]) ** 2 + (e[5] - e[2]) ** 2);
    const margin = this.precision / length;
    const stride = this.mayCrossHole() ? Math.max(step / length, 1 / MAX_PROBES) : Infinity;
    this.count = 0;
    this.moveTo(0);
    let found = Hit.MaxCount;
    // A full list of triangles may have left some out, so the search resumes after it.
    while (found === Hit.MaxCount && this.fraction < 1) {
      setSegment(rest, here[0], here[1], here[2], e[3], e[4], e[5]);
      found = this.triangles.crossings(rest, step, met);
      const start = this.fraction;
      for (let i = 0; i < found; i++) {
        const first = i;
        while (i + 1 < found && this.fractionOf(i + 1) < this.fractionOf(i) + 2 * margin) i++;
        this.glideTo(this.fractionOf(first) - margin, stride, hits);
        const beyond = Math.max(this.fractionOf(i), start) + margin;
        if (this.moveTo(Math.min(beyond, 1))) this.noteTriangle(first, hits);
      }
      if (!(this.fraction > start)) break;
    }
    this.glideTo(1, stride, hits);
    return this.count;
  }

  private mayCrossHole(): boolean {
    const { ends, box } = this;
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(ends[axis], ends[axis + 3]);
      box[axis + 3] = Math.max(ends[axis], ends[axis + 3]);
    }
    return this.unsure.anyInBox(box);
  }

  private fractionOf(index: number): number {
    const { ends, met } = this;
    let along = 0;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const change = ends[axis + 3] - ends[axis];
      along += change * (met[Hit.Stride * index + axis] - ends[axis]);
      squared += change * change;
    }
    return along / squared;
  }

  /** Covers a stretch without triangles, where the boundary can only be a hole's half level. */
  private glideTo(target: number, stride: number, hits: Float64Array): void {
    const { roots, here, before } = this;
    while (this.fraction < target) {
      if (!this.moveTo(Math.min(this.fraction + stride, target))) continue;
      if (this.count === Hit.MaxCount) continue;
      roots.bracket.set(before, 0);
      roots.bracket.set(here, 4);
      roots.solve(hits, Hit.Stride * this.count++);
    }
  }

  private noteTriangle(index: number, hits: Float64Array): void {
    if (this.count === Hit.MaxCount) return;
    const at = Hit.Stride * this.count++;
    for (let i = 0; i < Hit.Stride; i++) hits[at + i] = this.met[Hit.Stride * index + i];
  }

  /** True if that changes the region. */
  private moveTo(fraction: number): boolean {
    const { ends, here, before } = this;
    for (let i = 0; i < 4; i++) before[i] = here[i];
    for (let i = 0; i < 3; i++) {
      here[i] = fraction === 1 ? ends[i + 3] : ends[i] + fraction * (ends[i + 3] - ends[i]);
    }
    here[3] = this.field.valueAt(here[0], here[1], here[2]);
    this.fraction = fraction;
    return here[3] < 0 !== before[3] < 0;
  }
}
