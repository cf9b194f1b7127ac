import type { PolygonSoup } from '../../surface/surface.js';
import type { Scalar } from '../binary/scalars.js';
import type { InputFile } from '../files/input-file.js';
import { type PlyElement, readPlyHeader, Role } from './header.js';
import { BinaryRecords, type PlyValues, TextRecords } from './values.js';
import { SoupBuilder } from '../elements/soup-builder.js';
import { Tokenizer } from '../text/tokenizer.js';

const LF = 0x0a;
const CR = 0x0d;

export function readPly(file: InputFile): PolygonSoup {
  const text = new Tokenizer(file);
  const { format, elements, vertexCount } = readPlyHeader(text);
  text.skipLine();
  const values =
    format === 'ascii'
      ? new TextRecords(text)
      : new BinaryRecords(file, bodyStart(file.bytes, text), format === 'binary_little_endian');
  const soup = new SoupBuilder();
  for (const element of elements) {
    if (element.properties.length > 0) readRecords(values, element, vertexCount, soup);
  }
  values.expectEnd();
  return soup.finish();
}

function bodyStart(bytes: Buffer, text: Tokenizer): number {
  // The tokenizer counts from behind a byte-order mark.
  const lineEnd = text.position + (bytes[0] === 0xef ? 3 : 0);
  // After a header with bare CRs, an LF is the first byte of data.
  const headerHasLf = bytes.subarray(0, lineEnd).includes(LF);
  const isCrLf = headerHasLf && bytes[lineEnd] === CR && bytes[lineEnd + 1] === LF;
  return lineEnd + (isCrLf ? 2 : 1);
}

function readRecords(
  values: PlyValues,
  element: PlyElement,
  vertexCount: number,
  soup: SoupBuilder,
): void {
  const isVertex = element.name === 'vertex';
  const anIndex = `a vertex index from 0 to ${vertexCount - 1}`;
  const point = new Float64Array(3);
  for (let record = 0; record < element.count; record++) {
    values.startRecord();
    for (const { role, type, lengthType } of element.properties) {
      const length = lengthType === undefined ? 1 : values.count(lengthType, "a list's length");
      if (role === Role.Ignored) {
        values.skip(type, length);
      } else if (role === Role.Corners) {
        for (let corner = 0; corner < length; corner++) {
          const index = values.count(type, anIndex);
          if (index >= vertexCount) throw values.error(anIndex);
          soup.corners.push(index);
        }
        soup.endFace();
      } else if (role === Role.Strips) {
        readStrips(values, type, length, vertexCount, soup);
      } else {
        point[role] = values.coordinate(type);
      }
    }
    values.endRecord();
    if (isVertex) soup.coordinates.push3(point[0], point[1], point[2]);
  }
}

/** An index of -1 starts a new strip. Every second triangle of one runs backwards. */
function readStrips(
  values: PlyValues,
  type: Scalar,
  length: number,
  vertexCount: number,
  soup: SoupBuilder,
): void {
  for (let i = 0, run = 0, a = 0, b = 0; i < length; i++) {
    const c = values.coordinate(type);
    if (!Number.isInteger(c) || c < -1 || c >= vertexCount) {
      throw values.error(`a vertex index from -1 to ${vertexCount - 1}`);
    }
    run = c < 0 ? 0 : run + 1;
    // Strips are joined by triangles that repeat a vertex.
    if (run >= 3 && a !== b && b !== c && a !== c) {
      soup.corners.push3(run % 2 === 1 ? a : b, run % 2 === 1 ? b : a, c);
      soup.endFace();
    }
    a = b;
    b = c;
  }
}
