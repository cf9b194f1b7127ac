import type { Coordinator } from '../../../partition/coordinator.js';
import { mapAll } from '../../../partition/schedule.js';
import { InputError } from '../../base/errors.js';
import { isOpenSheet } from '../../domain/surface/open-sheet.js';
import { describeFaults, extractTriangles } from '../../surface/faults.js';
import type { Intersections } from '../../surface/intersections.js';
import { closeCracks } from '../../surface/repair/close-cracks.js';
import { asComplex } from './complex.js';
import { loadSurface, type LoadedDomain, type LoadedSurface } from './loaded.js';
import { mend, PAIRS_PER_JOB } from './mend.js';
import { partsNearlyTouch } from './near-contact.js';

export interface InspectSettings {
  /** Whether a faulty surface is refused. */
  mustBeExact: boolean;
  /** Whether a surface may enclose nothing. */
  allowsSheet: boolean;
  /** A file for the offending triangles. */
  faultsPath?: string;
}

const TRIANGLES_PER_JOB = 30_000;

/** Refuses a place that cannot be written, before any work is done. */
export async function checkFaultsPath({ faultsPath }: InspectSettings): Promise<void> {
  if (faultsPath === undefined) return;
  await (await import('../../io/write.js')).checkSurfacePath(faultsPath);
}

/**
 * Returns a valid input as it is, and a complex with its regions. A faulty surface is refused, or
 * read as the solid that it shows.
 */
export async function inspect(
  coordinator: Coordinator,
  input: LoadedDomain,
  { mustBeExact, allowsSheet, faultsPath }: InspectSettings,
): Promise<LoadedDomain> {
  const { name, data, surface } = input;
  if (!surface || data.kind !== 'surface') return input;
  return coordinator.stage('inspect', async () => {
    const loaded = { ...input, data, surface };
    const intersections = await intersectionsOf(coordinator, loaded);
    const mayBeComplex = input.parts || surface.seeds || (surface.openEdges > 0 && mustBeExact);
    const hasGap = !mustBeExact && partsNearlyTouch(loaded);
    const complex = mayBeComplex && !hasGap && intersections.count === 0 && asComplex(loaded);
    if (complex) return complex;
    const faults = await reportFaults(coordinator, loaded, intersections, faultsPath);
    if (input.parts && !mustBeExact) {
      const { overlayOf } = await import('./overlay.js');
      return { ...(await overlayOf(input.parts)), regionNames: input.regionNames, joined: surface };
    }
    if (input.parts) {
      const cause = faults ?? `${name} has parts that touch without sharing their triangles`;
      throw new InputError(
        `${cause}; close each part and give touching ones the same triangles, or let the boundary be remeshed.`,
      );
    }
    if (!faults) return input;
    if (mustBeExact) {
      throw new InputError(`${faults}; repair it, or let the boundary be remeshed.`);
    }
    const closed = closeCracks(surface);
    const whole = closed ? loadSurface(closed, name) : { name, data, surface };
    if (allowsSheet && isOpenSheet(whole.surface))
      return { ...whole, data: { ...whole.data, isSheet: true } };
    return mend({ name, data, surface }, closed && whole, faults);
  });
}

async function intersectionsOf(
  coordinator: Coordinator,
  { data }: LoadedSurface,
): Promise<Intersections> {
  const { vertices, triangles, bvh } = data;
  const count = triangles.length / 3;
  const jobs = Array.from({ length: Math.ceil(count / TRIANGLES_PER_JOB) }, (_, i) => i);
  const results = await mapAll(coordinator, jobs, (i) => {
    const from = i * TRIANGLES_PER_JOB;
    const to = Math.min(count, from + TRIANGLES_PER_JOB);
    const job = { surface: { vertices, triangles }, bvh, from, to, most: PAIRS_PER_JOB };
    return coordinator.run('intersect', job);
  });
  return {
    count: results.reduce((sum, result) => sum + result.count, 0),
    pairs: Int32Array.from(results.flatMap(({ pairs }) => [...pairs])),
  };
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
