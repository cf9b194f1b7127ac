import type { SizeField } from '../sizing/size-field.js';
import { IntList, lookUp } from '../base/arrays.js';
import { boxOfPoints } from '../geometry/box.js';
import { insertionOrder } from '../spatial/morton.js';
import { nextCorner } from '../surface/topology.js';
import { SampleList } from '../refine/sample-list.js';
import type { SampleArrays } from '../refine/samples.js';
import { Frame } from '../triangulation/delaunay.js';
import { carve, peelSlivers } from '../triangulation/exterior.js';
import { findFaces } from '../triangulation/find-faces.js';
import type { Block } from '../triangulation/block.js';
import { blocksOf } from '../triangulation/split-block.js';
import { Index } from '../triangulation/tet-mesh.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { BandRefiner, type BandRules } from './band-refiner.js';
import { BandTightener } from './band-tightener.js';
import { Conformer } from './constrained/conform.js';
import { DelaunayConformer } from './conforming/delaunay-conformer.js';
import { FacetRecovery } from './constrained/facet-recovery.js';
import { failureAt } from './failure.js';
import { FlipRecovery } from './keep/flip-recovery.js';
import { ImplicitMesh } from './implicit-mesh.js';
import { restoreTriangles } from './keep/restore.js';
import { findCells, labelTets, regionsByParity } from './cells.js';
import { Rounding } from './rounding.js';
import { Sectors } from './keep/sectors.js';
import { SegmentRecovery } from './constrained/segments.js';
import { SurfaceMesh, type FacetedSurface } from './facets/surface-mesh.js';

export interface BandJob {
  surface: FacetedSurface;
  /** For each facet of a complex, the XOR of the regions on its sides. */
  regionMasks?: Uint16Array;
  samples: SampleArrays;
  /** The interior samples that the core does not bury. */
  interior: Int32Array;
  /** The core's outer faces, anticlockwise from outside it. */
  coreFaces: Int32Array;
  /** The id that the first of the result's samples will get. */
  firstId: number;
  latticeUnit: number;
  /** Without rules, no point is added but those that recovery needs. */
  rules?: BandRules;
  /** Whether the points that recovery puts on the surface must leave it again. */
  keepsTriangles?: boolean;
  /** Whether every circumball must be empty. `interior` must then have the core's outer tets. */
  isDelaunay?: boolean;
  method: keyof typeof METHODS;
  /** For `constrained`: whether to follow the proven rules, rather than quicker ones. */
  isLastResort?: boolean;
  /** For `constrained`: whether to throw `Runaway` once points breed. */
  mayGiveUp?: boolean;
  /** Fills every cavity by the fallback, which must give the same tets. */
  alwaysWrap?: boolean;
}

export interface BandResult {
  /** The surface's vertices in their order, then the other new points. */
  added: SampleArrays;
  blocks: Block[];
  steinerPoints: number;
  filled?: FacetRecovery['filled'];
}

/** The Delaunay mesh of the surface's vertices and the samples, and its vertex for each of them. */
interface Band {
  mesh: ImplicitMesh;
  surface: SurfaceMesh;
  vertexOf: IntList;
  interiorOf: Int32Array;
}

