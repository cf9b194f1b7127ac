import { IntList } from '../base/arrays.js';
import type { SizeField } from '../sizing/size-field.js';
import { nextCorner } from '../surface/topology.js';
import type { Block } from '../triangulation/block.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { carve, peelSlivers } from '../triangulation/exterior.js';
import { findFaces } from '../triangulation/find-faces.js';
import { RimPatches } from '../triangulation/rim-patches.js';
import { blocksOf } from '../triangulation/split-block.js';
import { Index } from '../triangulation/tet-mesh.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { BandRefiner, type BandRules } from './band-refiner.js';
import type { BandSamples } from './band-samples.js';
import { BandTightener } from './band-tightener.js';
import { labelByParity } from './cells.js';
import { DelaunayConformer } from './conforming/delaunay-conformer.js';
import { Conformer } from './constrained/conform.js';
import { FacetRecovery } from './constrained/facet-recovery.js';
import { SegmentRecovery } from './constrained/segments.js';
import { Face } from './face-list.js';
import { failureAt, runawayPoints } from './failure.js';
import { GapMesh, type GapJob } from './gap/gap-mesh.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { FlipRecovery } from './keep/flip-recovery.js';
import { restoreTriangles } from './keep/restore.js';
import { Sectors } from './keep/sectors.js';
import { Rounding } from './rounding.js';

/** How a gap's triangles are recovered. */
export interface Recovery {
  method: keyof typeof METHODS;
  /** For `constrained`: whether to follow the proven rules, rather than quicker ones. */
  isLastResort?: boolean;
  /** For `constrained`: points breed if a few times this many are added, and `Runaway` is thrown. */
  patience?: number;
  /** Whether the points that recovery puts on the surface must leave it again. */
  keepsTriangles?: boolean;
  /** Whether every circumball must be empty. `interior` must then have the core's outer tets. */
  isDelaunay?: boolean;
  /** Fills every cavity by the fallback, which must give the same tets. */
  alwaysWrap?: boolean;
}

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
  filled?: FacetRecovery['filled'];
}

interface Recovered {
  steinerPoints?: number[];
  filled?: FacetRecovery['filled'];
}

const MAX_STEINER_POINTS = 1e7;

const METHODS = {
  constrained: recoverByDelaunay,
  conforming: recoverBySplits,
  flips: recoverByFlips,
};

/**
 * Fills a gap completely, or fails. The whole band has room enough: the core's balls miss the
 * surface, so its faces are Delaunay among these vertices too, and recovery never reaches them.
 */
export function recoverBand(size: SizeField, job: BandJob): BandResult {
  const gap = new GapMesh(job);
  const { mesh } = gap;
  const recovered = METHODS[job.method](gap, job);
  const rimPatches = labelAndFreeze(gap, job.regionMasks);
  // Only the tets outside show which new points would spoil a ball across a gap.
  if (job.isDelaunay) mesh.tagHull(Constraint.Frozen);
  else carveAndRound(mesh, job);
  const left = job.keepsTriangles ? restoreTriangles(mesh) : (recovered.steinerPoints ?? []);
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
function labelAndFreeze({ mesh, rim }: GapMesh, regionMasks?: Uint16Array): RimPatches {
  const rimPatches = new RimPatches(mesh);
  const rimRegions = new Uint16Array(4 * mesh.tetCount);
  findRim(mesh, rim).forEach((face, i) => {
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

function recoverBySplits({ mesh, surface, vertexOf, rim }: GapMesh): Recovered {
  new DelaunayConformer(mesh, surface, vertexOf).run();
  tagRim(mesh, rim);
  const faces = findFaces(mesh, surface.renumbered(vertexOf.data));
  faces.forEach((face, t) => mesh.setConstraint(face, surface.facetOf[t]));
  return {};
}

function recoverByDelaunay(gap: GapMesh, job: BandJob): Recovered {
  const { mesh, surface, vertexOf } = gap;
  const { isLastResort = false, patience = Infinity } = job;
  const budget = isLastResort ? MAX_STEINER_POINTS : 1e5 + 20 * surface.vertexCount;
  const missing = job.keepsTriangles
    ? edgesOf(gap)
    : new Conformer(mesh, surface, vertexOf, !isLastResort).run(runawayPoints(patience));
  const triangles = surface.renumbered(vertexOf.data);
  const segments = new SegmentRecovery(mesh, triangles, isLastResort, gap.locks());
  segments.run(missing, budget, 2000 + patience);
  tagRim(mesh, gap.rim);
  const facets = new FacetRecovery(mesh, segments, job.alwaysWrap ?? false);
  facets.run(triangles, surface.facetOf.subarray(0, surface.triangleCount));
  return { steinerPoints: segments.steinerPoints(), filled: facets.filled };
}

function recoverByFlips({ mesh, surface, vertexOf, rim }: GapMesh): Recovered {
  tagRim(mesh, rim);
  new FlipRecovery(mesh, surface.renumbered(vertexOf.data)).run(surface.facetOf);
  return {};
}

/** The ends of every side of every triangle, as the mesh numbers them. */
function edgesOf({ surface: { triangles }, vertexOf }: GapMesh): IntList {
  const ends = new IntList(2 * triangles.length);
  triangles.forEach((from, side) =>
    ends.push2(vertexOf.data[from], vertexOf.data[triangles[nextCorner(side)]]),
  );
  return ends;
}

/** Leaves the rim's faces as the only constraints. */
function tagRim(mesh: ImplicitMesh, rim: Int32Array): void {
  mesh.clearTags();
  findRim(mesh, rim).forEach((face) => mesh.setConstraint(face, Constraint.Frozen));
}

function findRim(mesh: ImplicitMesh, rim: Int32Array): Int32Array {
  const faces = findFaces(mesh, rim, Face.Stride);
  const lost = faces.indexOf(Index.None);
  if (lost >= 0) throw failureAt(mesh, rim[Face.Stride * lost], 'the interior does not fit it');
  return faces;
}
