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
  const own = cuts.boxes.map(
    () => new FaceList(Math.ceil((1.3 * faces.length) / cuts.boxes.length) + 8),
  );
  const foreign = cuts.boxes.map(() => new FaceList());
  const samples = cuts.boxes.map(() => new IntList());
  const seams = new FaceList();
  const cells = new IntList();
  const latest = new Float64Array(6);
  for (let at = 0, cell = 0; at < faces.length; at += Face.Stride) {
    // Faces come in runs that are close together.
    if (holdsFace(latest, points, faces, at)) {
      own[cell].addFrom(faces, at);
      continue;
    }
    cells.length = 0;
    cellsOfTriangle(cuts, points, 4 * faces[at], 4 * faces[at + 1], 4 * faces[at + 2], cells);
    if (cells.length === 1) {
      cell = cells.data[0];
      own[cell].addFrom(faces, at);
      latest.set(cuts.boxes[cell]);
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
