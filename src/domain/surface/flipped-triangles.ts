import { distanceAt, normalAt } from '../../geometry/vectors.js';
import { walkSheets } from '../../surface/sheets.js';
import type { LinkedSurface, TriangleSurface } from '../../surface/surface.js';
import type { Domain } from '../domain.js';
import { NormalProbe } from './normal-probe.js';

/** Each probe is an eighth as long as the last, so this many reach the limit of precision. */
const MAX_PROBES = 18;

/** The number of triangles of a closed surface that face into the solid. */
export function countFlipped(surface: LinkedSurface, domain: Domain): number {
  const probe = new NormalProbe(surface, domain);
  let flipped = 0;
  walkSheets(surface, (sheet, senses) => {
    let widest = sheet[0];
    let width = 0;
    let reversed = 0;
    for (let i = 0; i < sheet.length; i++) {
      const t = sheet[i];
      if (senses[t] < 0) reversed++;
      const candidate = widthOf(surface, t);
      if (candidate <= width) continue;
      widest = t;
      width = candidate;
    }
    const outward = senses[widest] * facing(probe, widest, width);
    const others = sheet.length - reversed;
    // Where no probe can tell, as between sheets that overlap, the majority is taken to be right.
    flipped += outward > 0 ? reversed : outward < 0 ? others : Math.min(reversed, others);
  });
  return flipped;
}

const normal = new Float64Array(3);

/** The triangle's least height. */
function widthOf({ vertices: p, triangles }: TriangleSurface, t: number): number {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const longest = Math.max(distanceAt(p, a, b), distanceAt(p, b, c), distanceAt(p, c, a));
  return normalAt(p, a, b, c, normal) / longest;
}

/** 1 if the triangle faces out of the solid, -1 if into it, 0 if no probe crosses it alone. */
function facing(probe: NormalProbe, t: number, width: number): number {
  if (!probe.moveTo(t)) return 0;
  for (let tried = 0, reach = width / 8; tried < MAX_PROBES; tried++, reach /= 8) {
    if (probe.crossings(reach).length === 1) return probe.isSolidAt(reach) ? -1 : 1;
  }
  return 0;
}
