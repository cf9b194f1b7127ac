import { normalAt } from '../geometry/vectors.js';
import type { PolygonSoup, TriangleSurface } from '../surface/surface.js';
import { COPY_AGAIN, damaged, type InputFile } from './files/input-file.js';
import type { OutputFile } from './files/output-file.js';
import { SoupBuilder } from './elements/soup-builder.js';
import { plainText } from './text/text-encoding.js';
import { TextWriter } from './text/text-writer.js';
import { Tokenizer } from './text/tokenizer.js';

const COUNT_AT = 80;
const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;
const SNIFFED_BYTES = 512;

export function readStl(file: InputFile): PolygonSoup {
  return isBinary(file.bytes) ? readBinary(file) : readText(new Tokenizer(file));
}

/** The first word proves nothing: many binary headers start with "solid" too. */
function isBinary(bytes: Buffer): boolean {
  const hasHeader = bytes.length >= HEADER_BYTES;
  if (hasHeader && bytes.length === binarySize(bytes.readUInt32LE(COUNT_AT))) return true;
  // The triangle count of any binary file within the size limit has a top byte below a tab.
  return plainText(bytes.subarray(0, SNIFFED_BYTES)).some((byte) => byte < 0x09);
}

function binarySize(triangles: number): number {
  return HEADER_BYTES + FACET_BYTES * triangles;
}

function triangleCountOf({ path, bytes }: InputFile): number {
  if (bytes.length < HEADER_BYTES) {
    const expected = `a binary STL header of ${HEADER_BYTES} bytes`;
    throw damaged(path, `byte ${bytes.length}`, expected, 'the end of the file', COPY_AGAIN);
  }
  const stated = bytes.readUInt32LE(COUNT_AT);
  const capacity = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  if (stated > capacity) {
    const found = `room for ${Math.floor(capacity)}`;
    throw damaged(path, `byte ${COUNT_AT}`, `${stated} triangles`, found, COPY_AGAIN);
  }
  // A program that writes to a pipe cannot go back to fill in the count.
  if (stated === 0 && Number.isInteger(capacity)) return capacity;
  const surplus = bytes.subarray(binarySize(stated));
  if (
    surplus.length > HEADER_BYTES &&
    surplus.readUInt32LE(COUNT_AT) > 0 &&
    isBinaryOfSize(surplus)
  ) {
    const remedy = 'give each as a file of its own';
    throw damaged(path, `byte ${binarySize(stated)}`, 'the end', 'a second STL file', remedy);
  }
  return startsWithFacet(surplus) ? Math.floor(capacity) : stated;
}

/** Whether the bytes are one binary file, or several that follow each other. */
function isBinaryOfSize(bytes: Buffer): boolean {
  let at = 0;
  while (at + HEADER_BYTES <= bytes.length) at += binarySize(bytes.readUInt32LE(at + COUNT_AT));
  return at === bytes.length;
}

/** A facet has different corners, and a unit normal or an attribute of zero. Text and padding do not. */
function startsWithFacet(bytes: Buffer): boolean {
  if (bytes.length < FACET_BYTES) return false;
  const values = Array.from({ length: 12 }, (_, i) => bytes.readFloatLE(4 * i));
  const length = Math.hypot(...values.slice(0, 3));
  const hasExtent = values.slice(6).some((value, i) => value !== values[3 + (i % 3)]);
  const isTypical = length === 0 || Math.abs(length - 1) < 0.01 || bytes.readUInt16LE(48) === 0;
  return isTypical && hasExtent && values.slice(3).every(Number.isFinite);
}

function notesOn({ bytes }: InputFile, count: number): string[] {
  const stated = bytes.readUInt32LE(COUNT_AT);
  const surplus = bytes.subarray(binarySize(count));
  if (stated > 0 && count > stated) {
    return [`states ${stated} triangles but holds ${count}, which are all read`];
  }
  const isPadding = surplus.length < FACET_BYTES || surplus.every((byte) => byte === surplus[0]);
  return isPadding
    ? []
    : [`has ${surplus.length} bytes after its ${count} triangles, which are not read`];
}

