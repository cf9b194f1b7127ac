import { IntList } from '../../base/arrays.js';
import { orientation } from '../../geometry/point-set.js';
import { damaged } from '../files/input-file.js';
import { Cells, isLabel } from '../elements/cells.js';
import { VTK_TYPES, VTK_WEDGE } from '../elements/layer-lists.js';

export const VTK_STRIP = 6;
export const VTK_POLYGON = 7;
const VTK_PIXEL = 8;
const VTK_LAGRANGE_TET = 71;
/** The number of nodes of each type of tet, and of corners of each type of face. */
const TET_NODES = new Map([
  [10, 4],
  [24, 10],
  [VTK_LAGRANGE_TET, 4],
]);
const FACE_CORNERS = new Map([
  ...[5, 22, 34, 69, VTK_STRIP, VTK_POLYGON].map((type) => [type, 3] as const),
  ...[9, 23, 28, 70, VTK_PIXEL].map((type) => [type, 4] as const),
]);
const POINTS_AND_LINES = new Set([0, 1, 2, 3, 4, 21, 35, 68, 75]);

/** The cell arrays in which programs keep labels, in lower case and in order of preference. */
const SHARED_ARRAYS = [
  ...['gmsh:physical', 'cellentityids', 'medit:ref', 'tetgen:ref', 'cell_scalars', 'cell_tags'],
  ...['geometryids', 'attribute', 'physicalids', 'physical', 'phys_id', 'elemtag', 'tags', 'tag'],
  ...['materialids', 'materialid', 'material_id', 'material', 'mat_id', 'subdomains', 'meshdomain'],
  ...['regionid', 'blockid', 'objectid', 'label', 'labels'],
  ...['materials', 'matid', 'subdomain', 'subdomain_id', 'domain', 'region_id', 'block_id'],
  ...['elementblockids', 'part_id', 'partid', 'gmsh:geometrical'],
];
const REGION_ARRAYS = ['region', 'regions', ...SHARED_ARRAYS];
const MARKER_ARRAYS = ['marker', 'markers', 'boundary', 'modelfaceid', ...REGION_ARRAYS];

export interface DataArray {
  components: number;
  values: Float64Array;
}

/** An unstructured grid. Pieces follow each other, and share no points. */
export interface VtuGrid {
  /** x, y, z of each point. */
  points: Float64Array;
  /** Cell c has the points from `corners[starts[c]]` up to `corners[starts[c + 1]]`. */
  starts: Int32Array;
  corners: Int32Array;
  /** VTK's number for each cell's type: 10 is a tet. */
  types: Uint8Array;
  /** The numeric arrays that every piece has. */
  pointData: Map<string, DataArray>;
  cellData: Map<string, DataArray>;
}

type VtkGrid = Omit<VtuGrid, 'pointData'>;

/** Of every array in the file, whether it was read or not. */
type ArrayNames = Record<'point' | 'cell', Iterable<string>>;

export function holdsLabels(arrayName: string): boolean {
  return MARKER_ARRAYS.includes(arrayName.toLowerCase());
}

/** Programs differ on which way a wedge's first triangle faces, so most of a file's wedges decide. */
function wedgeOrderOf({ points, starts, corners, types }: VtkGrid): number[] {
  let votes = 0;
  types.forEach((type, cell) => {
    if (type !== VTK_TYPES.prism || starts[cell + 1] - starts[cell] !== 6) return;
    const [a, b, c, d] = [0, 1, 2, 3].map((i) => 3 * corners[starts[cell] + i]);
    votes += orientation(points, a, b, c, d);
  });
  return votes > 0 ? [...VTK_WEDGE.keys()] : VTK_WEDGE;
}

/** Sorts the cells of a VTK or VTU file into tets and faces. */
export function cellsOfGrid(path: string, grid: VtkGrid, names: ArrayNames): Cells {
  const { points, starts, corners, types } = grid;
  const regions = labelsOf(grid, REGION_ARRAYS, TET_NODES);
  const markers = labelsOf(grid, MARKER_ARRAYS, FACE_CORNERS);
  const cells = new Cells();
  const used = [regions?.name, markers?.name];
  for (const name of names.point) cells.omissions.add('point arrays', name);
  for (const name of names.cell) if (!used.includes(name)) cells.omissions.add('cell arrays', name);
  for (const coordinate of points) cells.coordinates.push(coordinate);
  const wedgeOrder = wedgeOrderOf(grid);
  const nodes = new IntList();
  types.forEach((type, cell) => {
    nodes.length = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) nodes.push(corners[at]);
    const least = TET_NODES.get(type) ?? FACE_CORNERS.get(type) ?? 0;
    const isTet = TET_NODES.has(type);
    if (isTet && type !== VTK_LAGRANGE_TET ? nodes.length !== least : nodes.length < least) {
      throw damaged(path, `cell ${cell}`, `${least} points for type ${type}`, `${nodes.length}`);
    }
    const region = regions?.values[cell] ?? 0;
    if (isTet) cells.addTet(nodes, region);
    else if (type === VTK_TYPES.prism && nodes.length === 6)
      cells.addSolid(
        'prism',
        Int32Array.from(wedgeOrder, (place) => nodes.data[place]),
        region,
      );
    else if (type === VTK_TYPES.pyramid && nodes.length === 5)
      cells.addSolid('pyramid', nodes.copy(), region);
    else if (least > 0) addFace(cells, type, nodes, markers?.values[cell] ?? 0);
    else if (!POINTS_AND_LINES.has(type)) cells.addOtherCells(`type ${type}`);
    else if (type > 0) cells.omissions.add('cells that are points or lines');
  });
  return cells;
}

function addFace(cells: Cells, type: number, nodes: IntList, marker: number): void {
  const { data, length } = nodes;
  if (type === VTK_STRIP) cells.addStrip(nodes, marker);
  else if (type === VTK_PIXEL) cells.addFace([data[0], data[1], data[3], data[2]], 4, marker);
  else cells.addFace(data, type === VTK_POLYGON ? length : FACE_CORNERS.get(type)!, marker);
}

/** The first array of whole numbers that says something about these cells. 0 and -1 say nothing. */
function labelsOf(
  { types, cellData }: VtkGrid,
  names: string[],
  wanted: Map<number, number>,
): { name: string; values: Float64Array } | undefined {
  const arrays = new Map(
    [...cellData].map(([name, array]) => [name.toLowerCase(), { name, ...array }]),
  );
  for (const name of names) {
    const array = arrays.get(name);
    if (array?.components !== 1) continue;
    const labels = array.values.filter((_, cell) => wanted.has(types[cell]));
    if (labels.every(isLabel) && labels.some((label) => label > 0 || label < -1)) {
      return array;
    }
  }
  return undefined;
}
