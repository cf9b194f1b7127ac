import { shared } from '../../../base/arrays.js';
import { longestSide, type Box } from '../../../geometry/box.js';
import type { TriangleSurface } from '../../../surface/surface.js';
import { GRID_OFFSETS } from '../../sample-grid.js';
import { SegmentProbe } from '../../../geometry/segment-probe.js';
import { triangleNormal } from '../../../geometry/triangle.js';
import { cellDistances } from './voxel-distance.js';
import { VoxelRaster } from './voxel-raster.js';

const CELLS_PER_TRIANGLE = 32;
const MIN_CELLS = 1 << 16;
const MAX_CELLS = 1 << 23;
/** Keeps cell coordinates small enough for single-precision planes. */
export const MAX_CELLS_PER_SIDE = 1024;

/** Every triangle lies well within this many cell sides of its stored plane. */
export const PLANE_THICKNESS = 1e-3;

interface Layout {
  origin: number[];
  cellSide: number;
  /** Cells along each axis; x runs fastest. The outermost ones are empty. */
  counts: number[];
}

/** A uniform grid over a surface, which answers most queries without the tree. */
export interface VoxelGridData extends Layout {
  /** Bit 0: the centre is inside. The rest: cells to the nearest one that holds a triangle. */
  cells: Uint8Array;
  /** For a complex, the region at each centre; bit 0 of `cells` is then unused. */
  regions?: Uint16Array;
  /** Cell c holds the triangles `members[starts[c]]` up to, but without, `members[starts[c + 1]]`. */
  starts: Int32Array;
  members: Int32Array;
  /** Each triangle's unit normal and offset in cell units, or zeros where none fits. */
  planes: Float32Array;
}

export function buildVoxelGrid(
  surface: TriangleSurface,
  bounds: Box,
  area: number,
  regionMasks?: Uint16Array,
): VoxelGridData {
  const layout = chooseLayout(surface, bounds, area);
  const { counts } = layout;
  const cellCount = counts[0] * counts[1] * counts[2];
  const points = inCellUnits(surface.vertices, layout);
  const raster = new VoxelRaster(points, surface.triangles, counts[1]);
  for (let t = 0; 3 * t < surface.triangles.length; t++) raster.add(t);
  const runs = raster.runs.view();

  const starts = shared(Int32Array, cellCount + 1);
  const occupied = new Int32Array(Math.ceil(cellCount / 32));
  countMembers(runs, counts[0], starts, occupied);
  accumulate(starts);
  const members = listMembers(runs, counts[0], starts);

  const cells = shared(Uint8Array, cellCount);
  const regions = regionMasks && shared(Uint16Array, cellCount);
  markCrossings(surface, layout, runs, regions ?? cells, regionMasks);
  if (regions) accumulateRegionMasks(regions);
  labelCells(cells, cellDistances(occupied, counts), counts[0]);
  return {
    ...layout,
    cells,
    regions,
    starts,
    members,
    planes: fitPlanes(points, surface.triangles),
  };
}

/** The one formula for cell centres: labels hold for exactly these points. */
export function cellCentre(origin: number, cellSide: number, index: number): number {
  return origin + (index + 0.5) * cellSide;
}

/** The finest grid whose cells and lists both stay in proportion to the triangle count. */
function chooseLayout(surface: TriangleSurface, bounds: Box, area: number): Layout {
  const triangleCount = surface.triangles.length / 3;
  const cellBudget = Math.min(MIN_CELLS + CELLS_PER_TRIANGLE * triangleCount, MAX_CELLS);
  const memberBudget = (1 << 20) + 8 * triangleCount;
  const length = summedLength(surface);
  // Far from the origin, a centre has to stay within its cell when it is rounded.
  const resolution = 64 * Number.EPSILON * Math.max(...bounds.map(Math.abs));
  const finest = Math.max(longestSide(bounds) / MAX_CELLS_PER_SIDE, resolution);
  for (let cellSide = finest; ; cellSide *= 1.05) {
    const origin = GRID_OFFSETS.map((offset, axis) => bounds[axis] - (1 + offset) * cellSide);
    const counts = origin.map((low, axis) => Math.ceil((bounds[axis + 3] - low) / cellSide + 1.1));
    const members = (1.5 * area) / cellSide / cellSide + length / cellSide;
    if (counts[0] * counts[1] * counts[2] > cellBudget || members > memberBudget) continue;
    return { origin, cellSide, counts };
  }
}

