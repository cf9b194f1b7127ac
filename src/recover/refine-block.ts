import { IntList } from '../base/arrays.js';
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
  /** After the first round: flags the samples that the one before deferred. */
  isDeferred?: Uint8Array;
}

/** The n-th added sample appears here as ~n. */
type RefineBandResult = {
  added: BandSamples;
  block: Block;
  /** The samples round which the rim was in the way. */
  deferred: Int32Array;
};

/** Of the cavity of a point that the rim is in the way of, from the bad tet outwards. */
const DEFERRED_TETS = 5;

/** Refines a block of the band, whose triangles are all in place, as far as its rim allows. */
export function refineBlock(size: SizeField, job: RefineBandJob): RefineBandResult {
  const { samples, rules, isOnCore, isDeferred } = job;
  const block = joinBlocks(job.blocks);
  const mesh = new ImplicitMesh();
  const rimPatches = new RimPatches(mesh);
  const known = loadBlock(mesh, samples.points, samples.kinds, block);
  for (let v = 0; v < known.length; v++) mesh.spacings[v] = samples.spacings[known[v]] || Infinity;
  rimPatches.freezeInterfaces(block, job.isInner);
  // Four points of a facet can make a tet that is flat but for rounding.
  if (rules.maySplitConstraints) new Rounding(mesh).run();
  const deferred = new Set<number>();
  const isSeam = (face: number): boolean =>
    [1, 2, 3].some(
      (k) => mesh.corners[face ^ k] >= known.length || !isOnCore[known[mesh.corners[face ^ k]]],
    );
  const defer = (tet: number): void => {
    for (let k = 0; k < 4; k++) deferred.add(mesh.corners[4 * tet + k]);
  };
  const refiner = new BandRefiner(mesh, size, rules);
  refiner.onBlocked = (face) => {
    if (!isSeam(face)) return;
    // Beside needles a cavity can be vast, and most of it is no use to the next round.
    mesh.cavity.view().subarray(0, DEFERRED_TETS).forEach(defer);
    defer(face >> 2);
  };
  refiner.run(isDeferred && tetsAmong(mesh, known, isDeferred));
  if (rules.bound) new BandTightener(mesh, rules.bound, rules.maySplitConstraints).run();
  for (const face of rimOfUnmended(mesh, rules.bound ?? Infinity)) {
    if (isSeam(face)) defer(face >> 2);
  }
  rimPatches.thaw();

  const ids = new Int32Array(mesh.vertexCount);
  const fresh = new Int32Array(ids.length - known.length);
  ids.set(known);
  for (let n = 0; n < fresh.length; n++) ids[(fresh[n] = known.length + n)] = ~n;
  return {
    added: samplesOf(mesh, fresh),
    block: blockOf(mesh, ids),
    deferred: Int32Array.from(deferred, (vertex) => ids[vertex]),
  };
}

/** The tets whose four samples are flagged. */
function tetsAmong(mesh: ImplicitMesh, known: Int32Array, flags: Uint8Array): Int32Array {
  const { corners } = mesh;
  const tets = new IntList();
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    let all = +mesh.isAlive(tet);
    for (let corner = 4 * tet; all && corner < 4 * tet + 4; corner++)
      all = flags[known[corners[corner]]];
    if (all) tets.push(tet);
  }
  return tets.view();
}

/** The frozen faces of the tets that are still flat, or above the bound. */
function rimOfUnmended(mesh: ImplicitMesh, bound: number): Int32Array {
  const { points, corners, constraints } = mesh;
  const boundSquared = pursuedSquared(bound);
  const faces = new IntList();
  for (let face = 0; face < 4 * mesh.tetCount; face++) {
    if (constraints[face] !== Constraint.Frozen || !mesh.isAlive(face >> 2)) continue;
    const isAbove =
      bound < Infinity && radiusEdgeSquaredOf(points, corners, face & ~3) > boundSquared;
    if (isAbove || mesh.qualityOf(face >> 2) <= NEARLY_FLAT) faces.push(face);
  }
  return faces.view();
}
