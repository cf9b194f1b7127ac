import { concatenated, IntList } from '../../base/arrays.js';
import { cellAt, cellsOfTriangle, type KdCuts } from '../../spatial/kd-cuts.js';
import { Face, FaceList } from '../face-list.js';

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
  const own = cuts.boxes.map(() => new FaceList(Math.ceil(faces.length / cuts.boxes.length) + 8));
  const foreign = cuts.boxes.map(() => new FaceList());
  const samples = cuts.boxes.map(() => new IntList());
  const seams = new FaceList();
  const cells = new IntList();
  for (let at = 0; at < faces.length; at += Face.Stride) {
    cells.length = 0;
    cellsOfTriangle(cuts, points, 4 * faces[at], 4 * faces[at + 1], 4 * faces[at + 2], cells);
    if (cells.length === 1) {
      own[cells.data[0]].addFrom(faces, at);
      continue;
    }
    seams.addFrom(faces, at);
    for (let i = 0; i < cells.length; i++) foreign[cells.data[i]].addFrom(faces, at);
  }
  for (let i = 0; i < interior.length; i++)
    samples[cellAt(cuts, points, 4 * interior[i])].push(interior[i]);
  return {
    blocks: own.map((list, cell) => ({
      faces: list.copy(),
      foreign: foreign[cell].copy(),
      interior: samples[cell].copy(),
    })),
    seams: { faces: seams.view(), interior: new Int32Array() },
  };
}
