import { SurfaceKernel } from '../../kernel/surface-instance.js';
import type { LinkedSurface } from '../surface.js';
import type { Scales } from './scales.js';

/** A kernel that holds a whole surface, to look at it. Without labels, all triangles have the same. */
export function openSurvey(
  { vertices, triangles, rings }: LinkedSurface,
  labels: Int32Array | undefined,
  { size, tolerance, noise }: Scales,
): SurfaceKernel {
  const kernel = new SurfaceKernel();
  kernel.calls.setScales(size, tolerance, noise, 0);
  kernel.calls.openSurface(vertices.length / 3, triangles.length / 3, 0);
  kernel.calls.openFacets();
  kernel.write({ vertices, triangles, rings, ...(labels && { labels }) });
  kernel.calls.measureAll();
  return kernel;
}
