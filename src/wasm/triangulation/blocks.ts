// Between a mesh and a block, whose tets have no adjacency.
import { Constraint, Index } from '../../triangulation/codes';
import { Ints, unfilled } from '../base/arrays';
import { IntList } from '../base/int-list';
import { ConstrainedMesh } from './constrained-mesh';

/** For a new mesh whose points and corners were written. Faces without a twin are frozen. */
export function linkBlock(mesh: ConstrainedMesh, vertexCount: i32): void {
  mesh.vertexCount = vertexCount;
  const heads = unfilled<i32>(vertexCount).fill(Index.None);
  for (let tet = 0; tet < mesh.tetCount; tet++) linkTet(mesh, tet, heads);
  mesh.clearTags();
  const neighbours = mesh.neighbours;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let face = heads[vertex]; face !== Index.None;) {
      const next = neighbours[face];
      neighbours[face] = Index.None;
      mesh.constraints[face] = Constraint.Frozen;
      face = next;
    }
  }
  for (let corner = 4 * mesh.tetCount - 1; corner >= 0; corner--)
    mesh.vertexTet[mesh.corners[corner]] = corner >> 2;
}

/**
 * A face waits for its twin in a list at its highest vertex. Meanwhile `neighbours` has the next of
 * its list, and `constraints` the sum of its other vertices.
 */
function linkTet(mesh: ConstrainedMesh, tet: i32, heads: Ints): void {
  const corners = mesh.corners;
  const neighbours = mesh.neighbours;
  const sums = mesh.constraints;
  for (let face = 4 * tet; face < 4 * tet + 4; face++) {
    const a = corners[face ^ 1];
    const b = corners[face ^ 2];
    const c = corners[face ^ 3];
    const highest = max(max(a, b), c);
    const lowest = min(min(a, b), c);
    const sum = a + b + c - highest;
    let previous = Index.None;
    let twin = heads[highest];
    while (twin !== Index.None && (sums[twin] !== sum || lowestOf(corners, twin) !== lowest)) {
      previous = twin;
      twin = neighbours[twin];
    }
    if (twin === Index.None) {
      neighbours[face] = heads[highest];
      sums[face] = sum;
      heads[highest] = face;
      continue;
    }
    if (previous === Index.None) heads[highest] = neighbours[twin];
    else neighbours[previous] = neighbours[twin];
    neighbours[face] = twin;
    neighbours[twin] = face;
  }
}

function lowestOf(corners: Ints, face: i32): i32 {
  return min(min(corners[face ^ 1], corners[face ^ 2]), corners[face ^ 3]);
}

/** Writes the living tets, over `ids`, and lists their faces on patches. Returns their number. */
export function packBlock(
  mesh: ConstrainedMesh,
  ids: Ints,
  tets: Ints,
  regions: StaticArray<u16>,
  constraints: IntList,
): i32 {
  const corners = mesh.corners;
  const tags = mesh.constraints;
  let to = 0;
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isAlive(tet)) continue;
    regions[to >> 2] = mesh.regions[tet];
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++, to++) {
      tets[to] = ids[corners[corner]];
      if (tags[corner] >= 0) constraints.push2(to, tags[corner]);
    }
  }
  return to >> 2;
}
