import type { Coordinator } from '../../../partition/coordinator.js';
import { mapAll } from '../../../partition/schedule.js';
import { closeCracks } from '../../surface/repair/close-cracks.js';
import { findIntersections, type Intersections } from '../../surface/intersections.js';
import { isOpenSheet } from '../../domain/surface/open-sheet.js';
import { describeFaults, extractTriangles } from '../../surface/faults.js';
import { windingDomainData } from '../../domain/winding/winding-field.js';
import { InputError } from '../../base/errors.js';
import type { Options } from '../options.js';
import { mustBeExact } from '../routes/choose.js';
import { asComplex } from './complex.js';
import { loadSurface, type LoadedDomain, type LoadedSurface } from './load.js';
import { partsNearlyTouch } from './near-contact.js';
import { repairsOf } from '../report/warnings.js';

const TRIANGLES_PER_JOB = 30_000;
const PAIRS_PER_JOB = 20_000;

/**
 * Returns a valid input as it is, and a complex with its regions. A faulty surface is refused, or
 * read as the solid that it shows.
 */
export async function inspect(
  coordinator: Coordinator,
  input: LoadedDomain,
  options: Options,
): Promise<LoadedDomain> {
  const { name, data, surface } = input;
  if (!surface || data.kind !== 'surface') return input;
  return coordinator.stage('inspect', async () => {
    const loaded = { ...input, data, surface };
    const intersections = await intersectionsOf(coordinator, loaded);
    const mayBeComplex =
      input.parts || surface.seeds || (surface.openEdges > 0 && mustBeExact(options));
    const hasGap = !mustBeExact(options) && partsNearlyTouch(loaded);
    const complex = mayBeComplex && !hasGap && intersections.count === 0 && asComplex(loaded);
    if (complex) return complex;
    const faults = await reportFaults(coordinator, loaded, intersections, options.faults);
    if (input.parts && !mustBeExact(options)) {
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
    if (mustBeExact(options)) {
      throw new InputError(`${faults}; repair it, or let the boundary be remeshed.`);
    }
    const closed = closeCracks(surface);
    const whole = closed ? loadSurface(closed, name) : { name, data, surface };
    if (options.surfaceOnly && isOpenSheet(whole.surface))
      return { ...whole, data: { ...whole.data, isSheet: true } };
    return mend({ name, data, surface }, closed && whole, faults);
  });
}

/** Reads a faulty surface as the solid that it shows, on this thread. */
export function mendIfFaulty(input: LoadedDomain): LoadedDomain {
  const { name, data, surface } = input;
  if (!surface || data.kind !== 'surface') return input;
  const crossings = findIntersections(data, data.bvh, 0, data.triangles.length / 3, PAIRS_PER_JOB);
  const faults = describeFaults(surface, crossings);
  if (!faults) return input;
  const closed = closeCracks(surface);
  const whole = closed && loadSurface(closed, name);
  return mend({ name, data, surface }, whole, `${name} ${faults.text}`);
}

function mend(
  input: LoadedSurface,
  closed: LoadedSurface | undefined,
  faults: string,
): LoadedDomain {
  const { name } = input;
  const { surface, data: plain } = closed ?? input;
  const data = windingDomainData(plain);
  const ignored = data.weights.filter((weight) => weight === 0).length;
  if (ignored === data.weights.length) {
    throw new InputError(`${name} encloses nothing; give a surface that goes round a solid.`);
  }
  const steps = [
    ...repairsOf(input),
    closed && 'cracks closed',
    ignored > 0 && `${ignored} triangles of inner walls or loose sheets ignored`,
    data.unsure.order.length > 0 && 'holes spanned',
    data.pairs.length > 0 && 'overlaps united',
    'all faces turned outward',
  ].filter(Boolean);
  const mending = `${faults}, so the solid that it shows was remeshed: ${steps.join(', ')}.`;
  return { name, data, surface, mending };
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
    const { writeSurface } = await import('../../io/write-surface.js');
    await writeSurface(path, extractTriangles(surface, faults.triangles), coordinator.signal);
  }
  return faults && `${name} ${faults.text}`;
}
