import { IntList } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';
import type { SampleArrays } from '../refine/samples.js';
import type { RefineContext } from '../refine/settings.js';
import type { Block } from '../triangulation/block.js';
import { blockOf } from '../triangulation/split-block.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { BoundedMesh } from './bounded-mesh.js';
import { Improver, qualityThresholds } from './improver.js';
import { Nudger } from './nudge.js';
import { BlockMesh } from './block-mesh.js';
import { CurvedConstraints, FlatConstraints, type ConstraintRules } from './constraint-rules.js';
import { collectChanges, type Changes } from './changes.js';

export interface ImproveRules {
  /** The target, in degrees. */
  minAngle: number;
  /** No tet above this radius-edge ratio is made. */
  maxRadiusEdge?: number;
  constraints: 'curved' | 'flat' | 'fixed';
  /** Whether to spend the costly remedies also on tets that meet the target, but are poor. */
  isThorough?: boolean;
  /** Whether no vertex may be added. */
  addsNoPoints?: boolean;
  /** Flags the patches that have tets on both sides, if there are any. */
  isInner?: Uint8Array;
  /** Of a periodic cell. No vertex may move onto its sides, where it would lack a copy. */
  cellBox?: Box;
}

export interface ImproveJob extends ImproveRules {
  samples: SampleArrays;
  block: Block;
  /** Whether tets at the block's rim have yet to be smoothed with their neighbours. */
  isFirst: boolean;
}

export interface ImproveResult extends Changes {
  /** The n-th added sample appears here as ~n. */
  block: Block;
  /** The samples of bad tets that other blocks kept this job from mending. */
  deferred: Int32Array;
}

const plainMesh = new BlockMesh();
let boundedMesh: BoundedMesh | undefined;

/** Improves one block. Whatever it shares with other blocks stays as it is. */
export function improveBlock(context: RefineContext, job: ImproveJob): ImproveResult {
  const bound = job.maxRadiusEdge;
  const mesh = bound ? (boundedMesh ??= new BoundedMesh()) : plainMesh;
  const known = mesh.load(job.samples.points, job.samples.kinds, job.block, job.isInner);
  if (bound) boundedMesh!.setBound(bound, qualityThresholds(job.minAngle).target);
  const improver = new Improver(mesh, constraintRules(mesh, context, job), job.addsNoPoints);
  const isTractable = improver.run(job.minAngle, job.isThorough);
  if (job.cellBox) new Nudger(mesh, context, job.cellBox).run(job.minAngle);
  mesh.rimPatches.thaw();

  const { ids, changes } = collectChanges(mesh, known, (vertex) => mesh.hasMoved(vertex));
  const deferred = isTractable || job.isFirst ? deferredVertices(mesh, job) : new Int32Array();
  return { ...changes, block: blockOf(mesh, ids), deferred: deferred.map((vertex) => ids[vertex]) };
}

/** A fixed boundary needs no context. */
function constraintRules(
  mesh: BlockMesh,
  context: RefineContext,
  { constraints, cellBox }: ImproveRules,
): ConstraintRules | undefined {
  if (constraints === 'fixed') return undefined;
  if (constraints === 'flat') return new FlatConstraints(mesh);
  return new CurvedConstraints(mesh, context, cellBox);
}

function deferredVertices(mesh: BlockMesh, { minAngle, isFirst }: ImproveJob): Int32Array {
  const { target, polish } = qualityThresholds(minAngle);
  const { corners, kinds } = mesh;
  const deferred = new IntList();
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isAlive(tet) || mesh.qualityOf(tet) >= (isFirst ? polish : target)) continue;
    const isBad = mesh.qualityOf(tet) < target;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = corners[corner];
      if (!mesh.isFrozen(vertex)) continue;
      if (isBad)
        deferred.push4(vertex, corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
      // Stamped blocks are opened only for tets that miss the target.
      else if (kinds[vertex] < Kind.Lattice) deferred.push(vertex);
    }
  }
  return deferred.view();
}
