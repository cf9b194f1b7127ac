import { IntList } from '../base/arrays.js';
import { Wall, type WalledMesh } from '../triangulation/constrained-mesh.js';
import { failureAt } from './failure.js';

/** The connected sets of tets that walls and the core's faces part from each other. */
export interface Rooms {
  count: number;
  /** The room of each tet. Room 0 is the outside. */
  roomOf: Int32Array;
  /** For each wall face, in the order that a flood from outside meets them: its rooms and tag. */
  doors: Int32Array;
}

export function findRooms(mesh: WalledMesh): Rooms {
  const roomOf = new Int32Array(mesh.tetCount).fill(-1);
  const stack = new IntList(1024);
  const wallFaces = new IntList(1024);
  let count = 0;
  flood(mesh, mesh.vertexTet[0], count++, roomOf, stack, wallFaces);
  const doors = new IntList(1024);
  for (let i = 0; i < wallFaces.length; i++) {
    const face = wallFaces.data[i];
    const behind = mesh.neighbours[face] >> 2;
    if (roomOf[behind] < 0) flood(mesh, behind, count++, roomOf, stack, wallFaces);
    doors.push3(roomOf[face >> 2], roomOf[behind], mesh.walls[face]);
  }
  return { count, roomOf, doors: doors.view() };
}

function flood(
  { neighbours, walls }: WalledMesh,
  seed: number,
  room: number,
  roomOf: Int32Array,
  stack: IntList,
  wallFaces: IntList,
): void {
  roomOf[seed] = room;
  stack.push(seed);
  while (stack.length > 0) {
    const tet = stack.pop();
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const next = neighbours[face] >> 2;
      if (walls[face] !== Wall.None) {
        wallFaces.push(face);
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
  mesh: WalledMesh,
  { count, doors }: Rooms,
  toggles?: Uint16Array,
): Int32Array {
  const regions = new Int32Array(count).fill(-1);
  regions[0] = 0;
  for (let at = 0; at < doors.length; at += 3) {
    const tag = doors[at + 2];
    const region = regions[doors[at]] ^ (tag === Wall.Frozen ? 0 : (toggles?.[tag] ?? 1));
    if (regions[doors[at + 1]] < 0) regions[doors[at + 1]] = region;
    if (regions[doors[at + 1]] !== region)
      throw failureAt(mesh, mesh.vertexCount - 1, 'it is not closed');
  }
  return regions;
}

/** Gives each tet its room's region. */
export function labelTets(mesh: WalledMesh, { roomOf }: Rooms, regions: Int32Array): void {
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (roomOf[tet] >= 0) mesh.regions[tet] = regions[roomOf[tet]];
  }
}
