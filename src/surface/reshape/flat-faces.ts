import { IntList } from '../../base/arrays.js';
import { largestFirst } from '../../base/largest-first.js';
import { distanceSquaredAt, foldCosine, normalAt } from '../../geometry/vectors.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';

/** Triangles of one facet face its way to within about 18°, however thin they are. */
const LEAST_AGREEMENT = 0.95;

/** Connected triangles of one label that lie in one plane, to within the noise of a file. */
export interface Facets {
  facetOf: Int32Array;
  /** For each facet: its unit normal, and then a point in it. */
  planes: Float64Array;
  /** Twice the area over the perimeter, which is the width of a strip. */
  widths: Float64Array;
  perimeters: Float64Array;
}

/** Large triangles go first, since their planes are the best known. */
export function groupFacets(
  { vertices: p, triangles }: TriangleSurface,
  rings: Int32Array,
  labels: Int32Array,
  noise: number,
): Facets {
  const count = labels.length;
  const normals = new Float64Array(3 * count);
  const areas = new Float64Array(count);
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    areas[at / 3] = normalAt(p, a, 3 * triangles[at + 1], 3 * triangles[at + 2], normals, at);
  }
  const facetOf = new Int32Array(count).fill(-1);
  const planes = new Float64Array(6 * count);
  const widths = new Float64Array(count);
  const perimeters = new Float64Array(count);
  const members = new IntList();

  function fits(facet: number, twin: number): boolean {
    const t = (twin / 3) | 0;
    let agreement = 0;
    for (let axis = 0; axis < 3; axis++) {
      agreement += planes[6 * facet + axis] * normals[3 * t + axis];
    }
    const height = heightOver(planes, facet, p, 3 * triangles[previousCorner(twin)]);
    return Math.abs(agreement) > LEAST_AGREEMENT * areas[t] && Math.abs(height) <= noise;
  }

  function grow(facet: number, seed: number): void {
    let area = 0;
    members.length = 0;
    members.push(seed);
    facetOf[seed] = facet;
    for (let i = 0; i < members.length; i++) {
      const t = members.data[i];
      area += areas[t];
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const twin = rings[side];
        const beyond = (twin / 3) | 0;
        const mayJoin = twin !== side && rings[twin] === side && labels[beyond] === labels[t];
        if (mayJoin && facetOf[beyond] < 0 && fits(facet, twin)) {
          facetOf[beyond] = facet;
          members.push(beyond);
        }
        if (mayJoin && facetOf[beyond] === facet) continue;
        const to = 3 * triangles[nextCorner(side)];
        perimeters[facet] += Math.sqrt(distanceSquaredAt(p, 3 * triangles[side], to));
      }
    }
    widths[facet] = area / perimeters[facet];
  }

  let facets = 0;
  for (const seed of largestFirst(areas)) {
    if (facetOf[seed] >= 0) continue;
    for (let axis = 0; axis < 3; axis++) {
      planes[6 * facets + axis] = normals[3 * seed + axis] / areas[seed];
      planes[6 * facets + 3 + axis] = p[3 * triangles[3 * seed] + axis];
    }
    grow(facets++, seed);
  }
  return {
    facetOf,
    planes: planes.subarray(0, 6 * facets),
    widths: widths.subarray(0, facets),
    perimeters: perimeters.subarray(0, facets),
  };
}

/** The signed distance from a facet's plane to the point at an offset in `p`. */
export function heightOver(
  planes: Float64Array,
  facet: number,
  p: Float64Array,
  at: number,
): number {
  const plane = 6 * facet;
  return (
    planes[plane] * (p[at] - planes[plane + 3]) +
    planes[plane + 1] * (p[at + 1] - planes[plane + 4]) +
    planes[plane + 2] * (p[at + 2] - planes[plane + 5])
  );
}

/** The cosine of the turn at each side; -1 where the edge has not exactly two triangles. */
export function foldCosines(
  { vertices, triangles }: TriangleSurface,
  rings: Int32Array,
): Float64Array {
  const cosines = new Float64Array(rings.length).fill(-1);
  for (let side = 0; side < rings.length; side++) {
    const twin = rings[side];
    if (twin <= side || rings[twin] !== side) continue;
    const a = 3 * triangles[side];
    const b = 3 * triangles[nextCorner(side)];
    const c = 3 * triangles[previousCorner(side)];
    const cosine = foldCosine(vertices, a, b, c, 3 * triangles[previousCorner(twin)]);
    // A triangle whose area rounds to zero has no normal.
    cosines[side] = cosines[twin] = Number.isNaN(cosine) ? -1 : cosine;
  }
  return cosines;
}
