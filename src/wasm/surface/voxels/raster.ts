// Finds the cells that triangles touch by cutting them into layers, and those into rows.
import { Floats, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';

/** Cells are taken this much larger, in cell sides, which far exceeds any rounding. */
const CELL_PADDING = 1e-6;

/** Four values for each run of cells along x: triangle, row (y + z · rows), first x, last x. */
export const runs = new IntList();
/** x and y of the corners of the current triangle's part in the current layer. */
const outline = zeros<f64>(12);
let outlineLength = 0;

/** `p` has the vertices in cell units, all positive, and the corners are offsets in it. */
export function addRuns(p: Floats, t: i32, a: i32, b: i32, c: i32, rows: i32): void {
  const firstLayer = i32(min(p[a + 2], min(p[b + 2], p[c + 2])) - CELL_PADDING);
  const lastLayer = i32(max(p[a + 2], max(p[b + 2], p[c + 2])) + CELL_PADDING);
  for (let layer = firstLayer; layer <= lastLayer; layer++) {
    outlineLength = 0;
    addEdgeInLayer(p, a, b, layer);
    addEdgeInLayer(p, b, c, layer);
    addEdgeInLayer(p, c, a, layer);
    let low: f64 = Infinity;
    let high: f64 = -Infinity;
    for (let i = 1; i < outlineLength; i += 2) {
      if (outline[i] < low) low = outline[i];
      if (outline[i] > high) high = outline[i];
    }
    if (low > high) continue;
    const lastRow = i32(high + CELL_PADDING);
    for (let row = i32(low - CELL_PADDING); row <= lastRow; row++) addRun(t, row, layer * rows);
  }
}

function addEdgeInLayer(p: Floats, from: i32, to: i32, layer: i32): void {
  const bottom = f64(layer) - CELL_PADDING;
  const top = f64(layer + 1) + CELL_PADDING;
  const fromZ = p[from + 2];
  const toZ = p[to + 2];
  if ((fromZ < bottom && toZ < bottom) || (fromZ > top && toZ > top)) return;
  for (let end = 0; end < 2; end++) {
    const z = end === 0 ? fromZ : toZ;
    const cut = z < bottom ? bottom : z > top ? top : z;
    // An uncut end is the start of the next edge.
    if (end === 1 && cut === z) return;
    const share: f64 = cut === z ? 0 : (cut - fromZ) / (toZ - fromZ);
    outline[outlineLength++] = p[from] + share * (p[to] - p[from]);
    outline[outlineLength++] = p[from + 1] + share * (p[to + 1] - p[from + 1]);
  }
}

function addRun(t: i32, row: i32, firstRow: i32): void {
  const bottom = f64(row) - CELL_PADDING;
  const top = f64(row + 1) + CELL_PADDING;
  let low: f64 = Infinity;
  let high: f64 = -Infinity;
  for (let to = 0, from = outlineLength - 2; to < outlineLength; from = to, to += 2) {
    const fromY = outline[from + 1];
    const toY = outline[to + 1];
    if ((fromY < bottom && toY < bottom) || (fromY > top && toY > top)) continue;
    for (let end = 0; end < 2; end++) {
      const y = end === 0 ? fromY : toY;
      const cut = y < bottom ? bottom : y > top ? top : y;
      const share = cut === y ? f64(end) : (cut - fromY) / (toY - fromY);
      const x = outline[from] + share * (outline[to] - outline[from]);
      if (x < low) low = x;
      if (x > high) high = x;
    }
  }
  if (low > high) return;
  runs.push4(t, firstRow + row, i32(low - CELL_PADDING), i32(high + CELL_PADDING));
}
