import { GaveUp } from '../../base/gave-up.js';
import { boxOfPoints, type Box } from '../../geometry/box.js';
import { Bvh, buildBvh, type BvhData } from '../../spatial/bvh.js';
import { returnToSides } from '../box-sides.js';
import type { Complex } from '../cut/label.js';
import { orientedComplex } from '../cut/sides.js';
import { deviation } from '../deviation.js';
import { linked } from '../edge-rings.js';
import { findIntersections } from '../intersections.js';
import { findPatches } from '../patches.js';
import { separateWedges } from '../repair/separate.js';
import { Flag } from '../repair/soup.js';
import { findShells } from '../shells.js';
import type { TriangleSurface } from '../surface.js';
import { clearNearMisses } from './clearance.js';
import { dissolve, findPleats } from './dissolve.js';
import type { Scales } from './referee.js';
import { reinIn, type Reference } from './rein-in.js';
import { reshapeSurface } from './reshape.js';
import { findThinPanels } from './thin-panels.js';

/** In tolerances: how far wedges that touch are drawn back. */
const SEPARATION = 0.3;
/** A cautious run aims at this share of the tolerance. */
const CAUTION = 0.7;
const DISSOLVING_ROUNDS = 2;

export interface ReshapeJob extends Scales {
  /** Valid. Its triangles may face either way. */
  surface: TriangleSurface;
  bvh: BvhData;
  regionMasks?: Uint16Array;
  markerOf: Int32Array;
  /** What the tolerance is measured against, if not the surface. */
  reference?: TriangleSurface;
  /** Whether its topology is mending's reading, which may change within the tolerance. */
  isMended: boolean;
  featureAngle: number;
  /** The box round a body, whose sides must stay flat. */
  box?: Box;
  /** For a second run, after the first has strayed or crossed itself. */
  isCautious: boolean;
}

/** A complex whose triangles each descend from one of the job's. */
interface Descended extends Complex {
  sources: Int32Array;
}

export interface ReshapeResult extends Descended {
  /** The farthest that it was found from the reference, or a valid file from it. */
  error: number;
}

/** Reshapes a valid surface, and checks the result. */
export function reshapeAndCheck(job: ReshapeJob): ReshapeResult {
  const { tolerance, isMended, isCautious } = job;
  const reshaper = new Reshaper(job);
  if (isMended) reshaper.dissolve(findPleats(reshaper.current, tolerance));
  let stuck = reshaper.reshape();
  for (let round = 0; isMended && round < DISSOLVING_ROUNDS; round++) {
    const pending = reshaper.dissolve(stuck);
    if (!pending) break;
    stuck = reshaper.reshape(pending);
  }

  for (let round = 0; ; round++) {
    const { current, reference } = reshaper;
    if (isMended) clearNearMisses(current, tolerance);
    const error = reinIn(current, reference, tolerance);
    if (job.box) returnToSides(current, job.surface, job.box);
    const count = current.sources.length;
    const { pairs } = findIntersections(current, buildBvh(current), 0, count, count);
    if (pairs.length === 0) {
      if (isCautious || error <= tolerance || reshaper.wasFar()) return { ...current, error };
      throw new GaveUp('The reshaped surface strays beyond the tolerance');
    }
    const pending = isMended && round < DISSOLVING_ROUNDS && reshaper.dissolve([...pairs]);
    if (!pending) throw new GaveUp('The reshaped surface crosses itself');
    reshaper.reshape(pending);
  }
}

class Reshaper {
  current: Descended;
  readonly reference: Reference;
  /** The tree of the job's surface serves until that has changed. */
  private tree: BvhData | undefined;

  constructor(private readonly job: ReshapeJob) {
    const { surface, bvh, regionMasks, markerOf, reference } = job;
    const given = linked(surface);
    const shelled = { ...given, ...findShells(given), bounds: boxOfPoints(given.vertices) };
    const complex = orientedComplex({ ...shelled, regionMasks }, bvh);
    this.current = { ...complex, sources: markerOf.map((_, t) => t) };
    this.tree = bvh;
    // Some of a faulty file's triangles are rightly gone.
    this.reference = reference
      ? { surface: reference, tree: new Bvh(reference), isCovered: false }
      : { surface, tree: new Bvh(surface, bvh), isCovered: true };
  }

  /** Starts at the flagged vertices, or at all. Returns the narrow triangles that are left. */
  reshape(pending?: Uint8Array): number[] {
    const { markerOf, isCautious, tolerance, size } = this.job;
    const separated = separateWedges(this.current, SEPARATION * tolerance);
    if (separated) this.descend(separated, separated.tags);
    const surface = this.current;
    const { sides, sources } = surface;
    const pairs = numbered(sources.length, (t) => sides[2 * t] * 0x10000 + sides[2 * t + 1]);
    const classes = numbered(sources.length, (t) => markerOf[sources[t]] * pairs.length + pairs[t]);
    const result = reshapeSurface({
      ...this.job,
      surface,
      labels: findPatches(linked(surface), 180, 0, classes).patchOf,
      sides: pairs.map((pair, t) => (isCautious || sides[2 * t] === sides[2 * t + 1] ? -1 : pair)),
      isOnPanel: findThinPanels(surface, new Bvh(surface, this.tree), size),
      pending,
      reference: this.reference.surface,
      referenceTree: this.reference.tree,
      tolerance: isCautious ? CAUTION * tolerance : tolerance,
    });
    this.descend(result, result.sources);
    return result.stuck;
  }

  /** Returns a flag for each vertex that is near a change; nothing if the surface is as it was. */
  dissolve(triangles: number[]): Uint8Array | undefined {
    const result = dissolve(this.current, triangles, this.job.tolerance);
    if (!result) return undefined;
    this.descend(result, result.tags);
    this.current.sides = result.sides;
    return result.flags.map((flags) => flags & Flag.Altered);
  }

  /** Wide cracks and gaps were closed before, and are not reshaping's to answer for. */
  wasFar(): boolean {
    const { surface, tolerance, isMended } = this.job;
    const { surface: reference, tree } = this.reference;
    const gauge = { spacing: tolerance, least: tolerance };
    return isMended && deviation(surface, reference, tree, gauge).farthest > tolerance;
  }

  private descend({ vertices, triangles }: TriangleSurface, parents: Int32Array): void {
    const { sides, sources } = this.current;
    this.tree = undefined;
    this.current = {
      vertices,
      triangles,
      sides: new Int32Array(2 * parents.length).map((_, i) => sides[2 * parents[i >> 1] + (i & 1)]),
      sources: parents.map((t) => sources[t]),
    };
  }
}

/** Numbers the keys of some items from 0. */
function numbered(count: number, keyOf: (item: number) => number): Int32Array {
  const numbers = new Map<number, number>();
  return new Int32Array(count).map((_, item) => {
    const key = keyOf(item);
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  });
}
