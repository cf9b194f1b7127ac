import { basename } from 'node:path';
import { resized } from '../base/arrays.js';
import { type Box, centreOf, diagonalOf, emptyBox, include } from '../geometry/box.js';
import { distanceSquaredAt } from '../geometry/vectors.js';
import { solidsOf } from '../io/elements/layer-lists.js';
import { gradeCells } from './grade-cells.js';
import { describePieces, type Pieces } from './layer-cells.js';
import { markFaces } from './mark-faces.js';
import type { Model, Region } from './model.js';
import { type Cells, readCells } from './read-cells.js';

/** Reads a mesh or a surface, and measures it while its coordinates are still doubles. */
export async function buildModel(path: string): Promise<Model> {
  const cells = await readCells(path);
  const { cornersPerCell, corners, layers, otherCells } = cells;
  const pieces = describePieces(cells);
  const plainCount = cells.regions.length - pieces.grades.length;
  const {
    grades: plainGrades,
    invalid: plainInvalid,
    ...angles
  } = gradeCells({
    ...cells,
    corners: corners.subarray(0, cornersPerCell * plainCount),
    regions: cells.regions.subarray(0, plainCount),
  });
  const grades = resized(plainGrades, cells.regions.length);
  grades.set(pieces.grades, plainCount);
  const invalid = plainInvalid + pieces.invalid;
  const { regions, indices } = listRegions(cells, plainCount);
  const { list: markers, ...marked } = markFaces(cells);
  const { sizes, sizeRange } = measureSizes(cells, pieces);
  const bounds = boundsOf(cells);
  const positions = normalised(cells.vertices, bounds);
  const warnings: string[] = [];
  if (invalid > 0) warnings.push(`Flat or inverted cells: ${invalid}.`);
  if (otherCells > 0) warnings.push(`Cells that are not tets, and not shown: ${otherCells}.`);
  const title = basename(path);
  const counts = layers && {
    prisms: layers.prism.tags.length,
    pyramids: layers.pyramid.tags.length,
  };
  return {
    summary: {
      title,
      cornersPerCell,
      ...counts,
      bounds,
      regions,
      markers,
      sizeRange,
      ...angles,
      warnings,
    },
    arrays: {
      positions,
      corners,
      regions: indices,
      grades,
      sizes,
      diagonals: pieces.diagonals,
      ...marked,
    },
  };
}

function boundsOf({ vertices, corners }: Cells): Box {
  const box = emptyBox();
  for (let corner = 0; corner < corners.length; corner++) {
    const at = 3 * corners[corner];
    include(box, vertices[at], vertices[at + 1], vertices[at + 2]);
  }
  return box;
}

/** Single precision would collapse a small part that lies far from the origin. */
function normalised(vertices: Float64Array, box: Box): Float32Array {
  const centre = centreOf(box);
  const radius = diagonalOf(box) / 2 || 1;
  return new Float32Array(vertices.length).map((_, i) => (vertices[i] - centre[i % 3]) / radius);
}

function listRegions(cells: Cells, plainCount: number): { regions: Region[]; indices: Int32Array } {
  const ids = [...new Set(cells.regions)].sort((a, b) => a - b);
  const indexOf = new Map(ids.map((id, index) => [id, index]));
  const indices = cells.regions.map((id) => indexOf.get(id)!);
  const regions = ids.map((id) => ({
    label: cells.regionNames.get(id) || `Region ${id}`,
    cells: 0,
  }));
  for (const index of indices.subarray(0, plainCount)) regions[index].cells++;
  for (const { tags } of solidsOf(cells)) for (const id of tags) regions[indexOf.get(id)!].cells++;
  return { regions, indices };
}

function measureSizes(
  cells: Cells,
  { meanEdges }: Pieces,
): { sizes: Uint8Array; sizeRange: [number, number] } {
  const means = new Float64Array(cells.regions.length).map((_, cell) => meanEdgeOf(cells, cell));
  means.set(meanEdges, means.length - meanEdges.length);
  const most = means.reduce((a, b) => Math.max(a, b));
  const least = means.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), most);
  const span = Math.log(most / least) || 1;
  const sizes = new Uint8Array(means.length).map((_, cell) =>
    Math.round((255 * Math.log(Math.max(means[cell], least) / least)) / span),
  );
  return { sizes, sizeRange: [least, most] };
}

function meanEdgeOf({ vertices, corners, cornersPerCell: count }: Cells, cell: number): number {
  let sum = 0;
  for (let i = count * cell; i < count * (cell + 1); i++) {
    for (let j = count * cell; j < i; j++)
      sum += Math.sqrt(distanceSquaredAt(vertices, 3 * corners[i], 3 * corners[j]));
  }
  return sum / ((count * (count - 1)) / 2);
}
