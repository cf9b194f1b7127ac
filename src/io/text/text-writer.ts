import { miscounted } from '../files/file-section.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import type { OutputFile } from '../files/output-file.js';

const FLUSH_BYTES = 1 << 19;
/** No row is longer. */
const ROW_BYTES = 512;
const ZERO = 48;
const MINUS = 45;
const SPACE = 32;
const NEWLINE = 10;

/** Appends lines of ASCII fields to a file. Integers, the bulk of a mesh, never become strings. */
export class TextWriter {
  private readonly buffer = new Uint8Array(FLUSH_BYTES + ROW_BYTES);
  private used = 0;
  private isLineStart = true;

  constructor(
    private readonly file: OutputFile,
    private readonly separator = ' ',
  ) {}

  /** Whole lines, of any length and alphabet. */
  async text(lines: string): Promise<void> {
    await this.file.append(lines);
  }

  /** Writes `count` lines. `fill` gives the fields of each through the methods below. */
  async rows(count: number, fill: (row: number) => void): Promise<void> {
    for (let row = 0; row < count;) {
      row = this.fillBuffer(row, count, fill);
      await this.file.append(this.buffer.subarray(0, this.used));
      this.used = 0;
    }
    await this.file.checkpoint();
  }

  /** A line for each vertex. Its `number` counts from 1. */
  async vertexRows(
    mesh: MeshSource,
    fill: (coordinates: Float64Array, vertex: number, number: number) => void,
  ): Promise<void> {
    let number = 0;
    for (const chunk of mesh.vertexChunks()) {
      await this.rows(chunk.length / 3, (vertex) => fill(chunk, vertex, ++number));
    }
    if (number !== mesh.vertexCount) throw miscounted();
  }

  /** A line for each tet. Its `number` counts from 1. */
  async tetRows(
    mesh: MeshSource,
    fill: (tets: Int32Array, tet: number, region: number, number: number) => void,
  ): Promise<void> {
    let number = 0;
    for (const { tets, regions } of mesh.tetChunks()) {
      await this.rows(regions.length, (tet) => fill(tets, tet, regions[tet], ++number));
    }
    if (number !== mesh.tetCount) throw miscounted();
  }

  word(ascii: string): void {
    this.separate();
    this.copy(ascii);
  }

  /** With a `width`, a number that is not negative is aligned right in a field of that width. */
  integer(value: number, width = 0): void {
    this.separate();
    const { buffer } = this;
    if (value < 0) buffer[this.used++] = MINUS;
    let rest = Math.abs(value) >>> 0;
    let end = this.used + 1;
    for (let power = 10; power <= rest; power *= 10) end++;
    for (let blanks = width - (end - this.used); blanks > 0; blanks--, end++)
      buffer[this.used++] = SPACE;
    for (let at = end - 1; at >= this.used; at--) {
      const tens = (rest / 10) >>> 0;
      buffer[at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    this.used = end;
  }

  /** By default, with the fewest digits that read back as the same doubles. */
  point(coordinates: Float64Array, vertex: number, format: (x: number) => string = String): void {
    for (let axis = 0; axis < 3; axis++) this.word(format(coordinates[3 * vertex + axis]));
  }

  /** The nodes of one element, numbered from 1, in the given order. */
  nodes(elements: Int32Array, element: number, order: readonly number[]): void {
    const start = element * order.length;
    for (let i = 0; i < order.length; i++) this.integer(elements[start + order[i]] + 1);
  }

  private fillBuffer(row: number, count: number, fill: (row: number) => void): number {
    for (; row < count && this.used < FLUSH_BYTES; row++) {
      fill(row);
      this.buffer[this.used++] = NEWLINE;
      this.isLineStart = true;
    }
    return row;
  }

  private separate(): void {
    if (!this.isLineStart) this.copy(this.separator);
    this.isLineStart = false;
  }

  private copy(ascii: string): void {
    for (let i = 0; i < ascii.length; i++) this.buffer[this.used++] = ascii.charCodeAt(i);
  }
}
