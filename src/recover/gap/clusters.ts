import { IntList } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { emptyBox, include, overlaps, type Box } from '../../geometry/box.js';
import { Face, FaceList } from '../face-list.js';
import type { Gap } from './gap.js';

/**
 * Parts a gap into clusters that can be filled apart. Connected parts go together if their boxes
 * meet, since one may then lie within the other, or cross it.
 */
export function clustersOf(points: Float64Array, { faces, interior }: Gap): Gap[] {
  const numbers = new Map<number, number>();
  const numberOf = (id: number): number =>
    numbers.get(id) ?? numbers.set(id, numbers.size).size - 1;
  const corners = new IntList();
  for (let at = 0; at < faces.length; at += Face.Stride)
    corners.push3(numberOf(faces[at]), numberOf(faces[at + 1]), numberOf(faces[at + 2]));
  const loose = interior.map(numberOf);

  const sets = new DisjointSets(numbers.size);
  for (let at = 0; at < corners.length; at += 3) {
    sets.unite(corners.data[at], corners.data[at + 1]);
    sets.unite(corners.data[at], corners.data[at + 2]);
  }
  const boxes = new Map<number, Box>();
  for (const [id, vertex] of numbers) {
    const root = sets.find(vertex);
    if (!boxes.has(root)) boxes.set(root, emptyBox());
    include(boxes.get(root)!, points[4 * id], points[4 * id + 1], points[4 * id + 2]);
  }
  uniteOverlapping(sets, boxes);

  const labels = sets.labels();
  const clusters = Array.from({ length: sets.setCount }, () => ({
    faces: new FaceList(),
    interior: new IntList(),
  }));
  for (let at = 0, corner = 0; at < faces.length; at += Face.Stride, corner += 3)
    clusters[labels[corners.data[corner]]].faces.addFrom(faces, at);
  loose.forEach((vertex, i) => clusters[labels[vertex]].interior.push(interior[i]));
  return clusters
    .filter((cluster) => cluster.faces.length > 0)
    .map((cluster) => ({ faces: cluster.faces.copy(), interior: cluster.interior.copy() }));
}

/** By a sweep along x. */
function uniteOverlapping(sets: DisjointSets, boxes: Map<number, Box>): void {
  const sorted = [...boxes].sort(([, a], [, b]) => a[0] - b[0]);
  sorted.forEach(([root, box], i) => {
    for (let j = i + 1; j < sorted.length && sorted[j][1][0] <= box[3]; j++) {
      if (overlaps(box, sorted[j][1])) sets.unite(root, sorted[j][0]);
    }
  });
}
