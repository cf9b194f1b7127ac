import { IntList } from '../../../base/arrays.js';

/** Cells are taken this much larger, in cell sides, which far exceeds any rounding. */
const CELL_PADDING = 1e-6;

/** Finds the cells that triangles touch by cutting them into layers, and those into rows. */
export class VoxelRaster {
  /** Four values for each run of cells along x: triangle, row (y + z · rows), first x, last x. */
  readonly runs: IntList;
  /** x and y of the corners of the current triangle's part in the current layer. */
  private readonly outline = new Float64Array(12);
  private outlineLength = 0;

  /** `points` are the vertices in cell units, all positive. */
  constructor(
    private readonly points: Float64Array,
    private readonly triangles: Int32Array,
    private readonly rows: number,
  ) {
    this.runs = new IntList(8 * triangles.length);
  }

  add(t: number): void {
    const { points, triangles, outline } = this;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const firstLayer = (Math.min(points[a + 2], points[b + 2], points[c + 2]) - CELL_PADDING) | 0;
    const lastLayer = (Math.max(points[a + 2], points[b + 2], points[c + 2]) + CELL_PADDING) | 0;
    for (let layer = firstLayer; layer <= lastLayer; layer++) {
      this.outlineLength = 0;
      this.addEdgeInLayer(a, b, layer);
      this.addEdgeInLayer(b, c, layer);
      this.addEdgeInLayer(c, a, layer);
      let low = Infinity;
      let high = -Infinity;
      for (let i = 1; i < this.outlineLength; i += 2) {
        if (outline[i] < low) low = outline[i];
        if (outline[i] > high) high = outline[i];
      }
      const lastRow = (high + CELL_PADDING) | 0;
      for (let row = (low - CELL_PADDING) | 0; row <= lastRow; row++) this.addRun(t, row, layer);
    }
  }

  private addEdgeInLayer(from: number, to: number, layer: number): void {
    const { points, outline } = this;
    const floor = layer - CELL_PADDING;
    const ceiling = layer + 1 + CELL_PADDING;
    const fromZ = points[from + 2];
    const toZ = points[to + 2];
    if ((fromZ < floor && toZ < floor) || (fromZ > ceiling && toZ > ceiling)) return;
    for (let end = 0; end < 2; end++) {
      const z = end === 0 ? fromZ : toZ;
      const cut = z < floor ? floor : z > ceiling ? ceiling : z;
      // An uncut end is the start of the next edge.
      if (end === 1 && cut === z) return;
      const s = cut === z ? 0 : (cut - fromZ) / (toZ - fromZ);
      outline[this.outlineLength++] = points[from] + s * (points[to] - points[from]);
      outline[this.outlineLength++] = points[from + 1] + s * (points[to + 1] - points[from + 1]);
    }
  }

  private addRun(t: number, row: number, layer: number): void {
    const { outline, outlineLength } = this;
    const floor = row - CELL_PADDING;
    const ceiling = row + 1 + CELL_PADDING;
    let low = Infinity;
    let high = -Infinity;
    for (let to = 0, from = outlineLength - 2; to < outlineLength; from = to, to += 2) {
      const fromY = outline[from + 1];
      const toY = outline[to + 1];
      if ((fromY < floor && toY < floor) || (fromY > ceiling && toY > ceiling)) continue;
      for (let end = 0; end < 2; end++) {
        const y = end === 0 ? fromY : toY;
        const cut = y < floor ? floor : y > ceiling ? ceiling : y;
        const s = cut === y ? end : (cut - fromY) / (toY - fromY);
        const x = outline[from] + s * (outline[to] - outline[from]);
        if (x < low) low = x;
        if (x > high) high = x;
      }
    }
    if (low > high) return;
    this.runs.push4(
      t,
      row + layer * this.rows,
      (low - CELL_PADDING) | 0,
      (high + CELL_PADDING) | 0,
    );
  }
}
