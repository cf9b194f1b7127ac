import { UsageError } from '../../base/errors.js';
import { openDomain } from '../../domain/open-domain.js';
import { measure, orderOfPriority, type Measured } from '../../domain/overlay/overlay-order.js';
import { precisionOf } from '../../domain/winding/winding-field.js';
import { union } from '../../geometry/box.js';
import { surveyDomain } from '../../sizing/survey.js';
import type { LoadedDomain, Member } from './loaded.js';

/** In diagonals. Functions are evaluated in double precision, unlike most files. */
const FUNCTION_PRECISION = 1e-11;

/** Makes the inputs regions 1, 2, … of one domain. They may be nested, touch or overlap. */
export async function overlayOf(inputs: LoadedDomain[]): Promise<LoadedDomain> {
  const areSurfaces = inputs.some(({ surface }) => surface);
  if (areSurfaces && !inputs.every(({ surface }) => surface)) {
    throw new UsageError('The regions must be all surfaces or all implicit functions.');
  }
  const members: Member[] = [];
  const solids: Measured[] = [];
  for (const input of inputs) {
    const domain = await openDomain(input.data);
    const extent = input.surface?.bounds ?? surveyDomain(domain).extent;
    const solid = measure(domain, extent);
    solids.push(solid);
    members.push({ input, domain, extent: solid.volume > 0 ? extent : undefined });
  }
  const bounds = inputs.map(({ data }) => data.bounds).reduce(union);
  const precision = precisionOf(bounds, areSurfaces ? undefined : FUNCTION_PRECISION);
  const order = orderOfPriority(solids, precision);
  return {
    name: `The union of the ${areSurfaces ? 'surfaces' : 'implicit functions'}`,
    members,
    data: {
      kind: 'overlay',
      bounds,
      members: order.map((index) => members[index].input.data),
      regions: order.map((index) => index + 1),
      precision,
    },
  };
}
