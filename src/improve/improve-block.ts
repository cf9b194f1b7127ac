import type { Box } from '../geometry/box.js';
import { answerFor, kernel } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import type { SampleArrays } from '../refine/samples.js';
import type { RefineContext } from '../refine/settings.js';
import type { Block } from '../triangulation/block.js';
import { blockOf } from '../triangulation/split-block.js';
import { BoundedMesh } from './bounded-mesh.js';
import { Nudger } from './nudge.js';
import { BlockMesh } from './block-mesh.js';
import { collectChanges, type Changes } from './changes.js';
import { qualityThresholds } from './thresholds.js';
import { TrueSurface } from './true-surface.js';

export interface ImproveRules {
  /** The target, in degrees. */
  minAngle: number;
  /** No tet above this radius-edge ratio is made. */
  maxRadiusEdge?: number;
  constraints: 'curved' | 'flat' | 'fixed';
  /** Whether to add points also for tets that meet the target, but are poor. */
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

/** Improves one block. Whatever it shares with other blocks stays as it is. */
export function improveBlock(context: RefineContext, job: ImproveJob): ImproveResult {
  const bound = job.maxRadiusEdge;
  const { target, polish } = qualityThresholds(job.minAngle);
  const mesh = bound ? new BoundedMesh(bound, target) : new BlockMesh();
  const known = mesh.load(job.samples.points, job.samples.kinds, job.block, job.isInner);
  const rules = constraintRules(mesh, context, job);
  const improver = kernel.newImprover(mesh.address, rules, job.addsNoPoints ? 1 : 0);
  const isTractable = kernel.improve(improver, target, polish, job.isThorough ? 1 : 0) !== 0;
  if (job.cellBox) new Nudger(mesh, context, job.cellBox).run(job.minAngle);
  mesh.rimPatches.thaw();

  const { ids, changes } = collectChanges(mesh, known, (vertex) => mesh.hasMoved(vertex));
  const deferred =
    isTractable || job.isFirst
      ? new KernelList(
          kernel.listDeferred(mesh.address, target, job.isFirst ? polish : target),
        ).view()
      : new Int32Array();
  return { ...changes, block: blockOf(mesh, ids), deferred: deferred.map((vertex) => ids[vertex]) };
}

/** The address of the kernel's rules, or 0 for a fixed boundary, which needs no context. */
function constraintRules(
  mesh: BlockMesh,
  context: RefineContext,
  { constraints, cellBox }: ImproveRules,
): number {
  if (constraints === 'fixed') return 0;
  if (constraints === 'flat') return kernel.newFlatConstraints(mesh.address);
  const surface = new TrueSurface(mesh, context, cellBox);
  return answerFor(kernel.newCurvedConstraints(mesh.address), surface);
}
