import { buildBvh, Bvh, type BvhData } from '../../spatial/bvh.js';
import { findIntersections } from '../intersections.js';
import { findPatches } from '../patches.js';
import { IntList } from '../../base/arrays.js';
import { emptyBox, include } from '../../geometry/box.js';
import type { TriangleSurface } from '../surface.js';
import { Coarsener } from './coarsener.js';
import { EditableSurface, Role, type Draft } from './editable-surface.js';
import { Envelope, trackedPoints, type Tracking } from './envelope.js';
import { splitLongEdges } from './split-long-edges.js';
import { SurfaceRules, type SimplifySettings, type SizeField } from './surface-rules.js';
import { findThinPanels } from './thin-panels.js';
import { dropFadedCreases, findRoles } from './vertex-roles.js';
import { linked } from '../edge-rings.js';

export interface SimplifyJob extends SimplifySettings {
  /** Closed, and not crossing itself. */
  surface: TriangleSurface;
  bvh: BvhData;
}

export interface Simplified extends TriangleSurface {
  /** For each triangle, the input triangle that it descends from, which has its class. */
  sources: Int32Array;
}

interface Stage {
  draft: Draft;
  tracking: Tracking;
}

/** In sizes: the spacing of the points that are tracked along the input's edges. */
const TRACKING_STEP = 0.25;
const MAX_ROUNDS = 30;
const MAX_REPEATS = 8;
/** Work ends after so many rounds that each keep this share of the triangles. */
const SETTLED_ROUNDS = 3;
const SETTLED_SHARE = 0.97;

/**
 * Makes well-shaped triangles of the size, within the tolerance of the input and with its topology.
 * The result does not cross itself.
 */
export function simplifySurface(size: SizeField, job: SimplifyJob): Simplified {
  const { featureAngle, classes } = job;
  const surface = linked(job.surface);
  const p = surface.vertices;
  const patches = findPatches(surface, featureAngle, size.smallest, classes);
  const roles = findRoles(surface, patches, featureAngle, size.smallest);
  for (const t of findThinPanels(surface, job.bvh, size)) {
    for (let i = 0; i < 3; i++) roles[surface.triangles[3 * t + i]] = Role.Fixed;
  }
  const sources = new Int32Array(surface.triangles.length / 3).map((_, t) => t);
  const { points, ...tracking } = trackedPoints(
    surface,
    surface.rings,
    (vertex) => TRACKING_STEP * size.at(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]),
  );
  let stage: Stage = { draft: { ...job.surface, roles, sources }, tracking };
  for (let round = 0, settled = 0; round < MAX_ROUNDS && settled < SETTLED_ROUNDS; round++) {
    const next = withoutCrossings(stage.draft, (isLocked) =>
      runRound(stage, isLocked, points, size, job),
    );
    if (!next) break;
    const share = next.draft.sources.length / stage.draft.sources.length;
    if (share > SETTLED_SHARE && share < 1 / SETTLED_SHARE) settled++;
    stage = next;
    dropFadedCreases(stage.draft, job, size.smallest);
  }
  const { draft } = stage;
  return { vertices: draft.vertices, triangles: draft.triangles, sources: draft.sources };
}

function runRound(
  { draft, tracking }: Stage,
  isLocked: Uint8Array,
  points: Float64Array,
  size: SizeField,
  job: SimplifyJob,
): Stage {
  const surface = new EditableSurface(draft, isLocked);
  const envelope = new Envelope(job.surface, job.bvh, points, tracking, surface.triangleCount);
  const rules = new SurfaceRules(surface, size, job);
  splitLongEdges(surface, envelope, rules);
  const coarsener = new Coarsener(surface, envelope, rules);
  for (let sweep = 0; sweep < 2; sweep++) {
    coarsener.collapseEdges();
    coarsener.flipEdges();
  }
  coarsener.smoothVertices();
  return {
    draft: surface.toDraft(),
    tracking: envelope.toTracking(surface.triangles, surface.triangleCount),
  };
}

/** Repeats a round with the surroundings of its crossings locked, until it makes none. */
function withoutCrossings(draft: Draft, run: (isLocked: Uint8Array) => Stage): Stage | undefined {
  const isLocked = draft.roles.map((role) => Number(role === Role.Fixed));
  let bvh: Bvh | undefined;
  for (let repeat = 0; repeat < MAX_REPEATS; repeat++) {
    const next = run(isLocked);
    const count = next.draft.sources.length;
    const { pairs } = findIntersections(next.draft, buildBvh(next.draft), 0, count, count);
    if (pairs.length === 0) return next;
    bvh ??= new Bvh(draft, buildBvh(draft));
    for (const t of new Set(pairs)) {
      for (const u of trianglesNear(bvh, next.draft, t)) {
        for (let i = 0; i < 3; i++) isLocked[draft.triangles[3 * u + i]] = 1;
      }
    }
  }
  return undefined;
}

/** The tree's triangles in the box of a triangle of the `crossed` surface. */
function trianglesNear(bvh: Bvh, crossed: TriangleSurface, t: number): Int32Array {
  const p = crossed.vertices;
  const box = emptyBox();
  for (const vertex of crossed.triangles.subarray(3 * t, 3 * t + 3))
    include(box, p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
  const found = new IntList();
  bvh.collectInBox(box, found);
  return found.view();
}
