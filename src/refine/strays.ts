import { boxOfPoints, centreOf, diagonalOf, type Box } from '../geometry/box.js';
import { measureTet, Shape } from '../geometry/quality.js';
import { DisjointSets, nextCorner } from '../geometry/topology.js';
import { Frame } from '../triangulation/delaunay.js';
import { TetList, type Part } from '../triangulation/part.js';
import { Wall, WalledMesh } from '../triangulation/walled-mesh.js';
import type { RefineContext } from './settings.js';

/** A stray shell is removed only if it encloses less than this many cubes of the size. */
const LARGEST_STRAY = 2;

interface Shell {
  triangles: number[];
  box: Box;
  /** Negative for a cavity. */
  volume: number;
}

/**
 * A fin or a tunnel far thinner than the size breaks up into crumbs or bubbles. Given the boxes of
 * the true shells, this finds the tets to drop, by part, and the tets that fill the bubbles.
 */
export function mendStrays(
  { size }: RefineContext,
  points: Float64Array,
  boundary: Int32Array,
  parts: Part[],
  trueBoxes: Float64Array,
): { dropped: Map<Part, Set<number>>; filling: Part } {
  const shells = shellsOf(points, boundary);
  for (let at = 0; at < trueBoxes.length; at += 6) {
    const misfits = shells.map(({ box }) =>
      Math.hypot(...box.map((x, i) => x - trueBoxes[at + i])),
    );
    shells.splice(misfits.indexOf(misfits.reduce((a, b) => Math.min(a, b))), 1);
  }
  const strays = shells.filter(
    ({ box, volume }) => Math.abs(volume) < LARGEST_STRAY * size.at(...centreOf(box)) ** 3,
  );
  const crumbVertices = new Set(strays.flatMap((s) => (s.volume > 0 ? s.triangles : [])));
  const dropped = new Map<Part, Set<number>>();
  const bubbles = strays.filter(({ volume }) => volume <= 0);
  const regionAt = new Map(bubbles.map(({ triangles }) => [triangles[0], 0]));
  for (const part of parts) {
    part.tets.forEach((vertex, corner) => {
      if (regionAt.has(vertex)) regionAt.set(vertex, part.regions[corner >> 2]);
      if (!crumbVertices.has(vertex)) return;
      dropped.set(part, (dropped.get(part) ?? new Set<number>()).add(corner >> 2));
    });
  }
  const filling = new TetList();
  for (const bubble of bubbles) fill(points, bubble, regionAt.get(bubble.triangles[0])!, filling);
  return { dropped, filling: filling.take(false) };
}

function shellsOf(points: Float64Array, boundary: Int32Array): Shell[] {
  const sets = new DisjointSets(points.length / 4);
  boundary.forEach((vertex, corner) => sets.unite(vertex, boundary[nextCorner(corner)]));
  const lists = new Map<number, number[]>();
  for (const vertex of boundary) {
    if (!lists.has(sets.find(vertex))) lists.set(sets.find(vertex), []);
    lists.get(sets.find(vertex))!.push(vertex);
  }
  const shape = new Float64Array(Shape.Length);
  return [...lists.values()].map((triangles) => {
    let volume = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      const [a, b, c] = triangles.slice(at, at + 3);
      measureTet(points, 4 * triangles[0], 4 * a, 4 * b, 4 * c, shape);
      volume += shape[Shape.Determinant] / 6;
    }
    const box = boxOfPoints(triangles.flatMap((id) => [...points.subarray(4 * id, 4 * id + 3)]));
    return { triangles, box, volume };
  });
}

/** A bubble's triangles are Delaunay, so they all appear among the tets of its own vertices. */
function fill(points: Float64Array, { triangles, box }: Shell, region: number, out: TetList): void {
  const mesh = new WalledMesh();
  mesh.reset(box.map((wall, i) => wall + (i < 3 ? -1e3 : 1e3) * diagonalOf(box)) as Box);
  const ids = [...new Set(triangles)];
  for (const id of ids) {
    const [x, y, z, weight] = points.subarray(4 * id, 4 * id + 4);
    mesh.insert(mesh.addPoint(x, y, z, weight));
  }
  mesh.clearTags();
  const inside = new Set<number>();
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.slice(at, at + 3).map((id) => ids.indexOf(id) + Frame.Vertices);
    const face = mesh.findFace(a, c, b);
    if (face < 0) return;
    mesh.setWall(face, 0);
    inside.add(face >> 2);
  }
  for (const tet of inside) {
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      if (mesh.walls[face] === Wall.None) inside.add(mesh.neighbours[face] >> 2);
    }
    const [a, b, c, d] = mesh.corners.subarray(4 * tet, 4 * tet + 4).map((v) => v - Frame.Vertices);
    out.add(ids[a], ids[b], ids[c], ids[d], region);
  }
}
