import { diagonalOf } from '../../geometry/box.js';
import type { PolygonSoup } from '../surface.js';
import { nextCorner } from '../topology.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { PreparedSurface } from '../prepare-surface.js';
import { clusterPoints } from '../../spatial/cluster-points.js';

/** A crack is narrower than this share of the open edges beside it, and this of the diagonal. */
const EDGE_SHARE = 0.2;
const DIAGONAL_SHARE = 0.01;

/** Merges the vertices that face each other across cracks. Undefined if there are none. */
export function closeCracks(surface: PreparedSurface): PolygonSoup | undefined {
  const { vertices, triangles, rings, bounds } = surface;
  const widest = DIAGONAL_SHARE * diagonalOf(bounds);
  const reaches = new Map<number, number>();
  for (let side = 0; side < rings.length; side++) {
    if (rings[side] !== side) continue;
    const ends = [triangles[side], triangles[nextCorner(side)]];
    const reach = EDGE_SHARE * Math.sqrt(distanceSquaredAt(vertices, 3 * ends[0], 3 * ends[1]));
    for (const end of ends) reaches.set(end, Math.min(reach, reaches.get(end) ?? widest));
  }
  const loose = [...reaches.keys()];
  const points = new Float64Array(3 * loose.length).map(
    (_, i) => vertices[3 * loose[Math.floor(i / 3)] + (i % 3)],
  );
  const clusters = clusterPoints(points, (i) => reaches.get(loose[i])!);
  if (loose.every((_, i) => clusters.find(i) === i)) return undefined;

  const merged = new Map(loose.map((vertex, i) => [vertex, loose[clusters.find(i)]]));
  return {
    vertices,
    starts: new Int32Array(triangles.length / 3 + 1).map((_, face) => 3 * face),
    corners: triangles.map((vertex) => merged.get(vertex) ?? vertex),
  };
}
