import { FloatList, IntList } from '../../base/arrays.js';
import { FaceMap } from '../../base/face-map.js';
import { neighbouringTets } from '../../triangulation/neighbours.js';
import {
  fileBeside,
  inputExtensionOf,
  type InputFile,
  readInputFile,
  unreadable,
} from '../files/input-file.js';
import { nextRecord, readNodes } from './read-poly.js';
import { A_LABEL, Cells, isLabel } from '../elements/cells.js';
import { Tokenizer } from '../text/tokenizer.js';

/** TetGen lists the nodes on the edges 23, 03, 01, 12, 13 and 02. */
const EDGE_SLOTS = [6, 7, 9, 5, 8, 4];

/** TetGen's .node, .ele and .face files, given any one of them. */
export async function readTetgen(given: InputFile): Promise<Cells> {
  const nodeText = await openPart(given, '.node');
  const tetText = await openPart(given, '.ele');
  const faceText = await openPart(given, '.face');
  if (!nodeText || !(tetText || faceText)) {
    const problem = `there is no ${nodeText ? '.ele' : '.node'} file of the same name`;
    throw unreadable(given.path, problem, 'put that file beside it');
  }
  const { vertices, base, hasExtras } = readNodes(nodeText);
  expectEnd(nodeText);
  const cells = new Cells();
  for (const coordinate of vertices) cells.coordinates.push(coordinate);
  if (hasExtras) cells.omissions.add('the attributes and markers of nodes');
  if (fileBeside(given.path, '.edge')) cells.omissions.add('the edges of the .edge file');
  if (tetText) readTets(tetText, cells, base);
  if (faceText) readFaces(faceText, cells, base);
  return cells;
}

async function openPart(given: InputFile, extension: string): Promise<Tokenizer | undefined> {
  if (inputExtensionOf(given.path) === extension) return new Tokenizer(given);
  const path = fileBeside(given.path, extension);
  return path === undefined ? undefined : new Tokenizer(await readInputFile(path));
}

function readTets(text: Tokenizer, cells: Cells, base: number): void {
  text.nextLine();
  const count = text.count('the number of tets');
  const nodeCount = text.atLineEnd() ? 4 : text.count('4 or 10 nodes for each tet');
  if (nodeCount !== 4 && nodeCount !== 10) throw text.error('4 or 10 nodes for each tet');
  const attributeCount = text.atLineEnd() ? 0 : text.count('the number of attributes');
  if (attributeCount > 1) cells.omissions.add('all attributes of tets but the first');
  const attributes = new FloatList();
  const nodes = new IntList();
  for (let tet = 0; tet < count; tet++) {
    readRecord(text, nodeCount, base, cells.vertexCount, nodes);
    cells.addTet(nodes, 0, EDGE_SLOTS);
    if (attributeCount > 0) attributes.push(text.coordinate());
  }
  expectEnd(text);
  cells.regions.data.set(regionsOf(attributes.view()));
}

/** Attributes are real numbers. Unless all are whole, they are numbered by rank. */
function regionsOf(attributes: Float64Array): ArrayLike<number> {
  if (attributes.every(isLabel)) return attributes;
  const order = Int32Array.from(attributes.keys()).sort((a, b) => attributes[a] - attributes[b]);
  const regions = new Int32Array(attributes.length);
  let rank = 0;
  order.forEach((tet, i) => {
    if (i === 0 || attributes[tet] !== attributes[order[i - 1]]) rank++;
    regions[tet] = rank;
  });
  return regions;
}

function readFaces(text: Tokenizer, cells: Cells, base: number): void {
  text.nextLine();
  const count = text.count('the number of faces');
  const hasMarker = !text.atLineEnd() && text.count('0 or 1 for boundary markers') > 0;
  const inner = innerFacesIfAllListed(cells, count);
  const nodes = new IntList();
  for (let face = 0; face < count; face++) {
    readRecord(text, 3, base, cells.vertexCount, nodes);
    // Three edge nodes may come before the marker, and two neighbouring tets after it.
    if (text.tokensLeftOnLine() > 3) for (let i = 0; i < 3; i++) text.skipToken();
    const marker = hasMarker ? text.integer('a boundary marker') : 0;
    if (!isLabel(marker)) throw text.error(A_LABEL);
    const [a, b, c] = nodes.data;
    if (marker === 0 && inner && inner.get(a, b, c) >= 0)
      cells.omissions.add('unmarked inner faces');
    else cells.addFace(nodes.data, 3, marker);
  }
  expectEnd(text);
}

/** With -f, TetGen lists every face. An unmarked one between two tets is then no wall. */
function innerFacesIfAllListed({ tets, vertexCount }: Cells, listed: number): FaceMap | undefined {
  if (tets.length === 0 || 2 * listed <= tets.length) return undefined;
  const neighbours = neighbouringTets(tets.view(), vertexCount);
  const boundary = neighbours.reduce((sum, neighbour) => sum + +(neighbour < 0), 0);
  if (2 * listed !== tets.length + boundary) return undefined;
  const inner = new FaceMap(tets.length);
  neighbours.forEach((neighbour, face) => neighbour >= 0 && inner.setAt(tets.data, face, face));
  return inner;
}

function readRecord(
  text: Tokenizer,
  nodeCount: number,
  base: number,
  vertexCount: number,
  nodes: IntList,
): void {
  nextRecord(text);
  text.count('the number of a tet or face');
  for (nodes.length = 0; nodes.length < nodeCount;) {
    const vertex = text.count('the number of a node') - base;
    if (vertex < 0 || vertex >= vertexCount) {
      throw text.error(`a node from ${base} to ${base + vertexCount - 1}`);
    }
    nodes.push(vertex);
  }
}

function expectEnd(text: Tokenizer): void {
  if (nextRecord(text)) throw text.error('the end of the file', 'correct the count in its header');
}
