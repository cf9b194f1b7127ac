import type { Point } from '../../geometry/box.js';
import { PlanarMesh, type PlanePoint } from '../../geometry/planar-mesh.js';
import { distanceSquaredAt, normalAt } from '../../geometry/vectors.js';

/**
 * Triangulates what a facet's polygons enclose, less its holes. A polygon may also be a segment or
 * a point. Returns nothing if polygons cross.
 */
export function triangulateFacet(
  vertices: Float64Array,
  polygons: number[][],
  holes: Point[],
): number[][] | undefined {
  const used = [...new Set(polygons.flat())];
  const axis = steepestAxis(vertices, used);
  if (axis < 0) return [];
  const axes = [(axis + 1) % 3, (axis + 2) % 3];
  const scale = unitScale(used.flatMap((vertex) => axes.map((k) => vertices[3 * vertex + k])));
  const project = (point: ArrayLike<number>): PlanePoint => [
    scale(point[axes[0]]),
    scale(point[axes[1]]),
  ];
  const placeOf = (vertex: number): PlanePoint => project(vertices.subarray(3 * vertex));
  const vertexAt = new Map(used.map((vertex) => [placeOf(vertex).join(), vertex]));
  const distinct = [...vertexAt.values()];
  const indexAt = new Map([...vertexAt.keys()].map((place, index) => [place, index]));

  if (distinct.length < 3) return [];

  const mesh = new PlanarMesh(distinct.map(placeOf));
  for (const polygon of polygons) {
    const indices = polygon.map((vertex) => indexAt.get(placeOf(vertex).join())!);
    if (!indices.every((index, i) => mesh.addSegment(indices.at(i - 1)!, index))) return undefined;
  }
  return mesh.carve(holes.map(project)).map((corners) => corners.map((index) => distinct[index]));
}

/** Predicates are exact only while no product overflows or underflows, and flips may not end. */
function unitScale(values: number[]): (value: number) => number {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  const unit = 2 ** Math.min(1023, Math.floor(Math.log2(largest)));
  return (value) => (Math.abs(value / unit) < 2 ** -150 ? 0 : value / unit);
}

/** The axis nearest to the normal of the vertices' plane, or -1 if they lie on a line. */
function steepestAxis(vertices: Float64Array, used: number[]): number {
  if (used.length < 3) return -1;
  const offsets = used.map((vertex) => 3 * vertex);
  const best = (score: (at: number) => number): number =>
    offsets.reduce((leader, at) => (score(at) > score(leader) ? at : leader));
  const normal = new Float64Array(3);
  const [a] = offsets;
  const b = best((at) => distanceSquaredAt(vertices, a, at));
  const c = best((at) => normalAt(vertices, a, b, at, normal));
  if (!(normalAt(vertices, a, b, c, normal) > 0)) return -1;
  const lengths = normal.map(Math.abs);
  return lengths.indexOf(Math.max(...lengths));
}
