import { sharedCopy } from '../../base/arrays.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import type { Complex } from '../../surface/cut/label.js';
import { withMarkers } from '../../surface/markers.js';
import { prepareSurface, soupOfTriangles } from '../../surface/prepare-surface.js';
import type { Markers, TriangleSurface } from '../../surface/surface.js';
import type { LoadedSurface } from './loaded.js';
import { concatenate } from './pieces.js';

/** A valid surface that was made from another, and takes its place. */
export function derivedSurface(
  from: LoadedSurface,
  complex: Complex,
  { markerOf, names }: Markers,
): LoadedSurface {
  const prepared = prepareSurface(soupOfTriangles(complex), from.name);
  const { sourceFace } = prepared;
  const { sides } = complex;
  const masks = Uint16Array.from(sourceFace, (t) => sides[2 * t] ^ sides[2 * t + 1]);
  const markers = sourceFace.map((t) => markerOf[t]);
  const surface = {
    ...withMarkers(prepared, { markers, markerNames: names }),
    regionMasks: sides.some((region, i) => region !== i % 2) ? sharedCopy(masks) : undefined,
  };
  const { name, regionNames, regionSizes, caps, error, file = from } = from;
  return {
    name,
    regionNames,
    regionSizes,
    caps,
    error,
    file,
    surface,
    data: surfaceDomainData(surface),
  };
}

/** What the tolerance is measured against: the file's triangles, and the caps that it lacks. */
export function referenceOf(input: LoadedSurface): TriangleSurface {
  const { vertices, triangles } = (input.file ?? input).surface;
  const given = { vertices, triangles };
  return input.caps?.triangles.length ? concatenate([given, input.caps]) : given;
}
