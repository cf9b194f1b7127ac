import { sharedCopy } from '../../base/arrays.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import { buildBvh, type BvhData } from '../../spatial/bvh.js';
import type { Complex } from '../../surface/cut/label.js';
import { withMarkers } from '../../surface/markers.js';
import { prepareSurface, soupOfTriangles } from '../../surface/prepare-surface.js';
import type { IndexedSurface } from '../../surface/parts.js';
import type { Markers } from '../../surface/surface.js';
import type { LoadedSurface } from './loaded.js';
import { concatenate } from './pieces.js';

/** A valid surface that was made from another, and takes its place. `bvh` is the complex's tree. */
export function derivedSurface(
  from: LoadedSurface,
  complex: Complex,
  { markerOf, names }: Markers,
  bvh?: BvhData,
): LoadedSurface {
  const prepared = prepareSurface(soupOfTriangles(complex), from.name);
  const { sourceFace } = prepared;
  const { sides } = complex;
  const masks = new Uint16Array(sourceFace.map((t) => sides[2 * t] ^ sides[2 * t + 1]));
  const markers = sourceFace.map((t) => markerOf[t]);
  const surface = {
    ...withMarkers(prepared, { markers, markerNames: names }),
    regionMasks: sides.some((region, i) => region !== i % 2) ? sharedCopy(masks) : undefined,
  };
  const isWhole =
    sourceFace.length === markerOf.length && prepared.repairs.collapsedTriangles === 0;
  const { name, regionNames, regionSizes, caps, error, file = from } = from;
  return {
    name,
    regionNames,
    regionSizes,
    caps,
    error,
    file,
    surface,
    data: surfaceDomainData(surface, isWhole ? bvh : undefined),
  };
}

const references = new WeakMap<object, IndexedSurface>();

/** What the tolerance is measured against: the file's triangles, and the caps that it lacks. */
export function referenceOf({ file, caps, surface, data }: LoadedSurface): IndexedSurface {
  const { vertices, triangles } = file?.surface ?? surface;
  if (!caps?.triangles.length) return { vertices, triangles, bvh: (file?.data ?? data).bvh };
  if (!references.has(caps)) {
    const all = concatenate([{ vertices, triangles }, caps]);
    const copy = { vertices: sharedCopy(all.vertices), triangles: sharedCopy(all.triangles) };
    references.set(caps, { ...copy, bvh: buildBvh(all) });
  }
  return references.get(caps)!;
}
