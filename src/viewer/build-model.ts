import { basename } from 'node:path';
import { centreOf, diagonalOf, emptyBox, include } from '../geometry/box.js';
import { gradeCells } from './grade-cells.js';
import type { Model, Region } from './model.js';
import { type Cells, readCells } from './read-cells.js';

/** Reads a mesh or a surface, and measures it while its coordinates are still doubles. */
export async function buildModel(path: string): Promise<Model> {
  const cells = await readCells(path);
  const { cornersPerCell, corners, otherCells } = cells;
  const { grades, invalid, ...angles } = gradeCells(cells);
  const { regions, indices } = listRegions(cells);
  const warnings: string[] = [];
  if (invalid > 0) warnings.push(`Flat or inverted cells: ${invalid}.`);
  if (otherCells > 0) warnings.push(`Cells that are not tets, and not shown: ${otherCells}.`);
  return {
    summary: { title: basename(path), cornersPerCell, regions, ...angles, warnings },
    arrays: { positions: normalisedPositions(cells), corners, regions: indices, grades },
  };
}

/** Single precision would collapse a small part that lies far from the origin. */
function normalisedPositions({ vertices, corners }: Cells): Float32Array {
  const box = emptyBox();
  for (let corner = 0; corner < corners.length; corner++) {
    const at = 3 * corners[corner];
    include(box, vertices[at], vertices[at + 1], vertices[at + 2]);
  }
  const centre = centreOf(box);
  const radius = diagonalOf(box) / 2 || 1;
  return new Float32Array(vertices.length).map((_, i) => (vertices[i] - centre[i % 3]) / radius);
}

function listRegions(cells: Cells): { regions: Region[]; indices: Int32Array } {
  const labels = [...new Set(cells.labels)].sort((a, b) => a - b);
  const indexOf = new Map(labels.map((label, index) => [label, index]));
  const indices = cells.labels.map((label) => indexOf.get(label)!);
  const noun = cells.cornersPerCell === 4 ? 'Region' : 'Marker';
  const regions = labels.map((label) => ({
    label: cells.names.get(label) || `${noun} ${label}`,
    cells: 0,
  }));
  for (const index of indices) regions[index].cells++;
  return { regions, indices };
}
