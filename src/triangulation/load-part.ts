import { IntList } from '../geometry/arrays.js';
import type { Part } from './part.js';
import { Index } from './tet-mesh.js';
import { Wall, type WalledMesh } from './walled-mesh.js';

/** Per sample: its vertex in the mesh being loaded, plus one. Zero between loads. */
let vertexOf = new Int32Array(0);

/**
 * Gives a part its adjacency back, and returns the sample of each vertex. A face with neither a tet
 * nor a wall behind it is frozen.
 */
export function loadPart(
  mesh: WalledMesh,
  points: Float64Array,
  kinds: Uint8Array,
  { tets, regions, walls = new Int32Array() }: Part,
): Int32Array {
  if (vertexOf.length < kinds.length) vertexOf = new Int32Array(kinds.length);
  mesh.clear();
  mesh.reserveTets(regions.length);
  mesh.tetCount = regions.length;
  mesh.regions.set(regions);
  const ids = addVertices(mesh, points, kinds, tets);
  for (let i = 0; i < ids.length; i++) vertexOf[ids[i]] = 0;
  mesh.clearTags();
  linkFaces(mesh);
  for (let at = 0; at < walls.length; at += 2) mesh.setWall(walls[at], walls[at + 1]);
  return ids;
}

function addVertices(
  mesh: WalledMesh,
  points: Float64Array,
  kinds: Uint8Array,
  tets: Int32Array,
): Int32Array {
  const ids = new IntList(tets.length >> 3 || 1);
  const { corners } = mesh;
  for (let corner = 0; corner < tets.length; corner++) {
    const id = tets[corner];
    if (vertexOf[id] === 0) {
      const vertex = mesh.addPoint(points[4 * id], points[4 * id + 1], points[4 * id + 2]);
      mesh.kinds[vertex] = kinds[id];
      mesh.vertexTet[vertex] = corner >> 2;
      ids.push(id);
      vertexOf[id] = vertex + 1;
    }
    corners[corner] = vertexOf[id] - 1;
  }
  return ids.view();
}

/** Each face waits for its twin in a list at its highest vertex, which keeps the lists short. */
function linkFaces({ corners, neighbours, walls, tetCount, vertexCount }: WalledMesh): void {
  const heads = new Int32Array(vertexCount).fill(Index.None);
  // Per waiting face: the next in its list, its lowest vertex, and the sum of its vertices.
  const waiting = new Int32Array(12 * tetCount);
  for (let face = 0; face < 4 * tetCount; face++) {
    const a = corners[face ^ 1];
    const b = corners[face ^ 2];
    const c = corners[face ^ 3];
    const highest = Math.max(a, b, c);
    const lowest = Math.min(a, b, c);
    const sum = (a + b + c) | 0;
    let previous: number = Index.None;
    let twin = heads[highest];
    while (twin >= 0 && (waiting[3 * twin + 2] !== sum || waiting[3 * twin + 1] !== lowest)) {
      previous = twin;
      twin = waiting[3 * twin];
    }
    neighbours[face] = twin;
    if (twin >= 0) {
      neighbours[twin] = face;
      walls[twin] = Wall.None;
      if (previous < 0) heads[highest] = waiting[3 * twin];
      else waiting[3 * previous] = waiting[3 * twin];
    } else {
      walls[face] = Wall.Frozen;
      waiting[3 * face] = heads[highest];
      waiting[3 * face + 1] = lowest;
      waiting[3 * face + 2] = sum;
      heads[highest] = face;
    }
  }
}
