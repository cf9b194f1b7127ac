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
    const widest = widestOf(surface, sheet);
    const reach = clearReach(probe, surface, widest);
    const outward = reach === 0 ? 0 : senses[widest] * (probe.isSolidAt(reach) ? -1 : 1);
    const reversed = sheet.reduce((count, t) => count + Number(senses[t] < 0), 0);
    const others = sheet.length - reversed;
    // Where no probe can tell, as between sheets that overlap, the majority is taken to be right.
    flipped += outward > 0 ? reversed : outward < 0 ? others : Math.min(reversed, others);
  });
  return flipped;
}

/**
 * For each triangle: the region behind it, then the one that its normal points into. Only where
 * triangles may cross must each be asked; in a valid surface, one answers for its whole sheet.
 */
export function regionsBeside(
  surface: LinkedSurface,
  domain: Domain,
  isValid: boolean,
): Int32Array {
  const probe = new NormalProbe(surface, domain);
  const regions = new Int32Array((2 * surface.triangles.length) / 3);
  const ask = (t: number): void => {
    if (!probe.moveTo(t)) return;
    const reach = clearReach(probe, surface, t) || widthOf(surface, t) / 8;
    regions[2 * t] = probe.regionAt(-reach);
    regions[2 * t + 1] = probe.regionAt(reach);
  };
  walkSheets(surface, (sheet, senses) => {
    if (!isValid) return sheet.forEach(ask);
    const widest = widestOf(surface, sheet);
    ask(widest);
    const [behind, ahead] = regions.subarray(2 * widest, 2 * widest + 2);
    for (const t of sheet) {
      const isAlike = senses[t] === senses[widest];
      regions[2 * t] = isAlike ? behind : ahead;
      regions[2 * t + 1] = isAlike ? ahead : behind;
    }
  });
  return regions;
}

function widestOf(surface: TriangleSurface, sheet: Int32Array): number {
  let widest = sheet[0];
  let width = 0;
  for (let i = 0; i < sheet.length; i++) {
    const candidate = widthOf(surface, sheet[i]);
    if (candidate <= width) continue;
    widest = sheet[i];
    width = candidate;
  }
  return widest;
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

/** Moves the probe to the triangle, and returns how far it crosses that alone; 0 if it never does. */
function clearReach(probe: NormalProbe, surface: TriangleSurface, t: number): number {
  if (!probe.moveTo(t)) return 0;
  for (let tried = 0, reach = widthOf(surface, t) / 8; tried < MAX_PROBES; tried++, reach /= 8) {
    const { length } = probe.crossings(reach);
    if (length <= 1) return length * reach;
  }
  return 0;
}
