import { concatenated, IntList, shared } from '../../base/arrays.js';
import { cellAt, cellsOfTriangle, type KdCuts } from '../../spatial/kd-cuts.js';
import { Face, faceCountOf, FaceList } from '../face-list.js';

/** The part of the band that has no tets yet. At first it is the whole band. */
export interface Gap {
  /** Its borders, and the triangles within it. */
  faces: Int32Array;
  /** The interior samples that lie in it. Some may be vertices of its faces too. */
  interior: Int32Array;
}

/** What one cell has of a gap. Its own faces lie wholly within it. */
export interface GapBlock extends Gap {
  /** The faces that may reach into the cell, and also have a vertex outside it. */
  foreign: Int32Array;
}

export function joinGaps(gaps: Gap[]): Gap {
  return {
    faces: concatenated(gaps.map(({ faces }) => faces)),
    interior: concatenated(gaps.map(({ interior }) => interior)),
  };
}

/** A block for each cell, and the `seams`: the faces that are no cell's own. */
export function cutGap(
  points: Float64Array,
  { faces, interior }: Gap,
  cuts: KdCuts,
): { blocks: GapBlock[]; seams: Gap } {
  const count = cuts.boxes.length;
  const foreign = cuts.boxes.map(() => new FaceList());
  const owners = findOwners(points, faces, cuts, foreign);
  const own = groupFaces(faces, owners, count + 1);
  const samples = cuts.boxes.map(() => new IntList());
  for (let i = 0; i < interior.length; i++)
    samples[cellAt(cuts, points, 4 * interior[i])].push(interior[i]);
  return {
    blocks: samples.map((list, cell) => ({
      faces: own[cell],
      foreign: foreign[cell].copy(),
      interior: list.copy(),
    })),
    seams: { faces: own[count], interior: new Int32Array() },
  };
}

/** The cell of each face. A seam gets the number after the last, and joins its cells' `foreign`. */
function findOwners(
  points: Float64Array,
  faces: Int32Array,
  cuts: KdCuts,
  foreign: FaceList[],
): Int32Array {
  const owners = new Int32Array(faceCountOf(faces));
  const cells = new IntList();
  const latest = new Float64Array(6);
  for (let face = 0, at = 0, cell = 0; at < faces.length; face++, at += Face.Stride) {
    owners[face] = cell;
    // Faces come in runs that are close together.
    if (holdsFace(latest, points, faces, at)) continue;
    cells.length = 0;
    cellsOfTriangle(cuts, points, 4 * faces[at], 4 * faces[at + 1], 4 * faces[at + 2], cells);
    if (cells.length === 1) {
      owners[face] = cell = cells.data[0];
      latest.set(cuts.boxes[cell]);
      continue;
    }
    owners[face] = foreign.length;
    for (let i = 0; i < cells.length; i++) foreign[cells.data[i]].addFrom(faces, at);
  }
  return owners;
}

/** The groups lie in shared memory, so that no message copies them. */
function groupFaces(faces: Int32Array, owners: Int32Array, count: number): Int32Array[] {
  const ends = new Int32Array(count + 1);
  for (let face = 0; face < owners.length; face++) ends[owners[face] + 1] += Face.Stride;
  for (let group = 1; group < count; group++) ends[group] += ends[group - 1];
  const sorted = shared(Int32Array, faces.length);
  for (let face = 0, at = 0; face < owners.length; face++) {
    for (let k = 0; k < Face.Stride; k++) sorted[ends[owners[face]]++] = faces[at++];
  }
  return Array.from({ length: count }, (_, group) =>
    sorted.subarray(ends[group - 1] ?? 0, ends[group]),
  );
}

function holdsFace(
  box: Float64Array,
  points: Float64Array,
  faces: Int32Array,
  at: number,
): boolean {
  for (let corner = at; corner < at + 3; corner++) {
    const x = points[4 * faces[corner]];
    const y = points[4 * faces[corner] + 1];
    const z = points[4 * faces[corner] + 2];
    if (!(x >= box[0] && x < box[3] && y >= box[1] && y < box[4] && z >= box[2] && z < box[5]))
      return false;
  }
  return true;
}
