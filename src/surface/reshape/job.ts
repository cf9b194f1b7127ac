import { GaveUp } from '../../base/gave-up.js';
import { boxOfPoints } from '../../geometry/box.js';
import { Bvh, buildBvh, type BvhData } from '../../spatial/bvh.js';
import type { Complex } from '../cut/label.js';
import { orientedComplex } from '../cut/sides.js';
import { deviation } from '../deviation.js';
import { linked } from '../edge-rings.js';
import { findIntersections } from '../intersections.js';
import { findPatches } from '../patches.js';
import { separateWedges } from '../repair/separate.js';
import { findShells } from '../shells.js';
import type { TriangleSurface } from '../surface.js';
import { Flag } from '../repair/soup.js';
import { dissolve } from './dissolve.js';
import { findThinPanels } from './thin-panels.js';
import type { Scales } from './referee.js';
import { reshapeSurface } from './reshape.js';

/** In tolerances: how far wedges that touch are drawn back, and the spacing of the final measure. */
const SEPARATION = 0.3;
const SPACING = 3;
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
  /** For a second run, after the first has strayed or crossed itself. */
  isCautious: boolean;
}

export interface ReshapeResult extends Complex {
  /** For each triangle, the given one that it descends from. */
  sources: Int32Array;
  /** The farthest that it was found from the reference, or the given surface from it. */
  error: number;
}

/** A complex whose triangles each descend from one of the job's. */
type Descended = Omit<ReshapeResult, 'error'>;

/** Reshapes a valid surface, and checks the result. */
export function reshapeAndCheck(job: ReshapeJob): ReshapeResult {
  const { bvh, regionMasks, markerOf, tolerance, isCautious, reference = job.surface } = job;
  const given = linked(job.surface);
  const bounds = boxOfPoints(given.vertices);
  const complex = orientedComplex({ ...given, ...findShells(given), bounds, regionMasks }, bvh);
  const referenceTree = new Bvh(reference, job.reference ? undefined : bvh);

  function reshaped(start: Descended, pending?: Uint8Array): Descended & { stuck: number[] } {
    const separated = separateWedges(start, SEPARATION * tolerance);
    const surface = separated ? descend(start, separated, separated.tags) : start;
    const { sides, sources } = surface;
    const pairs = numbered(sources.length, (t) => sides[2 * t] * 0x10000 + sides[2 * t + 1]);
    const classes = numbered(
      sources.length,
      (t) => markerOf[sources[t]] * sources.length + pairs[t],
    );
    const isGiven = surface.triangles === complex.triangles;
    const result = reshapeSurface({
      ...job,
      surface,
      labels: findPatches(linked(surface), 180, 0, classes).patchOf,
      sides: pairs.map((pair, t) => (isCautious || sides[2 * t] === sides[2 * t + 1] ? -1 : pair)),
      isOnPanel: findThinPanels(surface, new Bvh(surface, isGiven ? bvh : undefined), job.size),
      pending,
      reference,
      referenceTree,
      tolerance: isCautious ? CAUTION * tolerance : tolerance,
    });
    return { ...descend(surface, result, result.sources), stuck: result.stuck };
  }

  let result = reshaped({ ...complex, sources: markerOf.map((_, t) => t) });
  for (
    let round = 0;
    job.isMended && round < DISSOLVING_ROUNDS && result.stuck.length > 0;
    round++
  ) {
    const dissolved = dissolve(result, result.stuck, tolerance);
    if (!dissolved) break;
    const { sources } = result;
    const pending = dissolved.flags.map((flags) => flags & Flag.Altered);
    result = reshaped({ ...dissolved, sources: dissolved.tags.map((t) => sources[t]) }, pending);
  }

  const { vertices, triangles, sides, sources } = result;
  const tree = buildBvh(result);
  if (findIntersections(result, tree, 0, sources.length, 0).count > 0) {
    throw new GaveUp('The reshaped surface crosses itself');
  }
  const spacing = SPACING * tolerance;
  let error = deviation(result, reference, referenceTree, spacing);
  // Some of a faulty file's triangles are rightly gone.
  if (!job.isMended) error = deviation(given, result, new Bvh(result, tree), spacing, error);
  // Wide cracks and gaps were closed before, and are not reshaping's to answer for.
  const allowed = (): number =>
    job.isMended ? deviation(given, reference, referenceTree, spacing, tolerance) : tolerance;
  if (!isCautious && error > tolerance && error > allowed()) {
    throw new GaveUp('The reshaped surface strays beyond the tolerance');
  }
  return { vertices, triangles, sides, sources, error };
}

function descend(from: Descended, to: TriangleSurface, parents: Int32Array): Descended {
  return {
    vertices: to.vertices,
    triangles: to.triangles,
    sides: new Int32Array(2 * parents.length).map(
      (_, i) => from.sides[2 * parents[i >> 1] + (i & 1)],
    ),
    sources: parents.map((t) => from.sources[t]),
  };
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
