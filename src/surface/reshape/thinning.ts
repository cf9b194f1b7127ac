import { gather } from '../../base/arrays.js';
import { SurfaceKernel } from '../../kernel/surface-instance.js';
import type { TriangleSurface } from '../surface.js';

interface Thinned {
  /** Over the given vertices. */
  triangles: Int32Array;
  /** For each triangle, the given one that it was. */
  sources: Int32Array;
  /** Bounds how far a vertex that is gone lies from them. */
  error: number;
}

/** Collapses the short edges of needles, as long as each label stays within `reach` of the vertex. */
export function thinNeedles(
  { vertices, triangles }: TriangleSurface,
  labels: Int32Array,
  reach: number,
): Thinned {
  const kernel = new SurfaceKernel();
  kernel.calls.openSurface(vertices.length / 3, labels.length, 0);
  kernel.write({ vertices, triangles, labels });
  kernel.calls.linkSurface(0);
  const error = kernel.calls.thin(reach);
  const sources = kernel.listTriangles(0);
  const thinned = kernel.view(Int32Array, 'triangles', triangles.length);
  return { triangles: gather(thinned, 3, sources), sources, error };
}
