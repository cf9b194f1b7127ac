import { IntList } from '../../base/arrays.js';
import type { InputFile } from '../files/input-file.js';
import { Scalar } from '../binary/scalars.js';
import { Cells, Numbering } from '../elements/cells.js';
import { BlockValues } from '../elements/values.js';
import type { Tokenizer } from '../text/tokenizer.js';
import { PhysicalGroups } from './physical-groups.js';

type ElementKind =
  'point' | 'line' | 'triangle' | 'quad' | 'tet' | 'prism' | 'pyramid' | 'other solid';

/** The number of nodes of each element type, from "MSH file format" in Gmsh's manual. */
const NODE_COUNTS: [ElementKind, Record<number, number>][] = [
  ['point', { 15: 1 }],
  ['line', { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  ['triangle', { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  ['quad', { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36 }],
  ['tet', { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  ['prism', { 6: 6 }],
  ['pyramid', { 7: 5 }],
  ['other solid', { 5: 8, 12: 27, 13: 18, 14: 14, 17: 20, 18: 15, 19: 13, 92: 64 }],
];

interface ElementType {
  number: number;
  kind: ElementKind;
  nodeCount: number;
}

const TYPES = new Map<number, ElementType>(
  NODE_COUNTS.flatMap(([kind, counts]) =>
    Object.entries(counts).map(
      ([type, nodeCount]) => [Number(type), { number: Number(type), kind, nodeCount }] as const,
    ),
  ),
);
const EDGE_SLOTS = [4, 5, 6, 7, 9, 8];
const SWAPPED_ONE = 1 << 24;
const DATA_SECTIONS = ['$NodeData', '$ElementData', '$ElementNodeData', '$Periodic'];

/** Gmsh MSH 2.2 and 4.1, as text or binary. */
export function readMsh(file: InputFile): Cells {
  return new MshReader(new BlockValues(file)).read();
}

/** Until the end, a label is a physical group, or else the negative of an entity's tag. */
class MshReader {
  private readonly cells = new Cells();
  private readonly numbering = new Numbering();
  private readonly nodes = new IntList();
  private readonly text: Tokenizer;
  /** The labels of each entity, by dimension and tag. */
  private readonly labels = new Map<string, number[]>();
  private readonly groups = new PhysicalGroups(this.cells);
  private isOld = false;
  private sizeType = Scalar.Int32;

  constructor(private readonly values: BlockValues) {
    this.text = values.text;
  }

  read(): Cells {
    const { text, cells } = this;
    const seen = new Set<string>();
    while (text.nextLine()) {
      const heading = text.word();
      const isFirst = !seen.has('$meshformat');
      if (isFirst && heading !== '$meshformat' && heading !== '$comments') {
        throw text.error('"$MeshFormat"', 'export the mesh as Gmsh MSH 4.1 or 2.2');
      }
      if (heading[0] !== '$') throw text.error('a section such as "$Nodes"');
      const end = `$end${heading.slice(1)}`;
      if (this.readSection(heading)) {
        seen.add(heading);
        text.nextLine();
        if (text.word() !== end) throw text.error('the "$End" line of the section');
      } else {
        this.skipTo(end);
        const data = DATA_SECTIONS.find((name) => name.toLowerCase() === heading);
        if (data) cells.omissions.add('sections', data);
      }
    }
    if (!seen.has('$elements')) throw text.error('"$Elements"');
    this.groups.settle();
    return cells;
  }

  /** False if the section is of no use to us. */
  private readSection(heading: string): boolean {
    const { values, isOld } = this;
    if (heading === '$meshformat') this.readFormat();
    else if (heading === '$physicalnames') this.readNames();
    else if (heading === '$entities') values.block(() => this.readEntities(false));
    else if (heading === '$partitionedentities') values.block(() => this.readPartitions());
    else if (heading === '$nodes' && isOld) this.readOldNodes();
    else if (heading === '$nodes') this.readBlocks(() => this.readNodeBlock());
    else if (heading === '$elements' && isOld) this.readOldElements();
    else if (heading === '$elements') this.readBlocks(() => this.readElementBlock());
    else return false;
    return true;
  }

  private skipTo(end: string): void {
    const { text } = this;
    do {
      text.skipLine();
      if (!text.nextLine()) throw text.error('the "$End" line of the section');
    } while (text.word() !== end);
  }

  private readFormat(): void {
    const { text, values } = this;
    text.nextLine();
    const version = text.word();
    this.isOld = /^2([.,]\d)?$/.test(version);
    if (!this.isOld && !/^4[.,]1$/.test(version)) {
      throw text.error('the version 4.1 or 2.2', 'export the mesh as one of these');
    }
    const isBinary = text.count('0 for text or 1 for binary') > 0;
    const width = text.count('the size of a number');
    if (!isBinary) return;
    if (width !== 8 && (width !== 4 || this.isOld)) throw text.error('the size 8');
    if (!this.isOld) this.sizeType = width === 8 ? Scalar.Uint64 : Scalar.Uint32;
    values.byteOrder = 'LE';
    values.block(() => {
      const one = values.label();
      if (one === SWAPPED_ONE) values.byteOrder = 'BE';
      else if (one !== 1) throw values.error('the number 1');
    });
  }

  private readNames(): void {
    const { text, values } = this;
    for (let left = values.count('the number of names'); left > 0; left--) {
      const dimension = values.count('a dimension');
      this.groups.name(dimension, values.label(), text.quotedName());
    }
  }

  private size(expected: string): number {
    return this.values.count(expected, this.sizeType);
  }

  private skipTags(): void {
    this.values.skip(this.size('a number of tags'), Scalar.Int32);
  }

  private readPartitions(): void {
    this.size('the number of partitions');
    this.values.skip(2 * this.size('the number of ghost entities'), Scalar.Int32);
    this.readEntities(true);
  }

  private readEntities(arePartitioned: boolean): void {
    const counts = [0, 1, 2, 3].map(() => this.size('a number of entities'));
    counts.forEach((count, dimension) => {
      for (let i = 0; i < count; i++) this.readEntity(dimension, arePartitioned);
    });
  }

  private readEntity(dimension: number, isPartitioned: boolean): void {
    const { values } = this;
    const tag = values.label();
    let label = -Math.abs(tag);
    let isCut = false;
    if (isPartitioned) {
      isCut = values.label() !== dimension;
      label = -Math.abs(values.label());
      this.skipTags();
    }
    values.skip(dimension === 0 ? 3 : 6, Scalar.Float64);
    const groups = new Set<number>();
    for (let left = this.size('the number of physical groups'); left > 0; left--) {
      groups.add(Math.abs(values.label()));
    }
    groups.delete(0);
    if (dimension > 0) this.skipTags();
    // A cut between partitions repeats the groups of the volume that it lies in.
    this.labels.set(`${dimension} ${tag}`, isCut ? [0] : groups.size > 0 ? [...groups] : [label]);
  }

  private readBlocks(readBlock: () => void): void {
    this.values.block(() => {
      const count = this.size('the number of blocks');
      this.values.skip(3, this.sizeType);
      for (let block = 0; block < count; block++) readBlock();
    });
  }

  private readNodeBlock(): void {
    const { values } = this;
    const dimension = values.count('a dimension');
    values.label();
    const parameters = values.count('0 or 1 for parametric nodes') > 0 ? dimension : 0;
    const count = this.size('the number of nodes');
    for (let node = 0; node < count; node++) this.readNodeTag();
    for (let node = 0; node < count; node++) {
      this.readPoint();
      values.skip(parameters, Scalar.Float64);
    }
  }

  private readOldNodes(): void {
    const count = this.values.count('the number of nodes');
    this.values.block(() => {
      for (let node = 0; node < count; node++) {
        this.readNodeTag();
        this.readPoint();
      }
    });
  }

  private readNodeTag(): void {
    if (!this.numbering.add(this.size('a node tag'))) throw this.values.error('a new node tag');
  }

  private readPoint(): void {
    for (let axis = 0; axis < 3; axis++) this.cells.coordinates.push(this.values.coordinate());
  }

  private readElementBlock(): void {
    const dimension = this.values.count('a dimension');
    const entity = this.values.label();
    const [label, ...further] = this.labels.get(`${dimension} ${entity}`) ?? [-Math.abs(entity)];
    const type = this.readType();
    for (let left = this.size('the number of elements'); left > 0; left--) {
      this.size('an element tag');
      this.readElementNodes(type);
      this.addElement(type, label);
      for (const group of further) this.addToGroup(type, group);
    }
  }

  private readOldElements(): void {
    const { values } = this;
    let left = values.count('the number of elements');
    values.block(() => {
      while (left > 0) {
        const isBinary = values.byteOrder !== undefined;
        if (!isBinary) values.count('an element tag');
        const type = this.readType();
        const count = isBinary ? values.count('the number of elements') : 1;
        if (count > left) throw values.error(`at most ${left} more elements`);
        const tagCount = values.count('the number of tags');
        for (let element = 0; element < count; element++) {
          if (isBinary) values.count('an element tag');
          this.readOldElement(type, tagCount);
        }
        left -= count;
      }
    });
  }

  private readOldElement(type: ElementType, tagCount: number): void {
    const { values } = this;
    const group = tagCount > 0 ? Math.abs(values.label()) : 0;
    const entity = tagCount > 1 ? Math.abs(values.label()) : 0;
    values.skip(Math.max(tagCount - 2, 0), Scalar.Int32);
    this.readElementNodes(type);
    const label = group || -entity;
    if (this.repeatsLast(type, label)) this.addToGroup(type, label);
    else this.addElement(type, label);
  }

  /** Version 2 lists an element once for each of its physical groups. */
  private repeatsLast({ kind }: ElementType, label: number): boolean {
    const { cells, nodes } = this;
    const labels = kind === 'tet' ? cells.regions : cells.markers;
    if (labels.length === 0 || labels.data[labels.length - 1] === label) return false;
    const last = kind === 'tet' ? cells.tets.view().slice(-4) : cells.cornersOf(labels.length - 1);
    const isComparable = kind === 'tet' || kind === (last.length === 3 ? 'triangle' : 'quad');
    return isComparable && last.every((vertex, corner) => vertex === nodes.data[corner]);
  }

  private readType(): ElementType {
    const type = TYPES.get(this.values.count('an element type'));
    if (!type) throw this.values.error('a known element type', 'export a mesh of order 1 or 2');
    return type;
  }

  private readElementNodes({ nodeCount }: ElementType): void {
    this.nodes.length = 0;
    for (let i = 0; i < nodeCount; i++) {
      const node = this.numbering.indexOf(this.size('a node tag'));
      if (node < 0) throw this.values.error('the tag of a listed node');
      this.nodes.push(node);
    }
  }

  private addElement(type: ElementType, label: number): void {
    const { cells, nodes } = this;
    const { kind } = type;
    if (kind === 'tet') cells.addTet(nodes, label, EDGE_SLOTS);
    else if (kind === 'triangle') cells.addFace(nodes.data, 3, label);
    else if (kind === 'quad') cells.addFace(nodes.data, 4, label);
    else if (kind === 'prism' || kind === 'pyramid') cells.addSolid(kind, nodes.copy(), label);
    else if (kind === 'other solid') cells.addOtherCells(`type ${type.number}`);
    else if (label > 0) this.addToGroup(type, label);
    else cells.omissions.add('point and line elements');
  }

  /** For a group that cannot be the element's region or marker. */
  private addToGroup({ kind }: ElementType, group: number): void {
    if (group <= 0) return;
    if (kind === 'point' || kind === 'line') {
      this.groups.addNodes(kind === 'point' ? 0 : 1, group, this.nodes.view());
    } else {
      this.groups.overlap(kind === 'triangle' || kind === 'quad' ? 2 : 3, group);
    }
  }
}
