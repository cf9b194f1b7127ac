import { power } from '../../base/power.js';
import { Bvh } from '../../spatial/bvh.js';
import { NearestPoint, triangleNormal } from '../../geometry/triangle.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import { TetList, type Block } from '../../triangulation/block.js';

/** A point this many inradii above a triangle makes angles of about 30° with it. */
const DEPTH_PER_INRADIUS = 0.6;
/** Leaves the tets on a needle room to reach its far ends. */
const DEPTH_PER_PERIMETER = 0.03;
/** In sizes. No sample comes nearer to the surface anyway. */
const LEAST_DEPTH = 0.3;

/** Flags the samples that lie so near a large triangle that its tet with them would be flat. */
export function findCrowding(
  surface: TriangleSurface,
  size: number,
  points: Float64Array,
  samples: Int32Array,
): Uint8Array {
  const isCrowding = new Uint8Array(points.length / 4);
  for (const [depth, corners] of groupByDepth(surface, LEAST_DEPTH * size)) {
    const group = { vertices: surface.vertices, triangles: Int32Array.from(corners) };
    const bvh = new Bvh(group);
    const search = new NearestPoint(group.vertices, group.triangles);
    for (const id of samples) {
      if (isCrowding[id]) continue;
      search.start(points[4 * id], points[4 * id + 1], points[4 * id + 2], depth);
      isCrowding[id] = +bvh.anyWithin(search);
    }
  }
  return isCrowding;
}

/** The triangles' corners, by the depth within which samples crowd them, as a power of √2. */
function groupByDepth(
  { vertices, triangles }: TriangleSurface,
  least: number,
): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  const normal = new Float64Array(4);
  const length = (a: number, b: number): number =>
    Math.sqrt(distanceSquaredAt(vertices, 3 * a, 3 * b));
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    const perimeter = length(a, b) + length(b, c) + length(c, a);
    triangleNormal(vertices, triangles, t, normal);
    const wanted = Math.max(
      (DEPTH_PER_INRADIUS * normal[3]) / perimeter,
      DEPTH_PER_PERIMETER * perimeter,
    );
    if (wanted < least) continue;
    const depth = least * power(2, Math.round(2 * Math.log2(wanted / least)) / 2);
    if (!groups.has(depth)) groups.set(depth, []);
    groups.get(depth)!.push(a, b, c);
  }
  return groups;
}

/** The block itself, if none of its tets has a flagged vertex. */
export function withoutCrowding(block: Block, isCrowding: Uint8Array): Block {
  const { tets, regions } = block;
  if (!tets.some((id) => isCrowding[id])) return block;
  const isKept = new Uint8Array(regions.length).fill(1);
  tets.forEach((id, corner) => (isKept[corner >> 2] &= ~isCrowding[id]));
  return new TetList(regions.length).addKept(block, (tet) => isKept[tet] > 0).take(block.stamped);
}
