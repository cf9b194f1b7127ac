import type { Creases } from '../../features/creases.js';
import {
  importFunction,
  type FunctionDomainData,
  type ModuleDomainData,
} from '../../domain/open-domain.js';
import { overlayCreases } from '../../features/overlay-creases.js';
import type { SizeField } from '../../sizing/size-field.js';
import { surfaceCreases } from '../../features/surface-creases.js';
import { creasesAwayFrom, windingCreases } from '../../features/winding-creases.js';
import { formatPoint, type Point } from '../../geometry/box.js';
import { DEFAULT_FEATURE_ANGLE } from '../options.js';
import { Protector, type Protection } from '../../refine/protector.js';
import type { LoadedDomain } from '../input/load.js';
import type { Plan } from '../plan/plan.js';
import { ballBudget } from './remesh.js';
import { findPatches } from '../../surface/patches.js';

/** Finds what a remeshed boundary must keep. A surface's data learns the patch of each triangle. */
export async function findCreases(
  { data, surface }: LoadedDomain,
  plan: Plan,
  featureAngle: number,
  warnings: string[],
): Promise<Creases> {
  if (data.kind === 'image') return { corners: new Float64Array(), curves: [] };
  const noise = plan.sizeData.smallest;
  if (data.kind === 'winding') {
    return uncrowded(windingCreases(data, plan.context.domain, featureAngle, noise), plan);
  }
  if (data.kind === 'overlay') {
    const { members, precision } = data;
    const functions = members.filter((it) => it.kind === 'function' || it.kind === 'module');
    if (functions.length > 0) return functionCreases(functions, plan, featureAngle, warnings);
    const surfaces = members.filter((it) => it.kind === 'surface' || it.kind === 'winding');
    const creases = overlayCreases(surfaces, plan.context.domain, precision, featureAngle, noise);
    const isFaulty = surfaces.some(({ kind }) => kind === 'winding');
    return uncrowded(creases, plan, isFaulty ? SMALLEST_BALL : 0);
  }
  if (data.kind !== 'surface') return functionCreases([data], plan, featureAngle, warnings);
  const patches = findPatches(data, featureAngle, noise, surface?.groups);
  data.patchOf.set(patches.patchOf);
  return surfaceCreases(data, data.bvh, patches, featureAngle, noise);
}

async function functionCreases(
  functions: (FunctionDomainData | ModuleDomainData)[],
  { context }: Plan,
  featureAngle: number,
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

/** In sizes: how far round the first crowded place creases are given up. */
const FIRST_CLEARING = 0.1;
const CLEARING_GROWTH = 2;
/** In sizes: a crease that needs smaller balls is more likely a fault than a feature. */
const SMALLEST_BALL = 1 / 25;
const PLACES_PER_ROUND = 64;

/**
 * Gives up the creases that crowd each other, so that the others can be kept. Each clearing is
 * wider than the last, so a few rounds end it.
 */
function uncrowded(
  creases: Creases,
  { context, expectedSamples }: Plan,
  smallestBall = SMALLEST_BALL,
): Creases {
  const { size, settings } = context;
  for (let reach = FIRST_CLEARING; creases.curves.length > 0; reach *= CLEARING_GROWTH) {
    const protector = new Protector(creases, size, settings.tolerance);
    const protection = protector.run(ballBudget(expectedSamples));
    const places = protection
      ? pinchedPlaces(protection, size, smallestBall)
      : [protector.crowdedPlace!];
    if (places.length === 0) break;
    for (const place of places)
      creases = creasesAwayFrom(creases, place, reach * size.at(...place));
  }
  return creases;
}

/** The centres of balls that are too small, spread over the whole list. */
function pinchedPlaces(
  { samples: { points, kinds } }: Protection,
  size: SizeField,
  smallestBall: number,
): Point[] {
  const places: Point[] = [];
  for (let at = 0; at < 4 * kinds.length; at += 4) {
    const centre: Point = [points[at], points[at + 1], points[at + 2]];
    if (points[at + 3] < (smallestBall * size.at(...centre)) ** 2) places.push(centre);
  }
  const stride = Math.ceil(places.length / PLACES_PER_ROUND);
  return places.filter((_, i) => i % stride === 0);
}
