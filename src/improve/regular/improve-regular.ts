import { FloatList, IntList } from '../../base/arrays.js';
import { SampleList } from '../../refine/sample-list.js';
import type { SampleArrays } from '../../refine/samples.js';
import { Frame } from '../../triangulation/delaunay.js';
import { carve, peelSlivers } from '../../triangulation/exterior.js';
import type { Block } from '../../triangulation/block.js';
import { joinBlocks, blocksOf } from '../../triangulation/split-block.js';
import { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import type { ImproveRules } from '../improve-block.js';
import { qualityThresholds } from '../improver.js';
import { Exuder } from './exuder.js';
import { Perturber } from './perturber.js';
import { rebuild } from './regular-mesh.js';
import { mendAll } from './schedule.js';

export interface RegularRules extends ImproveRules {
  /** Whether weights change, rather than places. */
  byWeights: boolean;
}

export interface RegularJob extends RegularRules {
  samples: SampleArrays;
  /** The parts' vertices, and those of the other tets beside them. */
  ids: Int32Array;
  blocks: Block[];
  /** The id that the first added sample will get. */
  firstId: number;
}

export interface RegularResult {
  blocks: Block[];
  added: SampleArrays;
  changed: Int32Array;
  /** x, y, z and the weight of each changed sample. */
  points: Float64Array;
}

/** As shares of the target quality: about a half and a quarter of its angle come first and last. */
const AIMS = [0.25, 1, 0.06];
const MAX_GROWTH = 1.2;

/**
 * Removes slivers and keeps the mesh regular. It works on the whole triangulation, with the tets
 * outside the domain, since a change on one side of a gap can spoil a ball on the other.
 */
export function improveRegular(job: RegularJob): RegularResult {
  const mesh = new ConstrainedMesh();
  const known = rebuild(mesh, job.samples, job.ids, joinBlocks(job.blocks));
  const mender = new (job.byWeights ? Exuder : Perturber)(mesh, job.maxRadiusEdge);
  const mostVertices = Math.ceil(MAX_GROWTH * known.length) + 100;
  const { target } = qualityThresholds(job.minAngle);
  const peel = (): void => peelSlivers(mesh, job.constraints === 'curved');
  peel();
  for (const aim of AIMS) mendAll(mesh, mender, aim * target, mostVertices);
  peel();
  carve(mesh);
  return collect(mesh, known, job);
}

function collect(mesh: ConstrainedMesh, known: Int32Array, job: RegularJob): RegularResult {
  const { points, kinds } = mesh;
  const ids = new Int32Array(mesh.vertexCount);
  const added = new SampleList();
  const changed = new IntList();
  const values = new FloatList();
  ids.set(known);
  for (let v: number = Frame.Vertices; v < mesh.vertexCount; v++) {
    const point = points.subarray(4 * v, 4 * v + 4);
    if (v >= known.length) {
      ids[v] = job.firstId + added.add(point[0], point[1], point[2], kinds[v], 0);
    } else if (point.some((value, i) => value !== job.samples.points[4 * ids[v] + i])) {
      changed.push(ids[v]);
      for (const value of point) values.push(value);
    }
  }
  const blocks = blocksOf(mesh, ids);
  return { blocks, added: added.toArrays(), changed: changed.copy(), points: values.copy() };
}
