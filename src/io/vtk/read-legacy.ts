import { FloatList, IntList } from '../../base/arrays.js';
import { damaged, type InputFile } from '../files/input-file.js';
import { Scalar } from '../binary/scalars.js';
import type { Cells } from '../elements/cells.js';
import { BlockValues } from '../elements/values.js';
import { cellsOfGrid, type DataArray, holdsLabels, VTK_POLYGON, VTK_STRIP } from './cells.js';
import type { Tokenizer } from '../text/tokenizer.js';

const TYPE_NAMES: [Scalar, string[]][] = [
  [Scalar.Int8, ['char', 'signed_char', 'vtktypeint8']],
  [Scalar.Uint8, ['unsigned_char', 'vtktypeuint8']],
  [Scalar.Int16, ['short', 'vtktypeint16']],
  [Scalar.Uint16, ['unsigned_short', 'vtktypeuint16']],
  [Scalar.Int32, ['int', 'vtkidtype', 'vtktypeint32']],
  [Scalar.Uint32, ['unsigned_int', 'vtktypeuint32']],
  [Scalar.Int64, ['long', 'vtktypeint64']],
  [Scalar.Uint64, ['unsigned_long', 'vtktypeuint64']],
  [Scalar.Float32, ['float', 'vtktypefloat32']],
  [Scalar.Float64, ['double', 'vtktypefloat64']],
];
/** The cell type of each list in a POLYDATA file. */
const POLY_LISTS = new Map([
  ['vertices', 2],
  ['lines', 4],
  ['polygons', VTK_POLYGON],
  ['triangle_strips', VTK_STRIP],
]);
const METADATA_ENTRIES = ['component_names', 'information', 'name', 'data'];
const COMPONENTS = new Map([
  ['vectors', 3],
  ['normals', 3],
  ['tensors', 9],
  ['tensors6', 6],
  ['global_ids', 1],
  ['pedigree_ids', 1],
  ['edge_flags', 1],
]);

/** An unstructured grid or polygons in the legacy VTK format, up to version 5.1. */
export function readVtk(file: InputFile): Cells {
  return new VtkReader(new BlockValues(file)).read(file.path);
}

class VtkReader {
  private readonly text: Tokenizer;
  private readonly points = new FloatList();
  private readonly starts = new IntList();
  private readonly corners = new IntList();
  private readonly types = new IntList();
  private readonly cellData = new Map<string, DataArray>();
  private readonly arrayNames = { point: [] as string[], cell: [] as string[] };
  /** The number of points or cells that the next arrays describe. */
  private tuples = 0;
  private isCellData = false;
  /** TetGen, known by its title, may number the points from 1. */
  private isFromTetgen = false;

  constructor(private readonly values: BlockValues) {
    this.text = values.text;
    this.starts.push(0);
  }

  read(path: string): Cells {
    const { text, starts, types } = this;
    this.readHeader();
    while (text.nextLine()) this.readSection(text.word());
    if (starts.length === 1) throw text.error('"CELLS" or "POLYGONS"');
    if (types.length !== starts.length - 1) throw text.error('"CELL_TYPES"');
    if (this.isFromTetgen) this.countFromZero(path);
    return cellsOfGrid(
      path,
      {
        points: this.points.view(),
        starts: starts.view(),
        corners: this.corners.view(),
        types: new Uint8Array(types.view()),
        cellData: this.cellData,
      },
      this.arrayNames,
    );
  }

  private countFromZero(path: string): void {
    const corners = this.corners.view();
    const pointCount = this.points.length / 3;
    if (!corners.includes(pointCount)) return;
    if (corners.includes(0)) {
      throw damaged(path, 'its cells', `a point from 0 to ${pointCount - 1}`, `${pointCount}`);
    }
    for (let i = 0; i < corners.length; i++) corners[i]--;
  }

