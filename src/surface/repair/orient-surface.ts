import { IntList } from '../../base/arrays.js';
import { edgeRingsOf } from '../edge-rings.js';
import type { TriangleSurface } from '../surface.js';
import { distanceSquaredAt, normalAt } from '../../geometry/vectors.js';
import type { Domain } from '../../domain/domain.js';
import { NormalProbe } from '../../domain/surface/normal-probe.js';
import type { PreparedSurface } from '../prepare-surface.js';

/** Each probe is an eighth as long as the last, so this many reach the limit of precision. */
const MAX_PROBES = 18;

/** The number of triangles of a closed surface that face into the solid. */
export function countFlipped(surface: PreparedSurface, domain: Domain): number {
  const { vertices, triangles } = surface;
  const rings = edgeRingsOf(triangles, vertices.length / 3);
  const probe = new NormalProbe(surface, domain);
  // 1 for a triangle that faces like the first of its sheet, -1 for the others, 0 until reached.
  const senses = new Int8Array(triangles.length / 3);
  const sheet = new IntList();
  let flipped = 0;
  for (let start = 0; start < senses.length; start++) {
    if (senses[start] !== 0) continue;
    collectSheet(start, triangles, rings, senses, sheet);
    let widest = start;
    let width = 0;
    let reversed = 0;
    for (let i = 0; i < sheet.length; i++) {
      const t = sheet.data[i];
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
  }
  return flipped;
}

/** Lists the triangles that edges with just two triangles connect to `start`, and sets their senses. */
export function collectSheet(
  start: number,
  triangles: Int32Array,
  rings: Int32Array,
  senses: Int8Array,
  sheet: IntList,
): void {
  sheet.length = 0;
  sheet.push(start);
  senses[start] = 1;
  for (let i = 0; i < sheet.length; i++) {
    const t = sheet.data[i];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const twin = rings[side];
      const beyond = (twin / 3) | 0;
      if (rings[twin] !== side || senses[beyond] !== 0) continue;
      senses[beyond] = triangles[twin] === triangles[side] ? -senses[t] : senses[t];
      sheet.push(beyond);
    }
  }
}

const normal = new Float64Array(3);

/** The triangle's least height. */
function widthOf({ vertices: p, triangles }: TriangleSurface, t: number): number {
  const a = 3 * triangles[3 * t];
  const b = 3 * triangles[3 * t + 1];
  const c = 3 * triangles[3 * t + 2];
  const longest = Math.max(
    distanceSquaredAt(p, a, b),
    distanceSquaredAt(p, b, c),
    distanceSquaredAt(p, c, a),
  );
  return normalAt(p, a, b, c, normal) / Math.sqrt(longest);
}

/** 1 if the triangle faces out of the solid, -1 if into it, 0 if no probe crosses it alone. */
function facing(probe: NormalProbe, t: number, width: number): number {
  if (!probe.moveTo(t)) return 0;
  for (let tried = 0, reach = width / 8; tried < MAX_PROBES; tried++, reach /= 8) {
    if (probe.crossings(reach).length === 1) return probe.isSolidAt(reach) ? -1 : 1;
  }
  return 0;
}

/** A copy in which neighbours across an edge of two triangles agree in orientation. */
export function orientedAlike(given: Int32Array, vertexCount: number): Int32Array {
  const rings = edgeRingsOf(given, vertexCount);
  const senses = new Int8Array(given.length / 3);
  const sheet = new IntList();
  const triangles = Int32Array.from(given);
  for (let t = 0; t < senses.length; t++) {
    if (senses[t] === 0) collectSheet(t, given, rings, senses, sheet);
    if (senses[t] > 0) continue;
    triangles[3 * t + 1] = given[3 * t + 2];
    triangles[3 * t + 2] = given[3 * t + 1];
  }
  return triangles;
}
