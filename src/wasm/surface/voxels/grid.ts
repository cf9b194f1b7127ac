// Builds a uniform grid over the reference. `VoxelGridData` says what its arrays mean.
import { PLANE_THICKNESS } from '../../../kernel/surface-terms';
import { Floats, resized, zeros } from '../../base/arrays';
import { referenceCount, referenceTriangles, referenceVertices } from '../reference';
import { lineCrosses, sideOf } from './crossings';
import { distances, findDistances, occupied, openDistances } from './distance';
import { addRuns, runs } from './raster';

export const gridOrigin = zeros<f64>(3);
export const gridCounts = zeros<i32>(3);
/** For a complex, each triangle's region mask; else empty. */
export let regionMasks = zeros<u16>(0);
export let cells = zeros<u8>(0);
export let cellRegions = zeros<u16>(0);
export let cellStarts = zeros<i32>(0);
export let cellMembers = zeros<i32>(0);
export let cellPlanes = zeros<f32>(0);

/** Makes room. The caller fills in the masks. */
export function openRegionMasks(): void {
  regionMasks = zeros<u16>(referenceCount);
}

/** Returns the number of members. */
export function buildGrid(cellSide: f64): i32 {
  const cellCount = gridCounts[0] * gridCounts[1] * gridCounts[2];
  const points = zeros<f64>(referenceVertices.length);
  for (let i = 0; i < points.length; i++) {
    points[i] = (referenceVertices[i] - gridOrigin[i % 3]) / cellSide;
  }
  cellPlanes = zeros<f32>(4 * referenceCount);
  runs.reserve(4 * referenceCount);
  for (let t = 0; t < referenceCount; t++) {
    const a = 3 * referenceTriangles[3 * t];
    const b = 3 * referenceTriangles[3 * t + 1];
    const c = 3 * referenceTriangles[3 * t + 2];
    addRuns(points, t, a, b, c, gridCounts[1]);
    fitPlane(points, t, a, b, c);
  }
  openDistances(cellCount);
  listMembers(cellCount);
  findDistances(gridCounts[0], gridCounts[0] * gridCounts[1]);
  cells = zeros<u8>(cellCount);
  cellRegions = zeros<u16>(regionMasks.length > 0 ? cellCount : 0);
  markCrossings(cellSide);
  // Every row ends outside, so the next can go on from it.
  for (let cell = 1; cell < cellRegions.length; cell++) cellRegions[cell] ^= cellRegions[cell - 1];
  for (let row = 0; row < cellCount; row += gridCounts[0]) {
    let inside: u8 = 0;
    for (let cell = row; cell < row + gridCounts[0]; cell++) {
      inside ^= cells[cell];
      cells[cell] = (distances[cell] << 1) | inside;
    }
  }
  return cellMembers.length;
}

/** Fills each list from its end, which turns the lists' ends into their starts. */
function listMembers(cellCount: i32): void {
  const data = runs.data;
  cellStarts = zeros<i32>(cellCount + 1);
  for (let at = 0; at < runs.length; at += 4) {
    const row = data[at + 1] * gridCounts[0];
    for (let cell = row + data[at + 2]; cell <= row + data[at + 3]; cell++) {
      cellStarts[cell] += 1;
      occupied[cell >> 5] |= 1 << (cell & 31);
    }
  }
  for (let cell = 1; cell <= cellCount; cell++) cellStarts[cell] += cellStarts[cell - 1];
  cellMembers = zeros<i32>(cellStarts[cellCount]);
  for (let at = 0; at < runs.length; at += 4) {
    const row = data[at + 1] * gridCounts[0];
    for (let cell = row + data[at + 2]; cell <= row + data[at + 3]; cell++) {
      cellStarts[cell] -= 1;
      cellMembers[cellStarts[cell]] = data[at];
    }
  }
}

/** Flips a cell's mark for each triangle between its centre and that of the cell before it. */
function markCrossings(cellSide: f64): void {
  const data = runs.data;
  const centre = referenceVertices.length;
  const p = resized<f64>(referenceVertices, centre + 3);
  for (let at = 0; at < runs.length; at += 4) {
    const t = data[at];
    const row = data[at + 1];
    const a = 3 * referenceTriangles[3 * t];
    const b = 3 * referenceTriangles[3 * t + 1];
    const c = 3 * referenceTriangles[3 * t + 2];
    let index = data[at + 2];
    p[centre] = cellCentre(0, cellSide, index - 1);
    p[centre + 1] = cellCentre(1, cellSide, row % gridCounts[1]);
    p[centre + 2] = cellCentre(2, cellSide, row / gridCounts[1]);
    if (!lineCrosses(p, centre, a, b, c)) continue;
    const sideBefore = sideOf(p, centre, a, b, c);
    for (; index <= data[at + 3]; index++) {
      p[centre] = cellCentre(0, cellSide, index);
      if (sideOf(p, centre, a, b, c) !== sideBefore) break;
    }
    const cell = row * gridCounts[0] + index;
    if (regionMasks.length > 0) cellRegions[cell] ^= regionMasks[t];
    else cells[cell] ^= 1;
  }
}

/** To the bit as in voxel-grid.ts. */
function cellCentre(axis: i32, cellSide: f64, index: i32): f64 {
  return gridOrigin[axis] + (f64(index) + 0.5) * cellSide;
}

function fitPlane(p: Floats, t: i32, a: i32, b: i32, c: i32): void {
  const x = crossAt(p, a, b, c, 1, 2);
  const y = crossAt(p, a, b, c, 2, 0);
  const z = crossAt(p, a, b, c, 0, 1);
  const length = Math.sqrt(x * x + y * y + z * z);
  const at = 4 * t;
  cellPlanes[at] = f32(x / length);
  cellPlanes[at + 1] = f32(y / length);
  cellPlanes[at + 2] = f32(z / length);
  cellPlanes[at + 3] = f32(heightAlong(p, a, at));
  for (let i = 0; i < 3; i++) {
    const offset = heightAlong(p, i === 0 ? a : i === 1 ? b : c, at) - f64(cellPlanes[at + 3]);
    if (!(abs(offset) < PLANE_THICKNESS / 2)) cellPlanes.fill(0, at, at + 4);
  }
}

function crossAt(p: Floats, a: i32, b: i32, c: i32, i: i32, j: i32): f64 {
  return (
    (p[b + i] - p[a + i]) * (p[c + j] - p[a + j]) - (p[b + j] - p[a + j]) * (p[c + i] - p[a + i])
  );
}

function heightAlong(p: Floats, point: i32, plane: i32): f64 {
  let height: f64 = 0;
  for (let axis = 0; axis < 3; axis++) height += f64(cellPlanes[plane + axis]) * p[point + axis];
  return height;
}
