import { IntList } from '../../base/arrays.js';
import type { InputFile } from '../files/input-file.js';
import { Cells } from '../elements/cells.js';
import { BlockValues } from '../elements/values.js';

/** The number of nodes of a cell at the orders 1, 2 and 3. */
const TET = [4, 10, 20];
const TRIANGLE = [3, 6, 10];
const QUAD = [4, 9, 16];
const PRISM = [6];
const PYRAMID = [5];
const SECTIONS = new Map([
  ['tetrahedra', { orders: TET, nodeCount: 4 }],
  ['tetrahedrap2', { orders: TET, nodeCount: 10 }],
  ['tetrahedrap3', { orders: TET, nodeCount: 20 }],
  ['prisms', { orders: PRISM, nodeCount: 6 }],
  ['pyramids', { orders: PYRAMID, nodeCount: 5 }],
  ['triangles', { orders: TRIANGLE, nodeCount: 3 }],
  ['trianglesp2', { orders: TRIANGLE, nodeCount: 6 }],
  ['trianglesp3', { orders: TRIANGLE, nodeCount: 10 }],
  ['quadrilaterals', { orders: QUAD, nodeCount: 4 }],
  ['quadrilateralsq2', { orders: QUAD, nodeCount: 9 }],
]);
const OTHER_SOLIDS = /^(hexa|prisms|pyramids|pentahedra)[a-z]*\d?$/;
const KEYWORD = /^[a-z]\w*$/;

/** The text format of Medit and libMeshb. */
export function readMedit(file: InputFile): Cells {
  const values = new BlockValues(file);
  const { text } = values;
  const cells = new Cells();
  text.nextLine();
  if (!text.keyword('meshversionformatted')) {
    throw text.error('"MeshVersionFormatted"', 'export the mesh in the text format of Medit');
  }
  values.count('the version');
  while (text.nextLine()) {
    const keyword = text.word();
    const section = SECTIONS.get(keyword);
    if (keyword === 'end') break;
    if (!KEYWORD.test(keyword)) throw text.error('a keyword', 'correct the count above it');
    if (keyword === 'dimension') {
      if (values.count('the dimension') !== 3) throw text.error('the dimension 3');
    } else if (keyword === 'vertices') {
      readVertices(values, cells);
    } else if (section) {
      readCells(values, cells, section.orders, section.nodeCount);
    } else {
      if (OTHER_SOLIDS.test(keyword))
        cells.addOtherCells(keyword, values.count('the number of cells'));
      else if (!isEmptySection(values)) cells.omissions.add('sections', keyword);
      skipSection(values);
    }
  }
  return cells;
}

function readVertices(values: BlockValues, cells: Cells): void {
  for (let left = values.count('the number of vertices'); left > 0; left--) {
    for (let axis = 0; axis < 3; axis++) cells.coordinates.push(values.coordinate());
    if (values.label() !== 0) cells.omissions.add('the references of vertices');
  }
}

function readCells(values: BlockValues, cells: Cells, orders: number[], stated: number): void {
  const count = values.count('the number of cells');
  if (count === 0) return;
  // Older versions of Gmsh list cells of a higher order under the keyword of the first.
  values.text.nextLine();
  const onLine = values.text.tokensLeftOnLine() - 1;
  const nodeCount = onLine > stated && orders.includes(onLine) ? onLine : stated;
  const expected = `a vertex from 1 to ${cells.vertexCount}`;
  const nodes = new IntList();
  for (let cell = 0; cell < count; cell++) {
    for (nodes.length = 0; nodes.length < nodeCount;) {
      const vertex = values.count(expected);
      if (vertex < 1 || vertex > cells.vertexCount) throw values.error(expected);
      nodes.push(vertex - 1);
    }
    if (orders === TET) cells.addTet(nodes, values.label());
    else if (orders === PRISM) cells.addSolid('prism', nodes.copy(), values.label());
    else if (orders === PYRAMID) cells.addSolid('pyramid', nodes.copy(), values.label());
    else cells.addFace(nodes.data, orders[0], values.label());
  }
}

function isEmptySection({ text }: BlockValues): boolean {
  return text.nextLine() && text.keyword('0');
}

function skipSection({ text }: BlockValues): void {
  while (text.nextLine()) {
    const start = text.position;
    if (KEYWORD.test(text.word())) return text.returnTo(start);
  }
}
