// The methods that force a gap's triangles into its Delaunay mesh.
import { IntList } from '../base/arrays.js';
import { nextCorner } from '../surface/topology.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { findFaces } from '../triangulation/find-faces.js';
import { DelaunayConformer } from './conforming/delaunay-conformer.js';
import { Conformer } from './constrained/conform.js';
import { FacetRecovery } from './constrained/facet-recovery.js';
import { SegmentRecovery } from './constrained/segments.js';
import type { Effort } from './effort.js';
import { runawayPoints } from './failure.js';
import type { GapMesh } from './gap/gap-mesh.js';
import { FlipRecovery } from './keep/flip-recovery.js';

/**
 * `quick` and `proven` are constrained Delaunay recovery, by two sets of splitting rules. `frugal`
 * is `quick`, but gives up soon where points breed.
 */
export type Method = 'frugal' | 'quick' | 'proven' | 'collars' | 'flips';

/** The frugal method has this share of the others' budget. */
export const FRUGAL_SHARE = 0.25;

/** How a gap's triangles are recovered. */
export interface Recovery {
  /** Each gap tries them in order. */
  methods: Method[];
  /** How many times the usual budget of work each of them has. */
  budgets: number;
  /** Whether the points that recovery puts on the surface must leave it again. */
  keepsTriangles?: boolean;
  /** Whether every circumball must be empty. `interior` must then have the core's outer tets. */
  isDelaunay?: boolean;
  /** Fills every cavity by the fallback, which must give the same tets. */
  alwaysWrap?: boolean;
}

export interface Recovered {
  steinerPoints?: number[];
  filled?: FacetRecovery['filled'];
}

/** Leaves the surface's triangles and the rim's faces as the mesh's constraints. */
export function recoverBy(
  method: Method,
  gap: GapMesh,
  recovery: Recovery,
  effort: Effort,
): Recovered {
  if (method === 'collars') return recoverBySplits(gap);
  if (method === 'flips') return recoverByFlips(gap, effort);
  return recoverByDelaunay(method, gap, recovery, effort);
}

function recoverBySplits(gap: GapMesh): Recovered {
  const { mesh, surface, vertexOf } = gap;
  new DelaunayConformer(mesh, surface, vertexOf).run();
  tagRim(gap);
  const faces = findFaces(mesh, surface.renumbered(vertexOf.data));
  faces.forEach((face, t) => mesh.setConstraint(face, surface.facetOf[t]));
  return {};
}

function recoverByDelaunay(
  method: Method,
  gap: GapMesh,
  { keepsTriangles, alwaysWrap = false }: Recovery,
  effort: Effort,
): Recovered {
  const { mesh, surface, vertexOf } = gap;
  const isProven = method === 'proven';
  const patience = method === 'frugal' ? surface.vertexCount : Infinity;
  const missing = keepsTriangles
    ? edgesOf(gap)
    : new Conformer(mesh, surface, vertexOf, !isProven, effort).run(runawayPoints(patience));
  const triangles = surface.renumbered(vertexOf.data);
  const segments = new SegmentRecovery(mesh, triangles, isProven, gap.locks(), effort);
  segments.run(missing, 2000 + patience);
  tagRim(gap);
  const facets = new FacetRecovery(mesh, segments, alwaysWrap, effort);
  facets.run(triangles, surface.facetOf.subarray(0, surface.triangleCount));
  return { steinerPoints: segments.steinerPoints(), filled: facets.filled };
}

function recoverByFlips(gap: GapMesh, effort: Effort): Recovered {
  const { mesh, surface, vertexOf } = gap;
  tagRim(gap);
  const triangles = surface.renumbered(vertexOf.data);
  new FlipRecovery(mesh, triangles, gap.locks(), effort).run(surface.facetOf);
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
function tagRim(gap: GapMesh): void {
  gap.mesh.clearTags();
  gap.findRim().forEach((face) => gap.mesh.setConstraint(face, Constraint.Frozen));
}
