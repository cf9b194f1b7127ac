import { releaseScratch } from '../kernel/instance.js';
import type { SizeField } from '../sizing/size-field.js';
import type { Block } from '../triangulation/block.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { carve, peelSlivers } from '../triangulation/exterior.js';
import { RimPatches } from '../triangulation/rim-patches.js';
import { blocksOf } from '../triangulation/split-block.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { BandRefiner, type BandRules } from './band-refiner.js';
import type { BandSamples } from './band-samples.js';
import { BandTightener } from './band-tightener.js';
import { labelByParity } from './cells.js';
import { Effort } from './effort.js';
import { Face } from './face-list.js';
import { Cramped, Exhausted, isRecoveryFailure, Runaway } from './failure.js';
import { GapMesh, type GapJob } from './gap/gap-mesh.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { restoreTriangles } from './keep/restore.js';
import { Sectors } from './keep/sectors.js';
import { FRUGAL_SHARE, recoverBy, type Method, type Recovered, type Recovery } from './methods.js';
import { Rounding } from './rounding.js';

export interface BandJob extends GapJob, Recovery {
  /** For each facet of a complex, the XOR of the regions on its sides. */
  regionMasks?: Uint16Array;
  /** Without rules, no point is added but those that recovery needs. */
  rules?: BandRules;
}

/** The n-th added sample appears here as ~n. */
export interface BandResult {
  added: BandSamples;
  blocks: Block[];
  steinerPoints: number;
  filled?: Recovered['filled'];
}

/**
 * Fills a gap completely, or fails. The whole band has room enough: the core's balls miss the
 * surface, so its faces are Delaunay among these vertices too, and recovery never reaches them.
 */
export function recoverBand(size: SizeField, job: BandJob): BandResult {
  for (const method of job.methods.slice(0, -1)) {
    try {
      return fillBy(method, size, job);
    } catch (error) {
      if (!isRecoveryFailure(error) || error instanceof Cramped) throw error;
      // What follows the frugal method is for points that breed, and no help to any other trouble.
      if (method === 'frugal' && !(error instanceof Runaway || error instanceof Exhausted))
        throw error;
      releaseScratch();
    }
  }
  return fillBy(job.methods.at(-1)!, size, job);
}

function fillBy(method: Method, size: SizeField, job: BandJob): BandResult {
  const gap = new GapMesh(job);
  const { mesh } = gap;
  const effort = new Effort(mesh, job.budgets * (method === 'frugal' ? FRUGAL_SHARE : 1));
  const recovered = recoverBy(method, gap, job, effort);
  const rimPatches = labelAndFreeze(gap, job.regionMasks);
  // Only the tets outside show which new points would spoil a ball across a gap.
  if (job.isDelaunay) mesh.tagHull(Constraint.Frozen);
  else carveAndRound(mesh, job);
  const left = job.keepsTriangles
    ? restoreTriangles(mesh, effort)
    : (recovered.steinerPoints ?? []);
  if (job.rules) new BandRefiner(mesh, size, job.rules, job.isDelaunay).run();
  if (job.rules?.bound)
    new BandTightener(mesh, job.rules.bound, job.rules.maySplitConstraints, job.isDelaunay).run();
  if (job.isDelaunay) {
    peelSlivers(mesh);
    carve(mesh);
  }
  rimPatches.thaw();

  const { added, ids } = gap.number();
  const steinerPoints = left.filter((v) => mesh.kinds[v] !== Kind.Deleted).length;
  return {
    added,
    blocks: blocksOf(mesh, ids),
    steinerPoints: steinerPoints + gap.addedToSurface,
    filled: recovered.filled,
  };
}

/** Gives the tets within the gap their regions, and the others 0. */
function labelAndFreeze(gap: GapMesh, regionMasks?: Uint16Array): RimPatches {
  const { mesh, rim } = gap;
  const rimPatches = new RimPatches(mesh);
  const rimRegions = new Uint16Array(4 * mesh.tetCount);
  gap.findRim().forEach((face, i) => {
    const front = mesh.neighbours[face];
    rimRegions[face] = rimRegions[front] = rim[Face.Stride * i + Face.Region];
    const patch = rim[Face.Stride * i + Face.Tag];
    if (patch >= 0) rimPatches.freeze(front, patch);
  });
  labelByParity(mesh, rimRegions, regionMasks);
  return rimPatches;
}

function carveAndRound(mesh: ImplicitMesh, job: BandJob): void {
  carve(mesh);
  const sectors = new Sectors(mesh);
  // An edge along a kept triangle's side would pass through the points on it.
  new Rounding(mesh, (_a, _b, c, d) => !job.keepsTriangles || !sectors.shareSide(c, d)).run();
}
