import { chordErrorOf, refineFaces } from '../../domain/cad/cad-surface.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import { findMarkers, withMarkers } from '../../surface/markers.js';
import { surfaceFrom } from '../../surface/prepare-surface.js';
import type { LoadedSurface } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';

/** The most vertices that the faces are expected to gain, for each sample of the whole mesh. */
const SURFACE_SHARE = 2;

/** A CAD model's triangles, refined on the true faces wherever the plan asks for a smaller size. */
export function sizedOnFaces(
  input: LoadedSurface,
  plan: Plan,
  featureAngle: number,
): LoadedSurface {
  const link = input.cad!;
  if (plan.sizeData.smallest >= link.size) return input;
  const { markerOf, names } = findMarkers(input.surface, featureAngle);
  const budget = SURFACE_SHARE * plan.expectedSamples + 4 * plan.expectedSquares;
  const refined = refineFaces(input.surface, link, markerOf, plan.context.size, budget);
  // The exact route can still divide the coarser triangles.
  if (refined.crossesItself) return input;
  const marked = withMarkers(input.surface, { markers: markerOf, markerNames: names });
  const made = surfaceFrom(marked, refined, refined.sources, input.name);
  const surface = { ...made, vertexOf: new Int32Array() };
  const cad = { ...link, faceOf: surface.sourceFace };
  const error = chordErrorOf({ ...surface, faceOf: cad.faceOf }, cad);
  return { ...input, surface, data: surfaceDomainData(surface), cad, error };
}
