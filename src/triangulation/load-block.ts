import { IntList } from '../base/arrays.js';
import { linkFaces } from './neighbours.js';
import type { Block } from './block.js';
import { sampleTable } from './sample-table.js';
import { Constraint, type ConstrainedMesh } from './constrained-mesh.js';

/** Per sample: its vertex in the mesh being loaded, plus one. Zero between loads. */
let vertexOf: Int32Array;

/**
 * Gives a block its adjacency back in a new mesh, and returns the sample of each vertex. A face with
 * neither a tet nor a constrained face behind it is frozen.
 */
export function loadBlock(
  mesh: ConstrainedMesh,
  points: Float64Array,
  kinds: Uint8Array,
  { tets, regions, constraints = new Int32Array() }: Block,
): Int32Array {
  vertexOf = sampleTable(kinds.length, regions.length);
  // Room for the block to grow by half.
  mesh.reserveVertices(regions.length >> 1);
  mesh.reserveTets(regions.length + (regions.length >> 1));
  mesh.tetCount = regions.length;
  mesh.regions.set(regions);
  const ids = addVertices(mesh, points, kinds, tets);
  for (let i = 0; i < ids.length; i++) vertexOf[ids[i]] = 0;
  mesh.clearTags();
  linkFaces(mesh.corners.subarray(0, tets.length), ids.length, mesh.neighbours);
  mesh.tagHull(Constraint.Frozen);
  for (let at = 0; at < constraints.length; at += 2)
    mesh.setConstraint(constraints[at], constraints[at + 1]);
  return ids;
}

function addVertices(
  mesh: ConstrainedMesh,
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