  /** The line with the version reads as a comment, and the title may be any text or none. */
  private readHeader(): void {
    const { text } = this;
    let form = '';
    for (let line = 0; line < 3; line++) {
      text.nextLine();
      const word = text.word();
      if (word === 'dataset' && (form === 'ascii' || form === 'binary')) {
        if (form === 'binary') this.values.byteOrder = 'BE';
        if (['unstructured_grid', 'polydata'].includes(text.word())) return;
        throw text.error('UNSTRUCTURED_GRID or POLYDATA', 'export it as an unstructured grid');
      }
      form = word;
      this.isFromTetgen ||= word === 'unstructured' && text.keyword('grid');
      text.skipLine();
    }
    throw text.error('"ASCII" or "BINARY", then "DATASET"');
  }

  private readSection(keyword: string): void {
    if (keyword === 'points') this.readPoints();
    else if (keyword === 'cells' || POLY_LISTS.has(keyword)) this.readCells(keyword);
    else if (keyword === 'cell_types') this.readTypes();
    else if (keyword === 'cell_data' || keyword === 'point_data') this.startData(keyword);
    else if (keyword === 'field') this.readField();
    else if (keyword === 'metadata') this.skipMetadata();
    else this.readAttribute(keyword);
  }

  private scalarNamed(name: string): Scalar {
    const found = TYPE_NAMES.find(([, names]) => names.includes(name));
    if (!found) throw this.text.error('a type such as "double" or "int"');
    return found[0];
  }

  private readPoints(): void {
    const { text, values } = this;
    const count = text.count('the number of points');
    const type = this.scalarNamed(text.word());
    values.block(() => {
      for (let i = 0; i < 3 * count; i++) this.points.push(values.coordinate(type));
    });
  }

  private readCells(keyword: string): void {
    const { text, starts, types } = this;
    const count = text.count('the number of cells');
    const size = text.count('the size of the list of cells');
    if (this.accept('offsets')) this.readOffsetCells(count, size);
    else this.values.block(() => this.readCountedCells(count));
    const type = POLY_LISTS.get(keyword);
    while (type !== undefined && types.length < starts.length - 1) types.push(type);
  }

  private readCountedCells(count: number): void {
    for (let cell = 0; cell < count; cell++) {
      this.readCorners(this.values.count('the number of points of a cell'), Scalar.Int32);
      this.starts.push(this.corners.length);
    }
  }

  private readOffsetCells(offsetCount: number, cornerCount: number): void {
    const { text, values } = this;
    const offsetType = this.scalarNamed(text.word());
    const expected = `offsets that rise from 0 to ${cornerCount}`;
    let last = 0;
    values.block(() => {
      for (let i = 0; i < offsetCount; i++) {
        const offset = values.count(expected, offsetType);
        if (offset < last || offset > (i === 0 ? 0 : cornerCount)) throw values.error(expected);
        if (i > 0) this.starts.push(this.corners.length + offset);
        last = offset;
      }
      if (last !== cornerCount) throw values.error(expected);
    });
    if (this.accept('metadata')) this.skipMetadata();
    text.nextLine();
    if (text.word() !== 'connectivity') throw text.error('"CONNECTIVITY"');
    const cornerType = this.scalarNamed(text.word());
    values.block(() => this.readCorners(cornerCount, cornerType));
  }

  private readCorners(count: number, type: Scalar): void {
    const pointCount = this.points.length / 3;
    for (let i = 0; i < count; i++) {
      const point = this.values.count('the index of a point', type);
      if (point >= pointCount + Number(this.isFromTetgen))
        throw this.values.error(`a point from 0 to ${pointCount - 1}`);
      this.corners.push(point);
    }
  }

  private readCellCount(): number {
    const count = this.starts.length - 1;
    const expected = `the number of cells, ${count},`;
    if (this.text.count(expected) !== count) throw this.text.error(expected);
    return count;
  }

  private readTypes(): void {
    const { values } = this;
    const count = this.readCellCount();
    values.block(() => {
      for (let cell = 0; cell < count; cell++) {
        const type = values.count('a cell type');
        if (type > 255) throw values.error('a cell type');
        this.types.push(type);
      }
    });
  }

