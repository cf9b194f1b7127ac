// What a mesh consists of: its regions, its markers and its separate solids.
import type { Point } from '../geometry/box.js';
import { normalAt } from '../geometry/vectors.js';
import { findSkins } from '../surface/cut/cells.js';
import { linked } from '../surface/edge-rings.js';
import type { MeshFaces } from '../surface/mesh-faces.js';
import type { TriangleSurface } from '../surface/surface.js';

export interface RegionFacts {
  id: number;
  /** The input's name for it, or else `region_` and its number, as in the output files. */
  name: string;
  volume: number;
  /** The centroid. */
  centre: Point;
}

export interface MarkerFacts {
  id: number;
  /** The input's name for it, or else `boundary_` and its number, as in the output files. */
  name: string;
  area: number;
  /** The centroid, which need not lie on a curved face. */
  centre: Point;
  /** The mean of the unit normals, by area: of length 1 for a flat face, and 0 for a closed one. */
  normal: Point;
}

export interface Contents {
  /** The parts of the mesh that share no face with each other. */
  solids: number;
  /** By ascending number. */
  regions: RegionFacts[];
  markers: MarkerFacts[];
}

/** The running sums of one group: its size, and two vectors. */
const enum Sum {
  Size = 0,
  Moment = 1,
  Normal = 4,
  Length = 7,
}

class Sums extends Map<number, Float64Array> {
  of(id: number): Float64Array {
    let sums = this.get(id);
    if (!sums) this.set(id, (sums = new Float64Array(Sum.Length)));
    return sums;
  }

  /** Number 0 stands for no group. */
  list(): [number, Float64Array][] {
    return [...this].filter(([id]) => id !== 0).sort(([a], [b]) => a - b);
  }
}

function meanOf(sums: Float64Array, first: number): Point {
  return [0, 1, 2].map((axis) => sums[first + axis] / sums[Sum.Size] || 0) as Point;
}

/** `points` holds `stride` values for each vertex. */
export function measureMarkers(
  points: Float64Array,
  stride: number,
  triangles: Int32Array,
  markers: Int32Array,
  names?: Map<number, string>,
): MarkerFacts[] {
  const all = new Sums();
  const normal = new Float64Array(3);
  for (let t = 0; t < markers.length; t++) {
    const a = stride * triangles[3 * t];
    const b = stride * triangles[3 * t + 1];
    const c = stride * triangles[3 * t + 2];
    const area = normalAt(points, a, b, c, normal) / 2;
    const sums = all.of(markers[t]);
    sums[Sum.Size] += area;
    for (let k = 0; k < 3; k++) {
      sums[Sum.Moment + k] += (area * (points[a + k] + points[b + k] + points[c + k])) / 3;
      sums[Sum.Normal + k] += normal[k] / 2;
    }
  }
  return all.list().map(([id, sums]) => ({
    id,
    name: names?.get(id) || `boundary_${id}`,
    area: sums[Sum.Size],
    centre: meanOf(sums, Sum.Moment),
    normal: meanOf(sums, Sum.Normal),
  }));
}

/** From the faces alone, as the signed sum of the cones from one vertex over them. */
export function measureRegions(
  { points, triangles, regions }: Omit<Required<MeshFaces>, 'patches'>,
  names?: Map<number, string>,
  stride = 4,
): RegionFacts[] {
  const all = new Sums();
  const normal = new Float64Array(3);
  const apex = stride * triangles[0];
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = stride * triangles[3 * t];
    const b = stride * triangles[3 * t + 1];
    const c = stride * triangles[3 * t + 2];
    const volume = coneVolume(points, apex, a, b, c, normal);
    const within = all.of(regions[2 * t]);
    const beyond = all.of(regions[2 * t + 1]);
    if (within === beyond) continue;
    within[Sum.Size] += volume;
    beyond[Sum.Size] -= volume;
    for (let k = 0; k < 3; k++) {
      const offset = points[a + k] + points[b + k] + points[c + k] - 3 * points[apex + k];
      within[Sum.Moment + k] += (volume * offset) / 4;
      beyond[Sum.Moment + k] -= (volume * offset) / 4;
    }
  }
  return all.list().map(([id, sums]) => ({
    id,
    name: names?.get(id) || `region_${id}`,
    volume: sums[Sum.Size],
    centre: meanOf(sums, Sum.Moment).map((offset, k) => points[apex + k] + offset) as Point,
  }));
}

/**
 * Of a mesh with this outer boundary. Each solid has one skin round it, and one of negative volume
 * round each cavity. Solids that touch only in edges or vertices have skins of their own.
 */
export function countSolids(boundary: TriangleSurface): number {
  const { vertices, triangles } = boundary;
  const skins = findSkins(linked(boundary));
  const volumes = new Float64Array(triangles.length / 3);
  const normal = new Float64Array(3);
  for (let t = 0; t < volumes.length; t++) {
    const first = skins.find(2 * t + 1) >> 1;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    volumes[first] += coneVolume(vertices, 3 * triangles[3 * first], a, b, c, normal);
  }
  return volumes.filter((volume) => volume > 0).length;
}

function coneVolume(
  p: Float64Array,
  apex: number,
  a: number,
  b: number,
  c: number,
  normal: Float64Array,
): number {
  normalAt(p, a, b, c, normal);
  let sum = 0;
  for (let k = 0; k < 3; k++) sum += normal[k] * (p[a + k] - p[apex + k]);
  return sum / 6;
}
