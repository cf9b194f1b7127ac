import type { Coordinator } from '../../../partition/coordinator.js';
import { intersectionsOf } from '../../../partition/surface-tests.js';
import { InputError } from '../../base/errors.js';
import { isOpenSheet } from '../../domain/surface/open-sheet.js';
import { describeFaults, extractTriangles } from '../../surface/faults.js';
import type { Intersections } from '../../surface/intersections.js';
import type { RouteStep } from '../report/report.js';
import { tryInOrder } from '../routes/way.js';
import { asComplex } from './complex.js';
import { isValidSurface, welded, type LoadedDomain, type LoadedSurface } from './loaded.js';
import { toleranceFor, type Tolerances } from './tolerance.js';

export interface InspectSettings extends Tolerances {
  /** Whether a faulty surface is refused. */
  mustBeExact: boolean;
  /** Whether a surface may enclose nothing. */
  allowsSheet: boolean;
  /** A file for the offending triangles. */
  faultsPath?: string;
  contact?: number;
  innerWalls: boolean;
  featureAngle: number;
}

/** Refuses a place that cannot be written, before any work is done. */
export async function checkFaultsPath({ faultsPath }: InspectSettings): Promise<void> {
  if (faultsPath === undefined) return;
  await (await import('../../io/write.js')).checkSurfacePath(faultsPath);
}

/**
 * Returns a valid input as it is, and a complex with its regions. A faulty surface or an assembly is
 * mended, or else refused. The ways to that are added to `steps`.
 */
export async function inspect(
  coordinator: Coordinator,
  input: LoadedDomain,
  settings: InspectSettings,
  steps: RouteStep[],
): Promise<LoadedDomain> {
  if (!isValidSurface(input) || input.cad) return input;
  const { mustBeExact, allowsSheet, faultsPath, innerWalls } = settings;
  const { parts, surface } = input;
  const mayBeComplex = [input, ...(parts ?? [])].some((it) => it.surface?.seeds);
  // Parts are tested for crossings as they are bonded.
  if (parts && !mustBeExact && !mayBeComplex && faultsPath === undefined) {
    return mended(coordinator, input, settings, steps);
  }

  const intersections = await coordinator.stage('inspect', () =>
    intersectionsOf(coordinator, input.data),
  );
  const hasCells = mayBeComplex || (mustBeExact && (parts || surface.openEdges > 0));
  const complex = hasCells && intersections.count === 0 && asComplex(input);
  if (complex) return complex;
  const faults = await reportFaults(coordinator, input, intersections, faultsPath);
  if (mustBeExact && (faults || parts)) throw refusal(input, faults);
  if (!faults && !parts && (mustBeExact || !innerWalls)) return input;
  if (allowsSheet && !parts && surface.openEdges > 0) {
    const whole = welded(input);
    if (isOpenSheet(whole.surface)) return { ...whole, data: { ...whole.data, isSheet: true } };
  }
  const { pairs, count } = intersections;
  return mended(
    coordinator,
    input,
    settings,
    steps,
    pairs.length === 2 * count ? pairs : undefined,
  );
}

function refusal({ name, parts }: LoadedSurface, faults: string | undefined): InputError {
  const cause = faults ?? `${name} has parts that touch without sharing their triangles`;
  const remedy = parts ? 'close each part and give touching ones the same triangles' : 'repair it';
  return new InputError(`${cause}; ${remedy}, or let the boundary be mended.`);
}

async function mended(
  coordinator: Coordinator,
  input: LoadedSurface,
  settings: InspectSettings,
  steps: RouteStep[],
  crossing?: Int32Array,
): Promise<LoadedDomain> {
  const { innerWalls, featureAngle } = settings;
  const contact = (input.parts || innerWalls ? settings.contact : 0) ?? 0;
  const tolerance = toleranceFor(input.surface.bounds, settings);

  async function inPlace(): Promise<LoadedDomain> {
    const { mend } = await import('./mend.js');
    return mend(coordinator, input, { tolerance, contact, innerWalls, featureAngle }, crossing);
  }

  async function byWinding(): Promise<LoadedDomain> {
    const { byWindingNumber } = await import('./winding.js');
    if (!input.parts) return byWindingNumber(input);
    const { overlayOf } = await import('./overlay.js');
    const overlay = await overlayOf((input.parts as LoadedSurface[]).map(byWindingNumber));
    return { ...overlay, regionNames: input.regionNames, joined: input.surface };
  }

  const ways = [
    { name: 'mend the surface in place', attempt: inPlace },
    { name: 'read the solid by its winding number', attempt: byWinding },
  ];
  return coordinator.stage('mend', () => tryInOrder(ways, steps));
}

/**
 * What keeps a surface from bounding a solid exactly, as a sentence without its full stop. The
 * offending triangles go to the file at `path`.
 */
async function reportFaults(
  coordinator: Coordinator,
  { name, surface }: LoadedSurface,
  intersections: Intersections,
  path: string | undefined,
): Promise<string | undefined> {
  const faults = describeFaults(surface, intersections);
  if (faults && path !== undefined) {
    const { writeSurface } = await import('../../io/write.js');
    await writeSurface(path, extractTriangles(surface, faults.triangles), coordinator.signal);
  }
  return faults && `${name} ${faults.text}`;
}
