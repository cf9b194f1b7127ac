import { gatherPoints } from '../geometry/local-tets.js';
import { kernel } from '../kernel/instance.js';
import { KernelList } from '../kernel/kernel-list.js';
import type { Block } from './block.js';
import type { ConstrainedMesh } from './constrained-mesh.js';

/** For a block to grow in, as a multiple of what it has. */
const ROOM = 1.5;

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
  mesh.reserveTets(Math.ceil(ROOM * regions.length));
  mesh.tetCount = regions.length;
  mesh.regions.set(regions);
  mesh.corners.set(tets);
  const ids = new KernelList(kernel.renumber(mesh.corners.byteOffset, tets.length)).view().slice();
  mesh.reserveVertices(Math.ceil(ROOM * ids.length));
  gatherPoints(points, 4, ids, mesh.points, 4);
  gatherKinds(kinds, ids, mesh.kinds);
  kernel.linkBlock(mesh.address, ids.length);
  tagFaces(mesh, constraints);
  return ids;
}

function gatherKinds(from: Uint8Array, ids: Int32Array, to: Uint8Array): void {
  for (let v = 0; v < ids.length; v++) to[v] = from[ids[v]];
}

function tagFaces(mesh: ConstrainedMesh, constraints: Int32Array): void {
  for (let at = 0; at < constraints.length; at += 2)
    mesh.setConstraint(constraints[at], constraints[at + 1]);
}
