import type { Point } from '../../geometry/box.js';
import type { Domain } from '../domain.js';
import { NormalProbe } from './normal-probe.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { triangleArea } from '../../geometry/triangle.js';

const MAX_PROBES = 20_000;

/** A place where the solid is thinner than `thickness`, measured along a triangle's normal. */
export function findThinWall(
  surface: PreparedSurface,
  domain: Domain,
  thickness: number,
): Point | undefined {
  const probe = new NormalProbe(surface, domain);
  for (const t of chooseTriangles(surface)) {
    if (!probe.moveTo(t)) continue;
    const heights = probe.crossings(thickness);
    const distances = heights.map(Math.abs);
    const own = distances.indexOf(Math.min(...distances));
    for (const other of [own - 1, own + 1]) {
      if (other < 0 || other >= heights.length) continue;
      const middle = (heights[own] + heights[other]) / 2;
      if (probe.isSolidAt(middle)) return probe.pointAt(middle);
    }
  }
  return undefined;
}

/** Spreads half the probes by count and half by area: a wall may be just two large triangles. */
function chooseTriangles({ vertices, triangles, area }: PreparedSurface): number[] {
  const count = triangles.length / 3;
  if (count <= MAX_PROBES) return Array.from({ length: count }, (_, t) => t);
  const chosen: number[] = [];
  let credit = 0;
  for (let t = 0; t < count; t++) {
    credit += (MAX_PROBES / 2) * (1 / count + triangleArea(vertices, triangles, t) / area);
    if (credit < 1) continue;
    credit %= 1;
    chosen.push(t);
  }
  return chosen;
}
