import { IntList } from '../base/arrays.js';
import { Constraint, type ConstrainedMesh } from '../triangulation/constrained-mesh.js';
import { failureAt } from './failure.js';

/** The connected sets of tets that walls and the core's faces part from each other. */
export interface Cells {
  count: number;
  /** The room of each tet. Room 0 is the outside. */
  roomOf: Int32Array;
  /** For each wall face, in the order that a flood from outside meets them: its rooms and tag. */
  doors: Int32Array;
}

export function findCells(mesh: ConstrainedMesh): Cells {
  const roomOf = new Int32Array(mesh.tetCount).fill(-1);
  const stack = new IntList(1024);
  const constraintFaces = new IntList(1024);
  let count = 0;
  flood(mesh, mesh.vertexTet[0], count++, roomOf, stack, constraintFaces);
  const doors = new IntList(1024);
  for (let i = 0; i < constraintFaces.length; i++) {
    const face = constraintFaces.data[i];
    const behind = mesh.neighbours[face] >> 2;
    if (roomOf[behind] < 0) flood(mesh, behind, count++, roomOf, stack, constraintFaces);
    doors.push3(roomOf[face >> 2], roomOf[behind], mesh.constraints[face]);
  }
  return { count, roomOf, doors: doors.view() };
}

function flood(
  { neighbours, constraints }: ConstrainedMesh,
  seed: number,
  room: number,
  roomOf: Int32Array,
  stack: IntList,
  constraintFaces: IntList,
): void {
  roomOf[seed] = room;
  stack.push(seed);
  while (stack.length > 0) {
    const tet = stack.pop();
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const next = neighbours[face] >> 2;
      if (constraints[face] !== Constraint.None) {
        constraintFaces.push(face);
      } else if (next >= 0 && roomOf[next] < 0) {
        roomOf[next] = room;
        stack.push(next);
      }
    }
  }
}

/**
 * Every wall changes the region by its facet's toggle, whichever way its triangle faces. Without
 * toggles, it leads from the solid to the void or back.
 */
export function regionsByParity(
  mesh: ConstrainedMesh,
  { count, doors }: Cells,
  regionMasks?: Uint16Array,
): Int32Array {
  const regions = new Int32Array(count).fill(-1);
  regions[0] = 0;
  for (let at = 0; at < doors.length; at += 3) {
    const tag = doors[at + 2];
    const region = regions[doors[at]] ^ (tag === Constraint.Frozen ? 0 : (regionMasks?.[tag] ?? 1));
    if (regions[doors[at + 1]] < 0) regions[doors[at + 1]] = region;
    if (regions[doors[at + 1]] !== region)
      throw failureAt(mesh, mesh.vertexCount - 1, 'it is not closed');
  }
  return regions;
}

/** Gives each tet its room's region. */
export function labelTets(mesh: ConstrainedMesh, { roomOf }: Cells, regions: Int32Array): void {
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (roomOf[tet] >= 0) mesh.regions[tet] = regions[roomOf[tet]];
  }
}
