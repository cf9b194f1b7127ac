import { IntList } from '../../base/arrays.js';
import type { CellRun, PolyMesh } from './cells.js';
import { FaceKey } from './face-key.js';
import type { MarkedFaces } from './marked-faces.js';

/** The fields of a face that waits for its second cell, in a list at its lowest vertex. */
const enum Waiting {
  Next = 0,
  Previous = 1,
  Cell = 2,
  Link = 3,
  Stride = 4,
}

/**
 * Pairs the cells' faces as they stream by. OpenFOAM wants them sorted by their lower cell, the
 * owner, and then by the higher. So cells are numbered downwards: each then owns just the faces
 * that it closes, and the sorted list comes out from its end, with only the open front in memory.
 */
export class InnerFaces {
  /** What the latest run closed, last face first, and each face's corners last first. */
  readonly owners = new IntList();
  readonly neighbours = new IntList();
  readonly starts = new IntList();
  readonly corners = new IntList();
  /** For each marked face that is an inner one, its place among all faces. */
  readonly placeOfMarked: Int32Array;

  private readonly heads: Int32Array;
  private readonly waiting = new IntList();
  private firstFree = -1;
  private readonly key = new FaceKey();
  /** For each face of the current cell: the cell beyond if it has come, and the marked side. */
  private readonly beyond: number[] = [];
  private readonly sides: number[] = [];

  /** The counts are of what is still to come, and so the places at which the latest run starts. */
  constructor(
    { vertexCount, markers }: PolyMesh,
    private readonly marked: MarkedFaces,
    public faceCount: number,
    public cornerCount: number,
  ) {
    this.heads = new Int32Array(vertexCount).fill(-1);
    this.placeOfMarked = new Int32Array(markers.length);
  }

  /** The cells of the run count down from `firstCell`. */
  pair({ shape, nodes, regions }: CellRun, firstCell: number): void {
    const { key, beyond, sides, marked } = this;
    const { faces, nodeCount } = shape;
    this.owners.length = this.neighbours.length = this.starts.length = this.corners.length = 0;
    for (let i = 0; i < regions.length; i++) {
      for (let face = 0; face < faces.length; face++) {
        key.set(nodes, nodeCount * i, faces[face]);
        const side = (sides[face] = marked.sideOf(key));
        const isOuter = side >= 0 && !marked.isInner(side >> 1);
        beyond[face] = isOuter ? -1 : this.meet(firstCell - i);
      }
      for (let face; (face = this.highest(faces.length)) >= 0; beyond[face] = -1) {
        this.emit(nodes, nodeCount * i, faces[face], firstCell - i, beyond[face]);
        if (sides[face] >= 0) this.placeOfMarked[sides[face] >> 1] = this.faceCount;
      }
    }
  }

  private highest(count: number): number {
    const { beyond } = this;
    let best = 0;
    for (let face = 1; face < count; face++) if (beyond[face] > beyond[best]) best = face;
    return beyond[best] < 0 ? -1 : best;
  }

  private emit(nodes: Int32Array, at: number, places: number[], owner: number, beyond: number) {
    for (let k = places.length - 1; k >= 0; k--) this.corners.push(nodes[at + places[k]]);
    this.faceCount--;
    this.cornerCount -= places.length;
    this.starts.push(this.cornerCount);
    this.owners.push(owner);
    this.neighbours.push(beyond);
  }

  /** Takes the cell that waits behind the current key. If none does, this one waits, and gets -1. */
  private meet(cell: number): number {
    const { heads, waiting } = this;
    const { lowest, next, previous } = this.key;
    const { data } = waiting;
    for (let at = heads[lowest], before = -1; at >= 0; before = at, at = data[at + Waiting.Link]) {
      if (data[at + Waiting.Next] !== previous || data[at + Waiting.Previous] !== next) continue;
      if (before < 0) heads[lowest] = data[at + Waiting.Link];
      else data[before + Waiting.Link] = data[at + Waiting.Link];
      data[at + Waiting.Link] = this.firstFree;
      this.firstFree = at;
      return data[at + Waiting.Cell];
    }
    if (this.firstFree < 0) {
      waiting.push4(0, 0, 0, -1);
      this.firstFree = waiting.length - Waiting.Stride;
    }
    const at = this.firstFree;
    const entries = waiting.data;
    this.firstFree = entries[at + Waiting.Link];
    entries[at + Waiting.Next] = next;
    entries[at + Waiting.Previous] = previous;
    entries[at + Waiting.Cell] = cell;
    entries[at + Waiting.Link] = heads[lowest];
    heads[lowest] = at;
    return -1;
  }
}
