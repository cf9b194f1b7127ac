import type { Coordinator } from '../../../partition/coordinator.js';
import { reshapeInBlocks } from '../../../partition/reshaping.js';
import { deviationOf, intersectionsOf } from '../../../partition/surface-tests.js';
import { GaveUp } from '../../base/gave-up.js';
import type { Box } from '../../geometry/box.js';
import { Bvh, buildBvh, type BvhData } from '../../spatial/bvh.js';
import { returnToSides } from '../../surface/box-sides.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { Complex } from '../../surface/cut/label.js';
import { volumesOf } from '../../surface/mesh-faces.js';
import { orientedComplex } from '../../surface/cut/sides.js';
import type { Stray } from '../../surface/deviation.js';
import { linked } from '../../surface/edge-rings.js';
import { findPatches } from '../../surface/patches.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { separateWedges } from '../../surface/repair/separate.js';
import { Flag } from '../../surface/repair/soup.js';
import { findPleats } from '../../surface/reshape/pleats.js';
import { reinIn } from '../../surface/reshape/rein-in.js';
import type { IndexedSurface } from '../../surface/parts.js';
import type { Scales } from '../../surface/reshape/scales.js';
import { findThinPanels } from '../../surface/reshape/thin-panels.js';
import { workpieceOf } from '../../surface/reshape/workpiece.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { once } from './way.js';

/** In tolerances: how far wedges that touch are drawn back. */
const SEPARATION = 0.3;
/** A cautious run aims at this share of the tolerance. */
const CAUTION = 0.7;
/** The share of the smallest region's volume that thickening may cost, and widening too. */
const THICKENING_SHARE = 1e-3;
/** In tolerances: about how far that moves each side of a panel. */
const PANEL_DEPTH = 0.05;
const DISSOLVING_ROUNDS = 2;
/** Dissolving labels the whole surface anew, so a larger one is coarsened first. */
const MANY_TRIANGLES = 100_000;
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
  const pleats = (): number[] => (isMended ? findPleats(reshaper.current, tolerance) : []);
  const isLarge = job.markerOf.length > MANY_TRIANGLES;
  if (!isLarge) await reshaper.dissolve(pleats());
  let stuck = await reshaper.reshape();
  if (isLarge) stuck = stuck.concat(pleats());
  for (let round = 0; isMended && round < DISSOLVING_ROUNDS; round++) {
    const pending = await reshaper.dissolve(stuck);
    if (!pending) break;
    stuck = await reshaper.reshape(pending);
  }

  for (let round = 0; ; round++) {
    const measured = await reshaper.measureAndReinIn();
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
  private readonly spareDepth: number;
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
    const volumes = [...volumesOf(this.current)].filter(([region]) => region > 0);
    const least = volumes.reduce(
      (least, [, volume]) => Math.min(least, Math.abs(volume)),
      Infinity,
    );
    this.spareDepth = (THICKENING_SHARE * least) / surface.area;
    this.reference = reference ?? { vertices: surface.vertices, triangles: surface.triangles, bvh };
  }

  /** Starts at the flagged vertices, or at all. Returns the narrow triangles that are left. */
  async reshape(pending?: Uint8Array): Promise<number[]> {
    const { markerOf, isCautious, isMended, size, tolerance, noise, featureAngle } = this.job;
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
      size,
      noise,
      featureAngle,
      isMended,
      labels: findPatches(surface, 180, 0, classes).patchOf,
      sides: pairs.map((pair, t) => (isCautious || sides[2 * t] === sides[2 * t + 1] ? -1 : pair)),
      isOuter: new Uint8Array(sources.length).map((_, t) => +(sides[2 * t] === 0)),
      spareDepth: this.spareDepth,
      isOnPanel: this.findPanels(),
      pending,
      tolerance: isCautious ? CAUTION * tolerance : tolerance,
    });
    const result = await reshapeInBlocks(this.coordinator, work, rules, this.reference);
    this.descend(compactSurface(result.vertices, result.triangles, 3), result.sources);
    const stuck: number[] = [];
    result.stuck.forEach((flag, t) => flag && stuck.push(t));
    return stuck;
  }

  /** The large, thin walls that are left as they are, unless there is volume to thicken them. */
  private findPanels(): Uint8Array {
    const { size, tolerance, isMended, surface } = this.job;
    const { isOnPanel, area } = findThinPanels(
      this.current,
      new Bvh(this.current, this.tree),
      size,
    );
    const isAffordable = PANEL_DEPTH * tolerance * area < this.spareDepth * surface.area;
    return isMended && isAffordable ? isOnPanel.fill(0) : isOnPanel;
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

  /** Measures the result, and pulls it back where it strays, unless that makes it cross itself. */
  async measureAndReinIn(): Promise<Measured> {
    const { current, job } = this;
    let measured = await this.measure();
    for (let round = 0; round < PULLING_ROUNDS && measured.crossing.length === 0; round++) {
      if (measured.error <= job.tolerance || (await this.wasFar())) break;
      const vertices = current.vertices.slice();
      if (!reinIn(current, measured.outward, measured.inward, job.tolerance)) break;
      const pulled = await this.measure();
      if (pulled.crossing.length > 0) {
        current.vertices.set(vertices);
        break;
      }
      measured = pulled;
    }
    return measured;
  }

  private async measure(): Promise<Measured & { outward: Stray[]; inward: Stray[] }> {
    const { coordinator, current, reference, job } = this;
    if (job.box) returnToSides(current, job.surface, job.box);
    const surface = { ...current, bvh: buildBvh(current) };
    const gauge = { spacing: SPACING * job.tolerance, limit: job.tolerance };
    const [outward, inward, { pairs }] = await Promise.all([
      deviationOf(coordinator, surface, reference, gauge),
      // Some of a faulty file's triangles are rightly gone.
      job.reference
        ? { farthest: 0, strays: [] }
        : deviationOf(coordinator, reference, surface, gauge),
      intersectionsOf(coordinator, surface),
    ]);
    return {
      bvh: surface.bvh,
      error: Math.max(outward.farthest, inward.farthest),
      crossing: pairs,
      outward: outward.strays,
      inward: inward.strays,
    };
  }

  /** Wide cracks and gaps were closed before, and are not reshaping's to answer for. */
  readonly wasFar = once(async (): Promise<boolean> => {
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
  });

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