function readBinary(file: InputFile): PolygonSoup {
  const count = triangleCountOf(file);
  const view = new DataView(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length);
  const vertices = new Float64Array(9 * count);
  const starts = new Int32Array(count + 1);
  const corners = new Int32Array(3 * count);
  for (let face = 0; face < count; face++) {
    const first = binarySize(face) + NORMAL_BYTES;
    for (let i = 0; i < 9; i++) {
      const value = view.getFloat32(first + 4 * i, true);
      if (!Number.isFinite(value)) {
        throw damaged(file.path, `byte ${first + 4 * i}`, 'a finite coordinate', String(value));
      }
      vertices[9 * face + i] = value;
    }
    starts[face + 1] = 3 * (face + 1);
  }
  for (let corner = 0; corner < corners.length; corner++) corners[corner] = corner;
  const notes = notesOn(file, count);
  return { vertices, starts, corners, ...(notes.length > 0 && { notes }) };
}

function readText(text: Tokenizer): PolygonSoup {
  const soup = new SoupBuilder();
  do {
    expectKeyword(text, 'solid');
    soup.setGroup(text.name());
    while (accept(text, 'facet')) readFacet(text, soup);
    // A prefix, because some programs join the solid's name to the keyword.
    const ended = text.prefix('endsolid') || acceptEnd(text, 'solid');
    if (!ended) throw text.error('"facet" or "endsolid"');
    text.skipLine();
  } while (text.nextLine());
  return soup.finish();
}

function readFacet(text: Tokenizer, soup: SoupBuilder): void {
  // The normal is not parsed: it is redundant, and NaN for empty triangles.
  if (accept(text, 'normal')) {
    for (let axis = 0; axis < 3; axis++) text.skipToken();
  }
  expectKeyword(text, 'outer');
  expectKeyword(text, 'loop');
  while (accept(text, 'vertex')) {
    soup.corners.push(soup.vertexCount);
    for (let axis = 0; axis < 3; axis++) soup.coordinates.push(text.coordinate());
  }
  if (soup.openCorners < 3) throw text.error('"vertex"');
  soup.endFace();
  if (!acceptEnd(text, 'loop')) throw text.error('"endloop"');
  if (!acceptEnd(text, 'facet')) throw text.error('"endfacet"');
}

function accept(text: Tokenizer, keyword: string): boolean {
  return text.nextLine() && text.keyword(keyword);
}

function expectKeyword(text: Tokenizer, keyword: string): void {
  if (!accept(text, keyword)) throw text.error(`"${keyword}"`);
}

/** Both "endloop" and "end loop" are in use. */
function acceptEnd(text: Tokenizer, block: string): boolean {
  text.nextLine();
  const start = text.position;
  if (text.prefix('end') && text.keyword(block)) return true;
  text.returnTo(start);
  return false;
}

/** As text, since binary STL has single precision. */
export async function writeStl(file: OutputFile, surface: TriangleSurface): Promise<void> {
  const { vertices, triangles } = surface;
  const normal = new Float64Array(3);
  const vertex = (at: number): string => `vertex ${vertices.subarray(at, at + 3).join(' ')}\n`;
  const out = new TextWriter(file);
  await out.text('solid surface\n');
  await out.rows(triangles.length / 3, (t) => {
    const [a, b, c] = [3 * triangles[3 * t], 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2]];
    const length = normalAt(vertices, a, b, c, normal);
    const unit = normal.map((value) => value / length || 0).join(' ');
    const loop = `outer loop\n${vertex(a)}${vertex(b)}${vertex(c)}endloop`;
    out.word(`facet normal ${unit}\n${loop}\nendfacet`);
  });
  await out.text('endsolid surface\n');
}