/** About the sum of the triangles' extents along the three axes. */
function summedLength({ vertices, triangles }: TriangleSurface): number {
  let sum = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const a = 3 * triangles[at];
    const b = 3 * triangles[at + 1];
    const c = 3 * triangles[at + 2];
    for (let axis = 0; axis < 3; axis++) {
      const first = vertices[a + axis];
      sum += Math.max(Math.abs(vertices[b + axis] - first), Math.abs(vertices[c + axis] - first));
    }
  }
  return sum;
}

function inCellUnits(vertices: Float64Array, { origin, cellSide }: Layout): Float64Array {
  const points = new Float64Array(vertices.length);
  for (let i = 0; i < points.length; i++) points[i] = (vertices[i] - origin[i % 3]) / cellSide;
  return points;
}

function countMembers(
  runs: Int32Array,
  rowLength: number,
  counts: Int32Array,
  occupied: Int32Array,
): void {
  for (let at = 0; at < runs.length; at += 4) {
    const row = runs[at + 1] * rowLength;
    for (let cell = row + runs[at + 2]; cell <= row + runs[at + 3]; cell++) {
      counts[cell]++;
      occupied[cell >> 5] |= 1 << (cell & 31);
    }
  }
}

function accumulate(values: Int32Array): void {
  for (let i = 1; i < values.length; i++) values[i] += values[i - 1];
}

/** Fills each list from its end, which turns the lists' ends into their starts. */
function listMembers(runs: Int32Array, rowLength: number, ends: Int32Array): Int32Array {
  const members = shared(Int32Array, ends[ends.length - 1]);
  for (let at = 0; at < runs.length; at += 4) {
    const row = runs[at + 1] * rowLength;
    for (let cell = row + runs[at + 2]; cell <= row + runs[at + 3]; cell++) {
      members[--ends[cell]] = runs[at];
    }
  }
  return members;
}

/** Flips a cell's mark for each triangle between its centre and that of the cell before it. */
function markCrossings(
  surface: TriangleSurface,
  layout: Layout,
  runs: Int32Array,
  marks: Uint8Array | Uint16Array,
  regionMasks: Uint16Array | undefined,
): void {
  const { origin, cellSide, counts } = layout;
  const probe = new SegmentProbe(surface.vertices, surface.triangles);
  const ends = probe.ends;
  for (let at = 0; at < runs.length; at += 4) {
    const t = runs[at];
    const row = runs[at + 1];
    let index = runs[at + 2];
    ends[0] = cellCentre(origin[0], cellSide, index - 1);
    ends[3] = cellCentre(origin[0], cellSide, index);
    ends[1] = ends[4] = cellCentre(origin[1], cellSide, row % counts[1]);
    ends[2] = ends[5] = cellCentre(origin[2], cellSide, (row / counts[1]) | 0);
    if (!probe.lineCrosses(t)) continue;
    const sideBefore = probe.side(t, 0);
    while (index <= runs[at + 3] && probe.side(t, 3) === sideBefore) {
      ends[3] = cellCentre(origin[0], cellSide, ++index);
    }
    marks[row * counts[0] + index] ^= regionMasks ? regionMasks[t] : 1;
  }
}

/** Every row ends outside, so the next can go on from it. */
function accumulateRegionMasks(marks: Uint16Array): void {
  for (let cell = 1; cell < marks.length; cell++) marks[cell] ^= marks[cell - 1];
}

/** Turns the marks into parities along each row, and packs the distances beside them. */
function labelCells(cells: Uint8Array, distances: Uint8Array, rowLength: number): void {
  for (let row = 0; row < cells.length; row += rowLength) {
    let inside = 0;
    for (let cell = row; cell < row + rowLength; cell++) {
      inside ^= cells[cell];
      cells[cell] = (distances[cell] << 1) | inside;
    }
  }
}

function fitPlanes(points: Float64Array, triangles: Int32Array): Float32Array {
  const planes = shared(Float32Array, (4 * triangles.length) / 3);
  const normal = new Float64Array(4);
  for (let t = 0; 3 * t < triangles.length; t++) {
    triangleNormal(points, triangles, t, normal);
    const at = 4 * t;
    for (let axis = 0; axis < 3; axis++) planes[at + axis] = normal[axis] / normal[3];
    for (let corner = 0; corner < 3; corner++) {
      const p = 3 * triangles[3 * t + corner];
      const height =
        planes[at] * points[p] + planes[at + 1] * points[p + 1] + planes[at + 2] * points[p + 2];
      if (corner === 0) planes[at + 3] = height;
      if (Math.abs(height - planes[at + 3]) < PLANE_THICKNESS / 2) continue;
      planes.fill(0, at, at + 4);
      break;
    }
  }
  return planes;
}
