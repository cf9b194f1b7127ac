import { IntList, sharedCopy } from '../../base/arrays.js';
import type { RefineContext } from '../../refine/settings.js';
import type { SizeField } from '../../sizing/size-field.js';
import type { LinkedSurface } from '../../surface/surface.js';
import { samplesOf, type BandSamples } from '../band-samples.js';
import { findFacets } from './facets.js';
import { findFronts } from './fronts.js';
import { copyOrigins, facesOf, loadSurfaceBlock, type SurfaceBlock } from './surface-block.js';
import type { SurfaceMesh } from './surface-mesh.js';
import { SurfaceRefiner } from './surface-refiner.js';
import { expectedYields } from './yields.js';

export interface SurfaceJob {
  surface: LinkedSurface;
  /** Triangles of different classes are never merged. */
  classes?: Int32Array;
  /** Without one, the triangles stay as they are. */
  tolerance?: number;
  subdivide: boolean;
  /** Whether the band may be cut into blocks, which must know the facets' fronts. */
  needsFronts?: boolean;
  /** A surface that will have more triangles than this is only roughed out. */
  maxTriangles?: number;
}

/** Triangles, in which the n-th added sample appears as ~n. */
type Subdivision = {
  added: BandSamples;
  faces: Int32Array;
};

/** The input's vertices are the first that are added, in their order. */
export interface SurfaceResult extends Subdivision {
  /** An input triangle of each facet. */
  facetSeeds: Int32Array;
  facetAxes: Uint8Array;
  /** The region in front of each facet, if it was asked for. */
  fronts?: Int32Array;
  /** Whether blocks have yet to subdivide it. */
  isRough: boolean;
}

type SubdivideResult = Subdivision & {
  /** The samples round the locked edges that were to be split. */
  deferred: Int32Array;
};

/** In sizes: the width of a rough triangle, unless that would make more than so many of them. */
const ROUGH_SCALE = 6;
const MAX_ROUGH_TRIANGLES = 50_000;

/** The triangles that the mesh's boundary is to follow, or a rough start on them. */
export function triangulateSurface(
  { size, domain }: Pick<RefineContext, 'size' | 'domain'>,
  job: SurfaceJob,
): SurfaceResult {
  const { mesh, facetSeeds } = findFacets(job.surface, job.classes, job.tolerance);
  const fronts = job.needsFronts ? findFronts(domain, job.surface, mesh, facetSeeds) : undefined;
  mesh.makeDelaunay();
  const refiner = new SurfaceRefiner(mesh, size);
  refiner.measureSpacings();
  const identity = new Int32Array(mesh.vertexCount).map((_, vertex) => vertex);
  const yields = expectedYields(size, mesh.points, facesOf(mesh, identity));
  const expected = yields.reduce((sum, each) => sum + each, 0);
  const isRough = job.subdivide && expected > (job.maxTriangles ?? Infinity);
  if (isRough) refiner.roughOut(Math.max(ROUGH_SCALE, Math.sqrt(expected / MAX_ROUGH_TRIANGLES)));
  else if (job.subdivide) refiner.run();
  const { added, faces } = unload(mesh, new Int32Array());
  // Every later job gets them, and shared ones are not copied for that.
  const facetAxes = sharedCopy(mesh.facetAxes, 2 * facetSeeds.length);
  return { added, faces, facetSeeds, facetAxes, fronts, isRough };
}

/** Subdivides a block of a rough surface, as far as its locked edges allow. */
export function subdivideBlock(size: SizeField, job: SurfaceBlock): SubdivideResult {
  const { surface, ids: known } = loadSurfaceBlock(job);
  new SurfaceRefiner(surface, size).run();
  const { added, faces } = unload(surface, known);
  const deferred = withNeighbours(surface, surface.deferred.view());
  return {
    added,
    faces,
    deferred: deferred.map((v) => (v < known.length ? known[v] : ~(v - known.length))),
  };
}

/** A further ring of triangles leaves room for what the deferred splits lead to. */
function withNeighbours(surface: SurfaceMesh, vertices: Int32Array): Int32Array {
  const { triangles, triangleCount } = surface;
  const isListed = new Uint8Array(surface.vertexCount);
  for (const vertex of vertices) isListed[vertex] = 1;
  const near = new IntList();
  for (let at = 0; at < 3 * triangleCount; at += 3) {
    if (isListed[triangles[at]] | isListed[triangles[at + 1]] | isListed[triangles[at + 2]])
      near.push3(triangles[at], triangles[at + 1], triangles[at + 2]);
  }
  return near.view();
}

function unload(surface: SurfaceMesh, known: Int32Array): Subdivision {
  const ids = new Int32Array(surface.vertexCount);
  const fresh = new Int32Array(ids.length - known.length);
  ids.set(known);
  for (let n = 0; n < fresh.length; n++) ids[(fresh[n] = known.length + n)] = ~n;
  const added = samplesOf(surface, fresh);
  copyOrigins(surface, ids, known.length, added);
  return { added, faces: facesOf(surface, ids) };
}
