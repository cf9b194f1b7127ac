import { IntList } from '../base/arrays.js';
import { Constraint, type ConstrainedMesh } from '../triangulation/constrained-mesh.js';
import { failureAt } from './failure.js';

/** The connected sets of tets between the constrained faces, which include those of the core. */
interface Cells {
  count: number;
  /** The cell of each tet. Cell 0 is the outside. */
  cellOf: Int32Array;
  /** For each such face, in the order that a flood from outside meets them: its cells and tag. */
  borders: Int32Array;
}

export function findCells(mesh: ConstrainedMesh): Cells {
  const cellOf = new Int32Array(mesh.tetCount).fill(-1);
  const stack = new IntList(1024);
  const constrainedFaces = new IntList(1024);
  let count = 0;
  flood(mesh, mesh.vertexTet[0], count++, cellOf, stack, constrainedFaces);
  const borders = new IntList(1024);
  for (let i = 0; i < constrainedFaces.length; i++) {
    const face = constrainedFaces.data[i];
    const behind = mesh.neighbours[face] >> 2;
    if (cellOf[behind] < 0) flood(mesh, behind, count++, cellOf, stack, constrainedFaces);
    borders.push3(cellOf[face >> 2], cellOf[behind], mesh.constraints[face]);
  }
  return { count, cellOf, borders: borders.view() };
}

function flood(
  { neighbours, constraints }: ConstrainedMesh,
  seed: number,
  cell: number,
  cellOf: Int32Array,
  stack: IntList,
  constrainedFaces: IntList,
): void {
  cellOf[seed] = cell;
  stack.push(seed);
  while (stack.length > 0) {
    const tet = stack.pop();
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      const next = neighbours[face] >> 2;
      if (constraints[face] !== Constraint.None) {
        constrainedFaces.push(face);
      } else if (next >= 0 && cellOf[next] < 0) {
        cellOf[next] = cell;
        stack.push(next);
      }
    }
  }
}

/**
 * Every constrained face changes the region by its facet's mask, whichever way its triangle faces.
 * Without masks, it leads from the solid to the void or back.
 */
export function regionsByParity(
  mesh: ConstrainedMesh,
  { count, borders }: Cells,
  regionMasks?: Uint16Array,
): Int32Array {
  const regions = new Int32Array(count).fill(-1);
  regions[0] = 0;
  for (let at = 0; at < borders.length; at += 3) {
    const tag = borders[at + 2];
    const region =
      regions[borders[at]] ^ (tag === Constraint.Frozen ? 0 : (regionMasks?.[tag] ?? 1));
    if (regions[borders[at + 1]] < 0) regions[borders[at + 1]] = region;
    if (regions[borders[at + 1]] !== region)
      throw failureAt(mesh, mesh.vertexCount - 1, 'it is not closed');
  }
  return regions;
}

/** Gives each tet its cell's region. */
export function labelTets(mesh: ConstrainedMesh, { cellOf }: Cells, regions: Int32Array): void {
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (cellOf[tet] >= 0) mesh.regions[tet] = regions[cellOf[tet]];
  }
}
