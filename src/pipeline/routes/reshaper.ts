import type { Coordinator } from '../../../partition/coordinator.js';
import { reshapeInBlocks } from '../../../partition/reshaping.js';
import { deviationOf, intersectionsOf } from '../../../partition/surface-tests.js';
import { GaveUp } from '../../base/gave-up.js';
import type { Box } from '../../geometry/box.js';
import { Bvh, buildBvh, type BvhData } from '../../spatial/bvh.js';
import { returnToSides } from '../../surface/box-sides.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { Complex } from '../../surface/cut/label.js';
import { orientedComplex } from '../../surface/cut/sides.js';
import { linked } from '../../surface/edge-rings.js';
import { findPatches } from '../../surface/patches.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { separateWedges } from '../../surface/repair/separate.js';
import { Flag } from '../../surface/repair/soup.js';
import { clearNearMisses } from '../../surface/reshape/clearance.js';
import { findPleats } from '../../surface/reshape/pleats.js';
import { reinIn } from '../../surface/reshape/rein-in.js';
import type { IndexedSurface } from '../../surface/parts.js';
import type { Scales } from '../../surface/reshape/scales.js';
import { findThinPanels } from '../../surface/reshape/thin-panels.js';
import { workpieceOf } from '../../surface/reshape/workpiece.js';
import type { TriangleSurface } from '../../surface/surface.js';

/** In tolerances: how far wedges that touch are drawn back. */
const SEPARATION = 0.3;
/** A cautious run aims at this share of the tolerance. */
const CAUTION = 0.7;
const DISSOLVING_ROUNDS = 2;
/** In tolerances: the spacing of the points at which the result is measured. */
const SPACING = 3;
const PULLING_ROUNDS = 3;

interface Reshaping extends Scales {
  /** Valid. Its triangles may face either way. */
  surface: PreparedSurface;
  bvh: BvhData;
  markerOf: Int32Array;
  /** What the tolerance is measured against, if not the surface. */
  reference?: IndexedSurface;
  /** Whether its topology is mending's reading, which may change within the tolerance. */
  isMended: boolean;
  featureAngle: number;
  /** The box round a body, whose sides must stay flat. */
  box?: Box;
  /** For a second run, after the first has strayed or crossed itself. */
  isCautious: boolean;
}

/** A complex whose triangles each descend from one of the given surface's. */
interface Descended extends Complex {
  sources: Int32Array;
}

interface Measured {
  bvh: BvhData;
  /** The farthest that it was found from the reference, or a valid file from it. */
  error: number;
  /** Pairs of triangles. */
  crossing: Int32Array;
}

/** Reshapes a valid surface, and checks the result. */
export async function reshapeAndCheck(
  coordinator: Coordinator,
  job: Reshaping,
): Promise<Descended & Measured> {
  const { tolerance, isMended, isCautious } = job;
  const reshaper = new Reshaper(coordinator, job);
  if (isMended) await reshaper.dissolve(findPleats(reshaper.current, tolerance));
  let stuck = await reshaper.reshape();
  for (let round = 0; isMended && round < DISSOLVING_ROUNDS; round++) {
    const pending = await reshaper.dissolve(stuck);
    if (!pending) break;
    stuck = await reshaper.reshape(pending);
  }

  for (let round = 0; ; round++) {
    const measured = await reshaper.measure();
    if (measured.crossing.length === 0) {
      const isNear = isCautious || measured.error <= tolerance || (await reshaper.wasFar());
      if (isNear) return { ...reshaper.current, ...measured };
      throw new GaveUp('The reshaped surface strays beyond the tolerance');
    }
    const mayDissolve = isMended && round < DISSOLVING_ROUNDS;
    const pending = mayDissolve && (await reshaper.dissolve([...measured.crossing]));
    if (!pending) throw new GaveUp('The reshaped surface crosses itself');
    await reshaper.reshape(pending);
  }
}

class Reshaper {
  current: Descended;
  private readonly reference: IndexedSurface;
  /** The tree of the given surface serves until that has changed. */
  private tree: BvhData | undefined;

