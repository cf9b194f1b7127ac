import { Scalar, scalarNamed } from '../binary/scalars.js';
import { COPY_AGAIN } from '../files/input-file.js';
import type { Tokenizer } from '../text/tokenizer.js';

const C_TYPES = new Map([
  ['char', Scalar.Int8],
  ['uchar', Scalar.Uint8],
  ['short', Scalar.Int16],
  ['ushort', Scalar.Uint16],
  ['int', Scalar.Int32],
  ['uint', Scalar.Uint32],
  ['float', Scalar.Float32],
  ['double', Scalar.Float64],
]);

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

/** What a property means to us. X, Y and Z double as axis numbers. */
export enum Role {
  X,
  Y,
  Z,
  Corners,
  Strips,
  Ignored,
}

export interface PlyProperty {
  role: Role;
  type: Scalar;
  /** Present for a list. */
  lengthType: Scalar | undefined;
}

export interface PlyElement {
  name: string;
  count: number;
  properties: PlyProperty[];
}

interface PlyHeader {
  format: (typeof FORMATS)[number];
  elements: PlyElement[];
  vertexCount: number;
}

/** Leaves `text` just behind "end_header". */
export function readPlyHeader(text: Tokenizer): PlyHeader {
  text.nextLine();
  if (!text.keyword('ply')) throw text.error('"ply"');
  let format: PlyHeader['format'] | undefined;
  const elements: PlyElement[] = [];
  for (;;) {
    text.skipLine();
    text.nextLine();
    const keyword = text.word();
    if (keyword === 'end_header') break;
    if (keyword === 'format') {
      format = readFormat(text);
    } else if (keyword === 'element') {
      elements.push(readElement(text, elements));
    } else if (keyword === 'property' && elements.length > 0) {
      const element = elements[elements.length - 1];
      element.properties.push(readProperty(text, element));
    } else if (!isRemark(keyword, elements)) {
      throw text.error('"element", "property", "comment" or "end_header"');
    }
  }
  if (!format) throw text.error('a "format" line');

  const vertices = elements.find(({ name }) => name === 'vertex');
  if (!vertices || ![Role.X, Role.Y, Role.Z].every((axis) => hasRole(vertices, axis))) {
    throw text.error('a "vertex" element with x, y and z');
  }
  if (
    !elements.some((element) => hasRole(element, Role.Corners) || hasRole(element, Role.Strips))
  ) {
    const remedy = 'export polygons rather than points';
    throw text.error('a "face" element with the list vertex_indices', remedy);
  }
  return { format, elements, vertexCount: vertices.count };
}

/** Old versions of Blender wrote a line of text without "comment", ahead of the elements. */
function isRemark(keyword: string, earlier: PlyElement[]): boolean {
  if (keyword === 'comment' || keyword === 'obj_info') return true;
  return earlier.length === 0 && keyword !== '' && keyword !== 'property';
}

function readFormat(text: Tokenizer): PlyHeader['format'] {
  const word = text.word();
  const format = FORMATS.find((name) => name === word);
  if (!format) throw text.error(`one of ${FORMATS.join(', ')}`);
  return format;
}

function readElement(text: Tokenizer, earlier: PlyElement[]): PlyElement {
  const name = text.word();
  if (name === 'vertex' && earlier.some((element) => element.name === name)) {
    throw text.error('a single "vertex" element');
  }
  const count = text.count('the number of elements');
  if (count > text.bytesLeft) {
    throw text.errorFinding(`${count} elements`, `only ${text.bytesLeft} more bytes`, COPY_AGAIN);
  }
  return { name, count, properties: [] };
}

function readProperty(text: Tokenizer, element: PlyElement): PlyProperty {
  const lengthType = text.keyword('list') ? readScalarType(text) : undefined;
  const type = readScalarType(text);
  const role = roleOf(element.name, text.word(), lengthType !== undefined);
  if (role !== Role.Ignored && hasRole(element, role)) throw text.error('a new property name');
  return { role, type, lengthType };
}

function readScalarType(text: Tokenizer): Scalar {
  const word = text.word();
  const type = C_TYPES.get(word) ?? scalarNamed(word);
  if (type === undefined) throw text.error('a type such as "float" or "int"');
  return type;
}

function roleOf(element: string, property: string, isList: boolean): Role {
  const axis = ['x', 'y', 'z'].indexOf(property);
  if (element === 'vertex' && !isList && axis >= 0) return axis;
  const namesCorners = property === 'vertex_indices' || property === 'vertex_index';
  if (!isList || !namesCorners) return Role.Ignored;
  if (element === 'tristrips') return Role.Strips;
  return element === 'face' ? Role.Corners : Role.Ignored;
}

function hasRole(element: PlyElement, role: Role): boolean {
  return element.properties.some((property) => property.role === role);
}
