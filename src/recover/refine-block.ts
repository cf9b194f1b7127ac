import { IntList, lookUp } from '../base/arrays.js';
import { radiusEdgeSquaredOf } from '../geometry/radius-edge.js';
import { pursuedSquared } from '../refine/shape-bound.js';
import type { SizeField } from '../sizing/size-field.js';
import type { Block } from '../triangulation/block.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { loadBlock } from '../triangulation/load-block.js';
import { RimPatches } from '../triangulation/rim-patches.js';
import { blockOf, joinBlocks } from '../triangulation/split-block.js';
import { BandRefiner, type BandRules } from './band-refiner.js';
import { samplesOf, type BandSamples } from './band-samples.js';
import { BandTightener } from './band-tightener.js';
import { ImplicitMesh } from './implicit-mesh.js';
import { NEARLY_FLAT, Rounding } from './rounding.js';

export interface RefineBandJob {
  samples: BandSamples;
  /** They are refined as one. */
  blocks: Block[];
  rules: BandRules;
  /** Flags the facets that have tets on both sides, if there are any. */
  isInner?: Uint8Array;
  /** Flags the samples of the core's surface, which no round can change. */
  isOnCore: Uint8Array;
}

/** The n-th added sample appears here as ~n. */
export interface RefineBandResult {
  added: BandSamples;
  block: Block;
  /** The samples round which the rim was in the way. */
  deferred: Int32Array;
}

// A thread keeps its arrays between jobs, but nothing in them.
const mesh = new ImplicitMesh();
const rimPatches = new RimPatches(mesh);

/** Refines a block of the band, whose triangles are all in place, as far as its rim allows. */
export function refineBlock(size: SizeField, job: RefineBandJob): RefineBandResult {
  const { samples, rules, isOnCore } = job;
  const block = joinBlocks(job.blocks);
  const known = loadBlock(mesh, samples.points, samples.kinds, block);
  mesh.spacings.fill(0);
  for (let v = 0; v < known.length; v++) mesh.spacings[v] = samples.spacings[known[v]] || Infinity;
  rimPatches.freezeInterfaces(block, job.isInner);
  // Four points of a facet can make a tet that is flat but for rounding.
  if (rules.maySplitConstraints) new Rounding(mesh).run();
  const refiner = new BandRefiner(mesh, size, rules);
  refiner.run();
  if (rules.bound) new BandTightener(mesh, rules.bound, rules.maySplitConstraints).run();

  const { blocking } = refiner;
  listRimOfUnmended(rules.bound ?? Infinity, blocking);
  const ids = new Int32Array(mesh.vertexCount);
  const fresh = new Int32Array(ids.length - known.length);
  ids.set(known);
  for (let n = 0; n < fresh.length; n++) ids[(fresh[n] = known.length + n)] = ~n;
  const faces = lookUp(blocking.view(), ids, blocking.data);
  const deferred = new IntList();
  for (let at = 0; at < faces.length; at += 3) {
    const face = faces.subarray(at, at + 3);
    if (!face.every((id) => isOnCore[id])) deferred.push3(face[0], face[1], face[2]);
  }
  rimPatches.thaw();
  return { added: samplesOf(mesh, fresh), block: blockOf(mesh, ids), deferred: deferred.copy() };
}

/** Lists the frozen faces of the tets that are still flat, or above the bound. */
function listRimOfUnmended(bound: number, faces: IntList): void {
  const { points, corners, constraints } = mesh;
  const boundSquared = pursuedSquared(bound);
  for (let face = 0; face < 4 * mesh.tetCount; face++) {
    if (constraints[face] !== Constraint.Frozen || !mesh.isAlive(face >> 2)) continue;
    const isAbove =
      bound < Infinity && radiusEdgeSquaredOf(points, corners, face & ~3) > boundSquared;
    if (isAbove || mesh.qualityOf(face >> 2) <= NEARLY_FLAT)
      faces.push3(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
  }
}
