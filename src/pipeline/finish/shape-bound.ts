import type { Assembly } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { mapAll } from '../../../partition/schedule.js';
import { formatPoint } from '../../geometry/box.js';
import { addExcess } from '../../improve/excess.js';
import type { Report } from '../report/report.js';
import { tetsHave } from '../report/warnings.js';

/** Holds the finished mesh against the radius-edge bound, and warns of the tets above it. */
export async function checkShapeBound(
  coordinator: Coordinator,
  { entries, store }: Assembly,
  bound: number,
): Promise<Pick<Report, 'maxRadiusEdge' | 'radiusEdgeExceptions' | 'worstRadiusEdgeAt'>> {
  const found = await mapAll(coordinator, entries, ({ block }) =>
    coordinator.run('excess', { points: store.points, block, bound }),
  );
  const { count, ratio, place } = found.reduce(addExcess);
  if (count > 0) {
    const worst = ratio < 1000 ? Math.ceil(1000 * ratio) / 1000 : ratio.toPrecision(3);
    coordinator.warnings.push(
      `${tetsHave(count)} a radius-edge ratio above the bound of ${bound}; the worst, ${worst}, is near ${formatPoint(...place)}.`,
    );
  }
  return { maxRadiusEdge: ratio, radiusEdgeExceptions: count, worstRadiusEdgeAt: place };
}
