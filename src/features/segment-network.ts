import { FloatList, IntList } from '../base/arrays.js';
import { boxOfPoints, grown } from '../geometry/box.js';
import { cross, dot, minus, pointAlong, pointOf } from '../geometry/points.js';
import type { Segment, SharpEdges } from './creases.js';
import { buildBoxTree, BoxTree } from '../spatial/box-tree.js';
import { clusterPoints } from '../spatial/cluster-points.js';

/** Cuts segments where they come within `reach` of each other, and merges what coincides. */
export function joinSegments(segments: Segment[], reach: number): SharpEdges {
  const tree = new BoxTree(buildBoxTree(Float64Array.from(segments.flat(2))));
  const points = new FloatList();
  const starts = new IntList();
  for (const segment of segments) {
    const near = [...tree.inBox(grown(boxOfPoints(segment.flat()), reach))];
    const cuts = near.flatMap((other) => cutsBy(segment, segments[other], reach));
    points.push3(...segment[0]);
    for (const cut of [...new Set(cuts)].sort((a, b) => a - b).concat(1)) {
      starts.push(points.length / 3 - 1);
      points.push3(...(cut === 1 ? segment[1] : pointAlong(...segment, cut)));
    }
  }

  const vertices = points.copy();
  const clusters = clusterPoints(vertices, () => 2 * reach);
  const edges = new Map<number, number[]>();
  for (const start of starts.view()) {
    const [a, b] = [clusters.find(start), clusters.find(start + 1)];
    if (a !== b) edges.set(Math.min(a, b) * vertices.length + Math.max(a, b), [a, b]);
  }
  return { vertices, edges: Int32Array.from([...edges.values()].flat()) };
}

export function segmentsOf({ vertices, edges }: SharpEdges): Segment[] {
  return Array.from({ length: edges.length / 2 }, (_, i) => [
    pointOf(vertices, edges[2 * i]),
    pointOf(vertices, edges[2 * i + 1]),
  ]);
}

/** The fractions of the first segment at which the second ends on it or crosses it. */
function cutsBy([a, b]: Segment, [c, d]: Segment, reach: number): number[] {
  const along = minus(b, a);
  const normal = cross(along, minus(d, c));
  const closest = dot(cross(minus(c, a), along), normal) / dot(normal, normal);
  const isAskew = Math.hypot(...normal) > 4 * reach * Math.hypot(...along);
  const places = isAskew && closest > 0 && closest < 1 ? [c, d, pointAlong(c, d, closest)] : [c, d];
  return places.flatMap((place) => {
    const cut = dot(minus(place, a), along) / dot(along, along);
    const isOn = cut > 0 && cut < 1 && Math.hypot(...minus(place, pointAlong(a, b, cut))) <= reach;
    return isOn ? [cut] : [];
  });
}