  private startData(keyword: string): void {
    this.isCellData = keyword === 'cell_data';
    this.tuples = this.isCellData ? this.readCellCount() : this.text.count('the number of points');
  }

  private readField(): void {
    const { text } = this;
    text.skipToken();
    for (let left = text.count('the number of arrays'); left > 0; left--) {
      if (this.accept('metadata')) this.skipMetadata();
      text.nextLine();
      const name = text.spelledWord();
      if (name.toLowerCase() === 'null_array') continue;
      const components = text.count('the number of components');
      const tuples = text.count('the number of tuples');
      this.readArray(name, text.word(), components * tuples);
    }
  }

  private readAttribute(keyword: string): void {
    const { text, tuples } = this;
    const colourType = this.values.byteOrder ? 'unsigned_char' : 'float';
    const components = COMPONENTS.get(keyword);
    if (keyword === 'scalars') return this.readScalars();
    if (!components && !/^(color_scalars|lookup_table|texture_coordinates)$/.test(keyword)) {
      throw text.error('a keyword such as "CELLS"', 'correct it, or the count above it');
    }
    const name = text.spelledWord();
    const size = components ?? text.count('the size of an array');
    if (keyword === 'lookup_table') this.readArray('', colourType, 4 * size);
    else
      this.readArray(name, keyword === 'color_scalars' ? colourType : text.word(), size * tuples);
  }

  private readScalars(): void {
    const { text } = this;
    const name = text.spelledWord();
    const typeName = text.word();
    const components = text.atLineEnd() ? 1 : text.count('the number of components');
    if (this.accept('lookup_table')) text.skipToken();
    this.readArray(name, typeName, components * this.tuples);
  }

  /** Keeps only what may be regions or markers. */
  private readArray(name: string, typeName: string, count: number): void {
    const { values } = this;
    if (name && this.tuples > 0) this.arrayNames[this.isCellData ? 'cell' : 'point'].push(name);
    if (typeName === 'string' || typeName === 'utf8_string') return this.skipStrings(count);
    if (typeName === 'bit') {
      const stored = values.byteOrder ? Math.ceil(count / 8) : count;
      return values.block(() => values.skip(stored, Scalar.Uint8));
    }
    const type = this.scalarNamed(typeName);
    values.block(() => {
      const isWanted = this.isCellData && count === this.tuples && holdsLabels(name);
      if (!isWanted) return values.skip(count, type);
      const labels = new Float64Array(count).map(() => values.coordinate(type));
      this.cellData.set(name, { components: 1, values: labels });
    });
  }

  private skipStrings(count: number): void {
    const { text, values } = this;
    values.block(() => {
      for (let i = 0; i < count; i++) {
        if (values.byteOrder) values.skip(this.readStringLength(), Scalar.Uint8);
        else if (!text.passLine()) throw text.errorFinding(`${count} strings`, `${i}`);
      }
      if (!values.byteOrder) text.skipLine();
    });
  }

  /** The top two bits tell whether the length takes 8, 4, 2 or 1 bytes. */
  private readStringLength(): number {
    const nextByte = (): number => this.values.count('a length', Scalar.Uint8);
    const first = nextByte();
    let length = first & 0x3f;
    for (let left = (8 >> (first >> 6)) - 1; left > 0; left--) length = 256 * length + nextByte();
    return length;
  }

  /** It ends at a blank line, unless more of its entries follow. */
  private skipMetadata(): void {
    while (METADATA_ENTRIES.some((entry) => this.accept(entry))) {
      while (this.text.passLine() && !this.text.atLineEnd());
    }
  }

  /** Moves on only if the next line starts with the keyword, since it may be binary data. */
  private accept(keyword: string): boolean {
    const { text } = this;
    const start = text.position;
    if (text.nextLine() && text.word() === keyword) return true;
    text.returnTo(start);
    return false;
  }
}
