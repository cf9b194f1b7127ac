import { assemble } from '../../../partition/assembly.js';
import { SampleStore } from '../../../partition/sample-store.js';
import { InputError } from '../../base/errors.js';
import { SideField } from '../../domain/side-field.js';
import { formatPoint } from '../../geometry/box.js';
import { AXIS_NAMES, onSide, type PeriodicCell } from '../../geometry/periodic-cell.js';
import type { TrueBoundary } from '../../quadratic/quadratic-mesh.js';
import type { Built, Run } from './built.js';
import type { Way } from './way.js';

/** The remeshing ways, each followed by the making of sides that match. */
export function periodicWays(run: Run, cell: PeriodicCell, ways: Way<Built>[]): Way<Built>[] {
  refuseAperiodic(run, cell);
  return ways.map((way) => ({
    ...way,
    name: `${way.name}, with periodic sides`,
    async attempt(latest) {
      const draft = await way.attempt(latest);
      return run.coordinator.stage('periodic', () => madePeriodic(run, draft, cell));
    },
  }));
}

/** Refuses a function that differs on opposite sides. An image wraps round, and so cannot. */
function refuseAperiodic({ input, plan }: Run, cell: PeriodicCell): void {
  if (input.segmentation) return;
  const field = new SideField(plan.context.domain, cell);
  const describe = (region: number): string =>
    region === 0 ? 'outside' : input.members ? `in region ${region}` : 'inside';
  for (const axis of cell.axes) {
    const found = field.findMismatch(axis);
    if (!found) continue;
    const { point, low, high } = found;
    const opposite = onSide(cell.box, point, axis + 3);
    throw new InputError(
      `${input.name} is not periodic along ${AXIS_NAMES[axis]}: ${formatPoint(...point)} is ${describe(low)}, but ${formatPoint(...opposite)} is ${describe(high)}; make the bounds a whole period wide, or leave out that axis.`,
    );
  }
}

/** Keeps a remeshed mesh's inner points, and gives it sides that match. */
async function madePeriodic(
  { coordinator }: Run,
  draft: Built,
  cell: PeriodicCell,
): Promise<Built> {
  const assembly = await assemble(coordinator, draft.store, draft.entries);
  const { samples, blocks } = await coordinator.run('cell', {
    cell,
    samples: draft.store.arrays(),
    ids: assembly.numbering().ids,
    triangles: assembly.constraints.triangles,
  });
  const store = new SampleStore(cell.box, 2 * samples.kinds.length);
  store.append(samples);
  return {
    ...draft,
    store,
    entries: blocks.map((block) => ({ block })),
    trueBoundary: { ...(draft.trueBoundary as TrueBoundary), cell },
  };
}
