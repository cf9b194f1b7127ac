import { MeshingError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import { formatPoint } from '../../geometry/box.js';
import { onSide, type PeriodicCell } from '../../geometry/periodic-cell.js';
import { pointOf } from '../../geometry/points.js';
import {
  collectVertices,
  type MeshSource,
  type PeriodicLink,
} from '../../triangulation/mesh-source.js';

/** Pairs the nodes of opposite sides, and refuses a mesh in which a node or a triangle has no copy. */
export function linkSides(mesh: MeshSource, { box, axes }: PeriodicCell): PeriodicLink[] {
  const vertices = collectVertices(mesh);
  const { triangles, markers } = mesh;
  const width = mesh.order === 2 ? 6 : 3;
  const nodes = Int32Array.from(new Set(triangles)).sort();
  const unmatched = (node: number): MeshingError =>
    new MeshingError(
      `The mesh failed its check: opposite sides differ near ${formatPoint(...pointOf(vertices, node))}; try another size.`,
    );

  return axes.map((axis) => {
    const isOn = (side: number, node: number): boolean => vertices[3 * node + axis] === box[side];
    const keyOf = (node: number): string => onSide(box, pointOf(vertices, node), axis).join();
    const sides = [axis, axis + 3];
    const [low, high] = sides.map((side) => nodes.filter((node) => isOn(side, node)));
    const highAt = new Map(Array.from(high, (node) => [keyOf(node), node]));
    const copyOf = new Map<number, number>();
    for (const node of low) {
      const copy = highAt.get(keyOf(node));
      if (copy !== undefined) copyOf.set(node, copy).set(copy, node);
    }
    const single = [...low, ...high].find((node) => !copyOf.has(node));
    if (single !== undefined) throw unmatched(single);

    const cornersOf = (t: number): number[] => [...triangles.subarray(width * t, width * t + 3)];
    const [lowFaces, highFaces] = sides.map((side) =>
      [...markers.keys()].filter((t) => cornersOf(t).every((node) => isOn(side, node))),
    );
    const faces = new FaceMap();
    for (const t of [...lowFaces, ...highFaces]) {
      const [a, b, c] = cornersOf(t);
      faces.set(a, b, c, t);
    }
    for (const t of [...lowFaces, ...highFaces]) {
      const [a, b, c] = cornersOf(t).map((node) => copyOf.get(node)!);
      if (faces.get(a, c, b) < 0) throw unmatched(a);
    }
    return {
      axis,
      period: box[axis + 3] - box[axis],
      low,
      high: low.map((node) => copyOf.get(node)!),
      markers: [markers[lowFaces[0]], markers[highFaces[0]]],
    };
  });
}