interface Recovered {
  /** Tets within the core. */
  coreSides: Int32Array;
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
 * Meshes the space between the surface and the finished core. The core's balls miss the surface,
 * so its faces are Delaunay among these vertices too, and recovery never reaches them.
 */
export function recoverBand(size: SizeField, job: BandJob): BandResult {
  const mesh = new ImplicitMesh();
  const surface = new SurfaceMesh(job.surface);
  const { vertexOf, interiorOf } = triangulate(mesh, surface, job);
  const recovered = METHODS[job.method]({ mesh, surface, vertexOf, interiorOf }, job);

  const cells = findCells(mesh);
  const regions = regionsByParity(mesh, cells, job.regionMasks);
  for (const tet of recovered.coreSides) regions[cells.cellOf[tet]] = 0;
  labelTets(mesh, cells, regions);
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

  const { added, ids } = numberVertices(mesh, vertexOf.view(), interiorOf, job);
  const steinerPoints = left.filter((v) => mesh.kinds[v] !== Kind.Deleted).length;
  return {
    added,
    blocks: blocksOf(mesh, ids),
    steinerPoints: steinerPoints + surface.vertexCount - job.surface.kinds.length,
    filled: recovered.filled,
  };
}

function carveAndRound(mesh: ImplicitMesh, job: BandJob): void {
  carve(mesh);
  const sectors = new Sectors(mesh);
  // An edge along a kept triangle's side would pass through the points on it.
  new Rounding(mesh, (_a, _b, c, d) => !job.keepsTriangles || !sectors.shareSide(c, d)).run();
}

function recoverBySplits({ mesh, surface, vertexOf, interiorOf }: Band, job: BandJob): Recovered {
  new DelaunayConformer(mesh, surface, vertexOf).run();
  const coreSides = tagCore(mesh, job.coreFaces, interiorOf);
  const faces = findFaces(mesh, surface.renumbered(vertexOf.data));
  faces.forEach((face, t) => mesh.setConstraint(face, surface.facetOf[t]));
  return { coreSides };
}

function recoverByDelaunay({ mesh, surface, vertexOf, interiorOf }: Band, job: BandJob): Recovered {
  const { isLastResort = false, mayGiveUp } = job;
  const missing = job.keepsTriangles
    ? edgesOf(surface, vertexOf)
    : new Conformer(mesh, surface, vertexOf, !isLastResort).run(mayGiveUp);
  const triangles = surface.renumbered(vertexOf.data);
  const segments = new SegmentRecovery(mesh, triangles, isLastResort);
  segments.run(
    missing,
    isLastResort ? MAX_STEINER_POINTS : 1e5 + 20 * job.surface.kinds.length,
    mayGiveUp ? 2000 + job.surface.kinds.length : Infinity,
  );
  const coreSides = tagCore(mesh, job.coreFaces, interiorOf);
  const facets = new FacetRecovery(mesh, segments, job.alwaysWrap ?? false);
  facets.run(triangles, surface.facetOf.subarray(0, surface.triangleCount));
  return { coreSides, steinerPoints: segments.steinerPoints(), filled: facets.filled };
}

function recoverByFlips({ mesh, surface, vertexOf, interiorOf }: Band, job: BandJob): Recovered {
  const coreSides = tagCore(mesh, job.coreFaces, interiorOf);
  new FlipRecovery(mesh, surface.renumbered(vertexOf.data)).run(surface.facetOf);
  return { coreSides };
}

/** Returns the mesh's vertex for each of the surface's, and for each sample id. */
function triangulate(
  mesh: ImplicitMesh,
  surface: SurfaceMesh,
  { samples, interior, latticeUnit }: BandJob,
): { vertexOf: IntList; interiorOf: Int32Array } {
  const count = surface.vertexCount;
  const points = new Float64Array(4 * (count + interior.length));
  points.set(surface.points);
  interior.forEach((id, i) => {
    for (let axis = 0; axis < 3; axis++)
      points[4 * (count + i) + axis] = samples.points[4 * id + axis];
  });
  mesh.reserveVertices(points.length / 2);
  mesh.reserveTets(2.5 * points.length);
  mesh.reset(boxOfPoints(points, 4));
  mesh.kinds.fill(Kind.Frame, 0, Frame.Vertices);
  mesh.latticeUnit = latticeUnit;
  const vertexOf = new IntList(count);
  vertexOf.length = count;
  const interiorOf = new Int32Array(samples.kinds.length);

  function insert(i: number): void {
    const vertex = mesh.addPoint(points[4 * i], points[4 * i + 1], points[4 * i + 2]);
    if (!mesh.insert(vertex)) throw failureAt(mesh, vertex, 'two of its points coincide');
    mesh.kinds[vertex] = i < count ? surface.kinds[i] : samples.kinds[interior[i - count]];
    mesh.spacings[vertex] = i < count ? surface.spacings[i] : Infinity;
    if (i < count) vertexOf.data[i] = vertex;
    else interiorOf[interior[i - count]] = vertex;
  }

  const all = new Int32Array(points.length / 4).map((_, i) => i);
  insertionOrder(points, all).forEach(insert);
  return { vertexOf, interiorOf };
}

/** The ends of every side of every triangle, as the mesh numbers them. */
function edgesOf({ triangles }: SurfaceMesh, vertexOf: IntList): IntList {
  const ends = new IntList(2 * triangles.length);
  triangles.forEach((from, side) =>
    ends.push2(vertexOf.data[from], vertexOf.data[triangles[nextCorner(side)]]),
  );
  return ends;
}

/** Leaves the core's faces as the only constraints, and returns the tets on the core's side. */
function tagCore(mesh: ImplicitMesh, faces: Int32Array, vertexOf: Int32Array): Int32Array {
  const triangles = lookUp(faces, vertexOf, new Int32Array(faces.length));
  mesh.clearTags();
  return findFaces(mesh, triangles).map((face, i) => {
    if (face === Index.None)
      throw failureAt(mesh, triangles[3 * i], 'the interior does not fit it');
    mesh.setConstraint(face, Constraint.Frozen);
    return face >> 2;
  });
}

function numberVertices(
  mesh: ImplicitMesh,
  surfaceVertices: Int32Array,
  interiorOf: Int32Array,
  { interior, firstId }: BandJob,
): { added: SampleArrays; ids: Int32Array } {
  const { points, kinds } = mesh;
  const ids = new Int32Array(mesh.vertexCount).fill(-1);
  const added = new SampleList();
  const add = (v: number): void => {
    ids[v] = firstId + added.add(points[4 * v], points[4 * v + 1], points[4 * v + 2], kinds[v], 0);
  };
  for (const id of interior) ids[interiorOf[id]] = id;
  surfaceVertices.forEach(add);
  for (let vertex: number = Frame.Vertices; vertex < mesh.vertexCount; vertex++) {
    if (ids[vertex] < 0) add(vertex);
  }
  return { added: added.toArrays(), ids };
}
