import type { MeshSource } from '../../triangulation/mesh-source.js';

/** For each node of an element as a format lists it, its place in a `MeshSource`. */
interface NodeOrder {
  tet: readonly number[];
  triangle: readonly number[];
}

const LINEAR: NodeOrder = { tet: [0, 1, 2, 3], triangle: [0, 1, 2] };
/** Also that of Abaqus and Medit. */
const VTK_ORDER: NodeOrder = { tet: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9], triangle: [0, 1, 2, 3, 4, 5] };
export const GMSH_ORDER: NodeOrder = { ...VTK_ORDER, tet: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8] };
export const TETGEN_ORDER: NodeOrder = { ...VTK_ORDER, tet: [0, 1, 2, 3, 9, 7, 4, 5, 8, 6] };

export function nodeOrderOf(mesh: MeshSource, quadratic = VTK_ORDER): NodeOrder {
  return mesh.order === 2 ? quadratic : LINEAR;
}

export function vtkCellTypeOf(mesh: MeshSource): number {
  return mesh.order === 2 ? 24 : 10;
}
