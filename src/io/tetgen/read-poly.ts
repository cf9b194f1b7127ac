import { FloatList, IntList } from '../../base/arrays.js';
import type { Point } from '../../geometry/box.js';
import type { CellSeeds, PolygonSoup } from '../../surface/surface.js';
import {
  fileBeside,
  stemOf,
  readInputFile,
  unreadable,
  type InputFile,
} from '../files/input-file.js';
import { triangulateFacet } from './poly-facet.js';
import { SoupBuilder } from '../elements/soup-builder.js';
import { Tokenizer } from '../text/tokenizer.js';

interface Nodes {
  vertices: Float64Array;
  /** The number of the first: 0 or 1. */
  base: number;
  /** Whether attributes or markers follow the coordinates. */
  hasExtras: boolean;
}

interface Facet {
  polygons: number[][];
  holes: Point[];
  marker: number;
}

type FacetReader = (text: Tokenizer, nodes: Nodes, hasMarker: boolean) => Facet;

/** TetGen's piecewise linear complex, as its manual describes it. */
export function readPoly(file: InputFile): Promise<PolygonSoup> {
  return readComplex(file, readPolyFacet);
}

/** The same with one polygon to each facet. */
export function readSmesh(file: InputFile): Promise<PolygonSoup> {
  return readComplex(file, (text, nodes, hasMarker) => {
    const polygons = [readPolygon(text, nodes)];
    return { polygons, holes: [], marker: readMarker(text, hasMarker) };
  });
}

async function readComplex(file: InputFile, readFacet: FacetReader): Promise<PolygonSoup> {
  const text = new Tokenizer(file);
  let nodes = readNodes(text);
  if (nodes.vertices.length === 0) nodes = await readNodeFile(file.path);

  text.nextLine();
  const count = text.count('the number of facets');
  const hasMarkers = !text.atLineEnd() && text.count('0 or 1 for boundary markers') > 0;
  const soup = new SoupBuilder();
  const facetOf = new IntList();
  for (let index = 0; index < count; index++) {
    nextRecord(text);
    const facet = readFacet(text, nodes, hasMarkers);
    soup.setMarker(facet.marker);
    for (const face of facesOf(facet, nodes, file.path, index)) {
      for (const corner of face) soup.corners.push(corner);
      soup.endFace();
      facetOf.push(index);
    }
  }
  return {
    ...soup.finishWithMarkers(nodes.vertices),
    facetOf: facetOf.copy(),
    seeds: readSeeds(text),
  };
}

async function readNodeFile(complexPath: string): Promise<Nodes> {
  const path = fileBeside(complexPath, '.node');
  if (!path) {
    const plain = `${stemOf(complexPath)}.node`;
    throw unreadable(
      complexPath,
      `it lists no nodes, and there is no ${plain}`,
      'put that file beside it',
    );
  }
  const nodes = readNodes(new Tokenizer(await readInputFile(path)));
  if (nodes.vertices.length === 0) throw unreadable(path, 'it lists no nodes', 'export it again');
  return nodes;
}

export function readNodes(text: Tokenizer): Nodes {
  text.nextLine();
  const count = text.count('the number of nodes');
  if (count > 0 && !text.atLineEnd() && text.count('the dimension') !== 3) {
    throw text.error('the dimension 3', 'give a three-dimensional complex');
  }
  const coordinates = new FloatList();
  let base = 0;
  let hasExtras = false;
  for (let node = 0; node < count; node++) {
    nextRecord(text);
    const number = text.count('the number of a node');
    if (node === 0) base = Math.min(number, 1);
    if (number !== base + node) {
      throw text.error(`node ${base + node}`, 'number the nodes in order, from 0 or 1');
    }
    coordinates.push3(...readPoint(text));
    hasExtras ||= !text.atLineEnd();
  }
  text.skipLine();
  return { vertices: coordinates.copy(), base, hasExtras };
}

function readPolyFacet(text: Tokenizer, nodes: Nodes, hasMarker: boolean): Facet {
  const polygonCount = text.count('the number of polygons of a facet');
  const holeCount = text.atLineEnd() ? 0 : text.count('the number of holes of a facet');
  const marker = readMarker(text, hasMarker);
  const polygons = readRecords(text, polygonCount, () => readPolygon(text, nodes));
  const holes = readRecords(text, holeCount, () => readNumberedPoint(text));
  return { polygons, holes, marker };
}

function readMarker(text: Tokenizer, hasMarker: boolean): number {
  if (!hasMarker || text.atLineEnd()) return 0;
  const marker = text.integer('a boundary marker');
  if (Math.abs(marker) > 2 ** 30) throw text.error('a boundary marker of at most 2^30');
  return marker;
}

/** A long polygon may go on over several lines. */
function readPolygon(text: Tokenizer, { vertices, base }: Nodes): number[] {
  const last = base + vertices.length / 3 - 1;
  const expected = `a node from ${base} to ${last}`;
  const corners: number[] = [];
  for (let left = text.count('the number of corners of a polygon'); left > 0; left--) {
    text.nextLine();
    const node = text.count(expected);
    if (node < base || node > last) throw text.error(expected);
    corners.push(node - base);
  }
  return corners;
}

function facesOf(
  { polygons, holes }: Facet,
  nodes: Nodes,
  path: string,
  index: number,
): number[][] {
  if (polygons.length === 1 && holes.length === 0 && polygons[0].length >= 3) return polygons;
  const triangles = triangulateFacet(nodes.vertices, polygons, holes);
  if (triangles) return triangles;
  const problem = `the polygons of facet ${index}, counting from 0, cross each other`;
  throw unreadable(path, problem, 'add a node where they meet');
}

/** The file may end before either list. */
function readSeeds(text: Tokenizer): CellSeeds {
  const countOf = (what: string): number =>
    nextRecord(text) ? text.count(`the number of ${what}`) : 0;
  const holes = readRecords(text, countOf('holes'), () => readNumberedPoint(text));
  const regions = readRecords(text, countOf('regions'), () => ({
    point: readNumberedPoint(text),
    attribute: text.coordinate(),
    volume: text.atLineEnd() ? 0 : text.coordinate(),
  }));
  return { holes, regions };
}

function readRecords<T>(text: Tokenizer, count: number, read: () => T): T[] {
  const records: T[] = [];
  while (records.length < count) {
    nextRecord(text);
    records.push(read());
  }
  return records;
}

/** Passes over what is left of this line. False at the end of the file. */
export function nextRecord(text: Tokenizer): boolean {
  text.skipLine();
  return text.nextLine();
}

function readNumberedPoint(text: Tokenizer): Point {
  text.integer('the number of a point');
  return readPoint(text);
}

function readPoint(text: Tokenizer): Point {
  return [text.coordinate(), text.coordinate(), text.coordinate()];
}
