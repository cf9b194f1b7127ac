import type { Creases } from '../domain/creases.js';
import {
  importFunction,
  type FunctionDomainData,
  type ModuleDomainData,
} from '../domain/open-domain.js';
import { findPatches, surfaceCreases } from '../domain/surface-creases.js';
import { windingCreases } from '../domain/winding-creases.js';
import { formatPoint } from '../geometry/box.js';
import { DEFAULT_FEATURE_ANGLE } from '../options.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';

/** Finds what a remeshed boundary must keep. A surface's data learns the patch of each triangle. */
export async function findCreases(
  { data }: LoadedDomain,
  plan: Plan,
  featureAngle: number,
  warnings: string[],
): Promise<Creases> {
  const noise = plan.sizeData.smallest;
  if (data.kind === 'winding') {
    return windingCreases(data, plan.context.domain, featureAngle, noise);
  }
  if (data.kind !== 'surface') return functionCreases(data, plan, featureAngle, warnings);
  const patches = findPatches(data, featureAngle, noise);
  data.patchOf.set(patches.patchOf);
  return surfaceCreases(data, data.bvh, patches, featureAngle, noise);
}

async function functionCreases(
  data: FunctionDomainData | ModuleDomainData,
  { context }: Plan,
  featureAngle: number,
  warnings: string[],
): Promise<Creases> {
  const { traceCreases } = await import('../domain/implicit-creases/tracer.js');
  const { creases, lostPlace } = traceCreases(
    data.kind === 'function' ? data.expression : await importFunction(data),
    data.bounds,
    context.size,
    context.settings.tolerance,
    // A function has no facets to mistake for creases, so even gentle folds are meant.
    featureAngle > DEFAULT_FEATURE_ANGLE ? featureAngle : undefined,
  );
  if (lostPlace) {
    warnings.push(
      `A sharp edge could not be traced beyond ${formatPoint(...lostPlace)}, so it may be rounded off there.`,
    );
  }
  return creases;
}
