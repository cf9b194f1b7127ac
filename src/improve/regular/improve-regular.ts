import type { SampleArrays } from '../../refine/samples.js';
import { carve, peelSlivers } from '../../triangulation/exterior.js';
import { renumberAdded, type Block } from '../../triangulation/block.js';
import { joinBlocks, blocksOf } from '../../triangulation/split-block.js';
import { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import type { ImproveRules } from '../improve-block.js';
import { qualityThresholds } from '../thresholds.js';
import { Exuder } from './exuder.js';
import { Perturber } from './perturber.js';
import { rebuild } from './regular-mesh.js';
import { mendAll } from './schedule.js';
import { collectChanges, type Changes } from '../changes.js';

export interface RegularRules extends ImproveRules {
  /** Whether weights change, rather than places. */
  byWeights: boolean;
}

export interface RegularJob extends RegularRules {
  samples: SampleArrays;
  /** The blocks' vertices, and those of the other tets beside them. */
  ids: Int32Array;
  blocks: Block[];
  /** The id that the first added sample will get. */
  firstId: number;
}

/** As shares of the target quality: about a half and a quarter of its angle come first and last. */
const AIMS = [0.25, 1, 0.06];
const MAX_GROWTH = 1.2;

/**
 * Removes slivers and keeps the mesh regular. It works on the whole triangulation, with the tets
 * outside the domain, since a change on one side of a gap can spoil a ball on the other.
 */
export function improveRegular(job: RegularJob): Changes & { blocks: Block[] } {
  const mesh = new ConstrainedMesh();
  const known = rebuild(mesh, job.samples, job.ids, joinBlocks(job.blocks));
  const mender = new (job.byWeights ? Exuder : Perturber)(mesh, job.maxRadiusEdge);
  const maxVertices = job.addsNoPoints
    ? mesh.vertexCount
    : Math.ceil(MAX_GROWTH * known.length) + 100;
  const { target } = qualityThresholds(job.minAngle);
  const peel = (): void => peelSlivers(mesh, job.constraints === 'curved');
  peel();
  for (const aim of AIMS) mendAll(mesh, mender, aim * target, maxVertices);
  peel();
  carve(mesh);
  const given = job.samples.points;
  const { ids, changes } = collectChanges(mesh, known, (vertex) =>
    [0, 1, 2, 3].some((i) => mesh.points[4 * vertex + i] !== given[4 * known[vertex] + i]),
  );
  renumberAdded(ids, job.firstId);
  return { ...changes, blocks: blocksOf(mesh, ids) };
}
