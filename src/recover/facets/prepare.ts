import type { SizeField } from '../../sizing/size-field.js';
import type { LinkedSurface } from '../../surface/surface.js';
import { findFacets } from './facets.js';
import type { FacetedSurface } from './surface-mesh.js';
import { SurfaceRefiner } from './surface-refiner.js';

export interface SurfaceJob {
  surface: LinkedSurface;
  /** Triangles of different classes are never merged. */
  classes?: Int32Array;
  /** Without one, the triangles stay as they are. */
  tolerance?: number;
  subdivide: boolean;
}

export interface SurfaceResult {
  surface: FacetedSurface;
  /** An input triangle of each facet. */
  facetSeeds: Int32Array;
}

/** The triangles that the mesh's boundary is to follow. */
export function triangulateSurface(size: SizeField, job: SurfaceJob): SurfaceResult {
  const { mesh, facetSeeds } = findFacets(job.surface, job.classes, job.tolerance);
  mesh.makeDelaunay();
  const refiner = new SurfaceRefiner(mesh, size);
  refiner.measureSpacings();
  if (job.subdivide) refiner.run();
  return { surface: mesh.toData(), facetSeeds };
}