  constructor(
    private readonly coordinator: Coordinator,
    private readonly job: Reshaping,
  ) {
    const { surface, bvh, markerOf, reference } = job;
    this.current = { ...orientedComplex(surface, bvh), sources: markerOf.map((_, t) => t) };
    this.tree = bvh;
    this.reference = reference ?? { vertices: surface.vertices, triangles: surface.triangles, bvh };
  }

  /** Starts at the flagged vertices, or at all. Returns the narrow triangles that are left. */
  async reshape(pending?: Uint8Array): Promise<number[]> {
    const { markerOf, isCautious, tolerance, size } = this.job;
    let surface = linked(this.current);
    const separated = separateWedges({ ...this.current, ...surface }, SEPARATION * tolerance);
    if (separated) {
      this.descend(separated, separated.tags);
      surface = linked(separated);
      pending &&= separated.flags.map((flags, vertex) => flags | pending![vertex]);
    }
    const { sides, sources } = this.current;
    const pairs = numbered(sources.length, (t) => sides[2 * t] * 0x10000 + sides[2 * t + 1]);
    const classes = numbered(sources.length, (t) => markerOf[sources[t]] * pairs.length + pairs[t]);
    const { work, rules } = workpieceOf(surface, {
      ...this.job,
      labels: findPatches(surface, 180, 0, classes).patchOf,
      sides: pairs.map((pair, t) => (isCautious || sides[2 * t] === sides[2 * t + 1] ? -1 : pair)),
      isOnPanel: findThinPanels(this.current, new Bvh(surface, this.tree), size),
      pending,
      tolerance: isCautious ? CAUTION * tolerance : tolerance,
    });
    const result = await reshapeInBlocks(this.coordinator, work, rules, this.reference);
    this.descend(compactSurface(result.vertices, result.triangles, 3), result.sources);
    const stuck: number[] = [];
    result.stuck.forEach((flag, t) => flag && stuck.push(t));
    return stuck;
  }

  /** Returns a flag for each vertex that is near a change; nothing if the surface is as it was. */
  async dissolve(stuck: number[]): Promise<Uint8Array | undefined> {
    if (stuck.length === 0) return undefined;
    const job = { complex: this.current, stuck, tolerance: this.job.tolerance };
    const { dissolved } = await this.coordinator.run('dissolve', job);
    if (!dissolved) return undefined;
    this.descend(dissolved, dissolved.tags);
    this.current.sides = dissolved.sides;
    return dissolved.flags.map((flags) => flags & Flag.Altered);
  }

  /** Measures the result all over, and pulls it back where it strays. */
  async measure(): Promise<Measured> {
    const { coordinator, current, reference, job } = this;
    const { tolerance } = job;
    const gauge = { spacing: SPACING * tolerance, limit: tolerance };
    for (let round = 0; ; round++) {
      if (job.box) returnToSides(current, job.surface, job.box);
      let bvh = buildBvh(current);
      if (round === 0 && job.isMended && clearNearMisses(current, bvh, tolerance)) {
        if (job.box) returnToSides(current, job.surface, job.box);
        bvh = buildBvh(current);
      }
      const [outward, inward, { pairs }] = await Promise.all([
        deviationOf(coordinator, { ...current, bvh }, reference, gauge),
        // Some of a faulty file's triangles are rightly gone.
        job.reference
          ? { farthest: 0, strays: [] }
          : deviationOf(coordinator, reference, { ...current, bvh }, gauge),
        intersectionsOf(coordinator, { ...current, bvh }),
      ]);
      if (round < PULLING_ROUNDS && reinIn(current, outward.strays, inward.strays, tolerance))
        continue;
      return { bvh, error: Math.max(outward.farthest, inward.farthest), crossing: pairs };
    }
  }

  /** Wide cracks and gaps were closed before, and are not reshaping's to answer for. */
  async wasFar(): Promise<boolean> {
    const { surface, bvh, tolerance, isMended } = this.job;
    if (!isMended) return false;
    const gauge = { spacing: tolerance, limit: tolerance };
    const { farthest } = await deviationOf(
      this.coordinator,
      { ...surface, bvh },
      this.reference,
      gauge,
    );
    return farthest > tolerance;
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
