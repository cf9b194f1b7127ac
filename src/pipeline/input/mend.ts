import { InputError } from '../../base/errors.js';
import { windingDomainData } from '../../domain/winding/winding-field.js';
import { describeFaults } from '../../surface/faults.js';
import { findIntersections } from '../../surface/intersections.js';
import { closeCracks } from '../../surface/repair/close-cracks.js';
import { loadSurface, type LoadedDomain, type LoadedSurface } from './loaded.js';
import { repairsOf } from './repairs.js';

export const PAIRS_PER_JOB = 20_000;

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

export function mend(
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
