import { FaceMap } from '../../base/face-map.js';
import type { CellRun, PolyMesh } from './cells.js';
import { FaceKey } from './face-key.js';

/** Finds, while the cells stream by, those on the two sides of each marked face. */
export class MarkedFaces {
  /** Of the face f: at 2f the cell that its normal leaves, and at 2f + 1 the other; or -1. */
  readonly cells: Int32Array;
  /** Over all cells, so that an inner face counts twice. */
  faceSum = 0;
  cornerSum = 0;
  private readonly sideAt: FaceMap;
  private readonly isOnMarked: Uint8Array;
  private readonly key = new FaceKey();

  constructor({ vertexCount, markers, starts, corners }: PolyMesh) {
    this.cells = new Int32Array(2 * markers.length).fill(-1);
    this.sideAt = new FaceMap(markers.length);
    this.isOnMarked = new Uint8Array(vertexCount);
    for (const vertex of corners) this.isOnMarked[vertex] = 1;
    const { key } = this;
    const placesOf: number[][] = [];
    for (let face = 0; face < markers.length; face++) {
      const count = starts[face + 1] - starts[face];
      key.set(corners, starts[face], (placesOf[count] ??= [...Array(count).keys()]));
      this.sideAt.set(key.lowest, key.next, key.previous, 2 * face);
    }
  }

  /** The cells of the run count down from `firstCell`. */
  offer({ shape, nodes, regions }: CellRun, firstCell: number): void {
    const { key } = this;
    for (const places of shape.faces) {
      for (let i = 0; i < regions.length; i++) {
        if (!this.isOnMarked[nodes[shape.nodeCount * i + places[0]]]) continue;
        key.set(nodes, shape.nodeCount * i, places);
        const side = this.sideOf(key);
        if (side >= 0) this.cells[side] = firstCell - i;
      }
      this.faceSum += regions.length;
      this.cornerSum += places.length * regions.length;
    }
  }

  /** The place in `cells` of a cell with this face, or -1 if the face is not marked. */
  sideOf({ lowest, next, previous }: FaceKey): number {
    const { isOnMarked, sideAt } = this;
    if (!(isOnMarked[lowest] & isOnMarked[next] & isOnMarked[previous])) return -1;
    const along = sideAt.get(lowest, next, previous);
    return along >= 0 ? along : sideAt.get(lowest, previous, next) | 1;
  }

  isInner(face: number): boolean {
    return this.cells[2 * face] >= 0 && this.cells[2 * face + 1] >= 0;
  }
}
