import type { Cells } from '../elements/cells.js';
import { damaged, type InputFile, unreadable } from '../files/input-file.js';
import { plainText } from '../text/text-encoding.js';
import { cellsOfGrid, type DataArray, type VtuGrid } from './cells.js';
import { isNumeric, VtuArrays } from './vtu-arrays.js';
import { childrenNamed, parseXml, type XmlElement } from '../xml.js';

export function readVtu(file: InputFile): Cells {
  const grid = parseVtu(file);
  return cellsOfGrid(file.path, grid, { point: grid.pointData.keys(), cell: grid.cellData.keys() });
}

export function parseVtu({ path, bytes }: InputFile): VtuGrid {
  const root = parseXml({ path, bytes: plainText(bytes) }, 'AppendedData');
  const [grid] = childrenNamed(root, 'UnstructuredGrid');
  if (root.name !== 'VTKFile' || !grid) {
    throw unreadable(path, 'it is not a VTK unstructured grid', 'export the mesh as .vtu');
  }
  const arrays = new VtuArrays(path, root);
  const pieces = childrenNamed(grid, 'Piece')
    .filter((piece) => countOf(path, piece, 'NumberOfPoints') > 0)
    .map((piece) => readPiece(path, piece, arrays));
  if (pieces.length === 0) throw unreadable(path, 'it holds no points', 'export the mesh again');
  return pieces.length === 1 ? pieces[0] : joinPieces(pieces);
}

function countOf(path: string, element: XmlElement, name: string, otherwise?: string): number {
  const text = element.attributes.get(name) ?? otherwise ?? '';
  if (/^\s*\d+\s*$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  throw damaged(
    path,
    `<${element.name}>`,
    `a count below 2³¹ as ${name}`,
    `"${text.slice(0, 32)}"`,
  );
}

function readPiece(path: string, piece: XmlElement, arrays: VtuArrays): VtuGrid {
  const pointCount = countOf(path, piece, 'NumberOfPoints');
  const cellCount = countOf(path, piece, 'NumberOfCells', '0');
  const arraysIn = (section: string): XmlElement[] =>
    childrenNamed(childrenNamed(piece, section)[0], 'DataArray');

  function readChecked(section: string, name: string, count: number, limit?: number): Float64Array {
    if (count === 0) return new Float64Array();
    const array = arraysIn(section).find(
      ({ attributes }) => section === 'Points' || attributes.get('Name') === name,
    );
    if (!array) throw damaged(path, `<${section}>`, `the array "${name}"`, 'none');
    const values = arrays.read(array, count);
    const isValid = (value: number): boolean =>
      limit === undefined
        ? Number.isFinite(value)
        : Number.isInteger(value) && value >= 0 && value < limit;
    const odd = values.findIndex((value) => !isValid(value));
    if (odd < 0) return values;
    const expected =
      limit === undefined ? 'finite coordinates' : `whole numbers from 0 to ${limit - 1}`;
    throw arrays.fault(array, expected, `${values[odd]} at index ${odd}`);
  }

  function readData(section: string, count: number): Map<string, DataArray> {
    const data = new Map<string, DataArray>();
    for (const array of arraysIn(section).filter(isNumeric)) {
      const components = countOf(path, array, 'NumberOfComponents', '1');
      const values = arrays.read(array, components * count);
      data.set(array.attributes.get('Name') ?? '', { components, values });
    }
    return data;
  }

  const ends = readChecked('Cells', 'offsets', cellCount, 2 ** 31);
  const starts = new Int32Array(cellCount + 1);
  starts.set(ends, 1);
  const falling = ends.findIndex((end, cell) => end < starts[cell]);
  if (falling >= 0) throw damaged(path, `cell ${falling}`, 'a rising offset', `${ends[falling]}`);
  return {
    points: readChecked('Points', 'Points', 3 * pointCount),
    starts,
    corners: new Int32Array(readChecked('Cells', 'connectivity', starts[cellCount], pointCount)),
    types: new Uint8Array(readChecked('Cells', 'types', cellCount, 256)),
    pointData: readData('PointData', pointCount),
    cellData: readData('CellData', cellCount),
  };
}

function joinPieces(pieces: VtuGrid[]): VtuGrid {
  const ends: Int32Array[] = [Int32Array.of(0)];
  const corners: Int32Array[] = [];
  let [pointCount, cornerCount] = [0, 0];
  for (const piece of pieces) {
    ends.push(piece.starts.subarray(1).map((end) => end + cornerCount));
    corners.push(piece.corners.map((point) => point + pointCount));
    pointCount += piece.points.length / 3;
    cornerCount += piece.corners.length;
  }
  return {
    points: joined(
      Float64Array,
      pieces.map(({ points }) => points),
    ),
    starts: joined(Int32Array, ends),
    corners: joined(Int32Array, corners),
    types: joined(
      Uint8Array,
      pieces.map(({ types }) => types),
    ),
    pointData: joinData(pieces.map(({ pointData }) => pointData)),
    cellData: joinData(pieces.map(({ cellData }) => cellData)),
  };
}

function joinData(pieces: Map<string, DataArray>[]): Map<string, DataArray> {
  const data = new Map<string, DataArray>();
  for (const [name, { components }] of pieces[0]) {
    if (pieces.some((piece) => piece.get(name)?.components !== components)) continue;
    const values = joined(
      Float64Array,
      pieces.map((piece) => piece.get(name)!.values),
    );
    data.set(name, { components, values });
  }
  return data;
}

function joined<T extends Float64Array | Int32Array | Uint8Array>(
  type: new (length: number) => T,
  parts: ArrayLike<number>[],
): T {
  const whole = new type(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
