import { longestSide, type Box } from '../../../geometry/box.js';
import { SurfaceKernel } from '../../../kernel/surface-instance.js';
import type { TriangleSurface } from '../../../surface/surface.js';
import { GRID_OFFSETS } from '../../sample-grid.js';

const CELLS_PER_TRIANGLE = 32;
const MIN_CELLS = 1 << 16;
const MAX_CELLS = 1 << 23;
/** Keeps cell coordinates small enough for single-precision planes. */
export const MAX_CELLS_PER_SIDE = 1024;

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
  const kernel = new SurfaceKernel();
  kernel.setReference(surface);
  if (regionMasks) {
    kernel.calls.openRegionMasks();
    kernel.write({ regionMasks });
  }
  kernel.write({
    gridOrigin: Float64Array.from(layout.origin),
    gridCounts: Int32Array.from(counts),
  });
  const memberCount = kernel.calls.buildGrid(layout.cellSide);
  return {
    ...layout,
    cells: kernel.share(Uint8Array, 'cells', cellCount),
    regions: regionMasks && kernel.share(Uint16Array, 'cellRegions', cellCount),
    starts: kernel.share(Int32Array, 'cellStarts', cellCount + 1),
    members: kernel.share(Int32Array, 'cellMembers', memberCount),
    planes: kernel.share(Float32Array, 'cellPlanes', (4 * surface.triangles.length) / 3),
  };
}

/** Labels hold for exactly these points, which the kernel finds by the same formula. */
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
