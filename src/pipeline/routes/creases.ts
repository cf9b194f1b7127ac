import {
  importFunction,
  type FunctionDomainData,
  type ModuleDomainData,
} from '../../domain/open-domain.js';
import type { Creases } from '../../features/creases.js';
import { overlayCreases } from '../../features/overlay-creases.js';
import { surfaceCreases } from '../../features/surface-creases.js';
import { windingCreases } from '../../features/winding-creases.js';
import { formatPoint } from '../../geometry/box.js';
import { uncrowded } from '../../refine/uncrowded-creases.js';
import { findPatches } from '../../surface/patches.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';

export interface CreaseSettings {
  /** Edges at which a surface turns by more degrees than this are kept. */
  featureAngle: number;
  /** The same for a function. By default all its folds are. */
  foldAngle?: number;
}

/** The most balls that may protect the creases. */
export function ballBudget({ expectedSamples }: Plan): number {
  return 20_000 + expectedSamples;
}

/** Finds what a remeshed boundary must keep. A surface's data learns the patch of each triangle. */
export async function findCreases(
  { data, surface }: LoadedDomain,
  plan: Plan,
  { featureAngle, foldAngle }: CreaseSettings,
  warnings: string[],
): Promise<Creases> {
  if (data.kind === 'image') return { corners: new Float64Array(), curves: [] };
  const noise = plan.sizeData.smallest;
  const budget = ballBudget(plan);
  if (data.kind === 'winding') {
    return uncrowded(
      windingCreases(data, plan.context.domain, featureAngle, noise),
      plan.context,
      budget,
    );
  }
  if (data.kind === 'overlay') {
    const { members, precision } = data;
    const functions = members.filter((it) => it.kind === 'function' || it.kind === 'module');
    if (functions.length > 0) return functionCreases(functions, plan, foldAngle, warnings);
    const surfaces = members.filter((it) => it.kind === 'surface' || it.kind === 'winding');
    const creases = overlayCreases(surfaces, plan.context.domain, precision, featureAngle, noise);
    const isFaulty = surfaces.some(({ kind }) => kind === 'winding');
    return uncrowded(creases, plan.context, budget, isFaulty);
  }
  if (data.kind !== 'surface') return functionCreases([data], plan, foldAngle, warnings);
  const patches = findPatches(data, featureAngle, noise, surface?.groups);
  data.patchOf.set(patches.patchOf);
  return surfaceCreases(data, data.bvh, patches, featureAngle, noise);
}

async function functionCreases(
  functions: (FunctionDomainData | ModuleDomainData)[],
  { context }: Plan,
  foldAngle: number | undefined,
  warnings: string[],
): Promise<Creases> {
  const { traceCreases } = await import('../../features/implicit/tracer.js');
  const sources = functions.map(async (data) =>
    data.kind === 'function' ? data.expression : importFunction(data),
  );
  const { creases, lostPlace } = traceCreases(
    await Promise.all(sources),
    context.domain.bounds,
    context.size,
    context.settings.tolerance,
    foldAngle,
  );
  if (lostPlace) {
    warnings.push(
      `A sharp edge could not be traced beyond ${formatPoint(...lostPlace)}, so it may be rounded off there.`,
    );
  }
  return creases;
}
