// The last resort for a surface that cannot be mended.
import { windingDomainData } from '../../domain/winding/winding-field.js';
import { findIntersections } from '../../surface/intersections.js';
import { enclosesNothing, welded, type LoadedDomain, type LoadedSurface } from './loaded.js';

/** Reads a faulty surface as the solid that its winding number shows. A valid one stays as it is. */
export function byWindingNumber(input: LoadedSurface): LoadedDomain {
  const { name, data: given } = input;
  const crossings = findIntersections(given, 0);
  if (crossings.count === 0 && input.surface.openEdges === 0) return input;
  const { surface, data: plain } = welded(input);
  const data = windingDomainData(plain);
  if (data.weights.every((weight) => weight === 0)) throw enclosesNothing(name);
  const repairs = [
    `${name} could not be mended in place, so the solid that it shows was remeshed; "octetra check" lists its faults.`,
  ];
  return { name, data, surface, repairs };
}
