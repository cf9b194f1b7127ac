import { noCreases, type Creases } from '../domain/creases.js';
import { findPatches, surfaceCreases } from '../domain/surface-creases.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';

/** Finds what a remeshed boundary must keep. A surface's data learns the patch of each triangle. */
export async function findCreases(
  { data }: LoadedDomain,
  { sizeData }: Plan,
  featureAngle: number,
): Promise<Creases> {
  if (data.kind !== 'surface') return noCreases();
  const noise = sizeData.smallest;
  const patches = findPatches(data, featureAngle, noise);
  data.patchOf.set(patches.patchOf);
  return surfaceCreases(data, data.bvh, patches, featureAngle, noise);
}
