// Exodus II, by Schoof and Yarberry, "EXODUS II: A Finite Element Data Model" (SAND92-2137).
import type { MeshSource, TetChunk } from '../../triangulation/mesh-source.js';
import { ElementBlocks } from '../elements/element-blocks.js';
import { ElementFaces, markersOfFaces, nodeNumbersOf } from '../elements/element-faces.js';
import { type Group, groupsOf, membersOf, type NameRules } from '../elements/groups.js';
import { countsOf, solidsOf, totalOf } from '../elements/layer-lists.js';
import { nodeOrderOf } from '../elements/node-order.js';
import { FileSection, miscounted } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';
import { bigEndian, netcdfHeader, NetcdfType, textRows, type Variable } from './netcdf.js';

/** Readers cut longer names unless they ask for more. */
const NAME_BYTES = 32;
const NAMES: NameRules = {
  clean: (name) => name.replace(/[\s'"\p{C}]/gu, '_'),
  maxBytes: NAME_BYTES,
  keyOf: (name) => name.toLowerCase(),
  reserved: [],
};
/** Three corners of each side, in Exodus's order and anticlockwise from outside. */
const SHAPES = {
  tet: { type: 'TETRA', sides: [0, 1, 3, 1, 2, 3, 2, 0, 3, 0, 2, 1] },
  prism: { type: 'WEDGE', sides: [0, 1, 4, 1, 2, 5, 2, 0, 3, 0, 2, 1, 3, 4, 5] },
  pyramid: { type: 'PYRAMID', sides: [0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4, 0, 3, 2] },
};
const AXES = ['x', 'y', 'z'];
const VERTICES_PER_STEP = 1 << 15;

/** A variable, and the step that writes or sets aside its place in the file. */
interface Part extends Variable {
  place(): void | Promise<void>;
}

/** The cells of one shape, with a block for each region that has some. */
interface Shaped {
  kind: keyof typeof SHAPES;
  order: readonly number[];
  counts: [region: number, count: number][];
  chunks: Iterable<TetChunk>;
}

/** Each region is an element block, and each marker a side set and a node set. */
export async function writeExodus(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { regions, boundaries } = groupsOf(mesh, NAMES);
  const shapes: Shaped[] = [
    {
      kind: 'tet',
      order: nodeOrderOf(mesh).tet,
      counts: regions.map(({ tag, count }) => [tag, count]),
      chunks: mesh.tetChunks(),
    },
    ...solidsOf(mesh).map((list) => ({
      ...list,
      counts: countsOf(list),
      chunks: [{ tets: list.nodes, regions: list.tags }],
    })),
  ];
  const layout = new Layout(file, mesh);

  const coordinates = AXES.map((axis) =>
    layout.section(`coord${axis}`, NetcdfType.Double, 'num_nodes'),
  );
  layout.names('coor_names', 'num_dim', AXES);

  layout.groups('eb', 'num_el_blk', blockGroups(shapes, regions));
  let serial = 0;
  const blocks = shapes.map(({ kind, order, counts }) => {
    const own = new ElementBlocks(file, order, counts.length, 'int32 big-endian');
    for (const [tag, count] of counts) {
      layout.parts.push({
        name: `connect${++serial}`,
        type: NetcdfType.Int,
        dimensions: [
          layout.dimension(`num_el_in_blk${serial}`, count),
          layout.dimension(`num_nod_per_el${serial}`, order.length),
        ],
        attributes: { elem_type: `${SHAPES[kind].type}${order.length}` },
        place: () => own.reserve(tag, count),
      });
    }
    return own;
  });

  const trianglesOf = membersOf(boundaries, markersOfFaces(mesh));
  layout.groups('ss', 'num_side_sets', boundaries);
  layout.groups('ns', 'num_node_sets', boundaries);
  const sideSets = boundaries.map(({ tag }, i) => {
    const triangles = trianglesOf.get(tag)!;
    const nodes = nodeNumbersOf(mesh, triangles);
    layout.integers(`node_ns${i + 1}`, layout.dimension(`num_nod_ns${i + 1}`, nodes.length), nodes);
    const along = layout.dimension(`num_side_ss${i + 1}`, triangles.length);
    const elements = layout.section(`elem_ss${i + 1}`, NetcdfType.Int, along);
    return { triangles, elements, sides: layout.section(`side_ss${i + 1}`, NetcdfType.Int, along) };
  });
  await layout.write();

  await writeCoordinates(
    mesh,
    coordinates.map((section) => section()),
  );
  const { elements, faces } = await writeBlocks(mesh, shapes, blocks);
  if (elements.includes(0)) throw miscounted();
  for (const set of sideSets) {
    await set.elements().fill(bigEndian(set.triangles.map((t) => elements[t])));
    await set.sides().fill(bigEndian(set.triangles.map((t) => faces[t] + 1)));
  }
}

/** Gathers the dimensions and variables, which the header must list before any value. */
class Layout {
  readonly parts: Part[] = [];
  private readonly dimensions: Map<string, number>;

  constructor(
    private readonly file: OutputFile,
    mesh: MeshSource,
  ) {
    const lengths = { len_string: 33, len_line: 81, four: 4, len_name: NAME_BYTES + 1 };
    const counts = {
      num_dim: 3,
      num_nodes: mesh.vertexCount,
      num_elem: mesh.tetCount + totalOf(solidsOf(mesh)),
    };
    this.dimensions = new Map(Object.entries({ ...lengths, time_step: 0, ...counts }));
  }

  dimension(name: string, length: number): string {
    this.dimensions.set(name, length);
    return name;
  }

  /** A variable to be filled after `write`, through the section that the result then gives. */
  section(name: string, type: NetcdfType, along: string): () => FileSection {
    const size = (type === NetcdfType.Double ? 8 : 4) * this.dimensions.get(along)!;
    let section: FileSection;
    const place = (): void => void (section = new FileSection(this.file, size));
    this.parts.push({ name, type, dimensions: [along], place });
    return () => section;
  }

  integers(name: string, along: string, values: Int32Array, attributes = {}): void {
    const place = (): Promise<void> => this.file.append(bigEndian(values));
    this.parts.push({ name, type: NetcdfType.Int, dimensions: [along], attributes, place });
  }

  names(name: string, along: string, names: string[]): void {
    const place = (): Promise<void> => this.file.append(textRows(names, NAME_BYTES + 1));
    this.parts.push({ name, type: NetcdfType.Char, dimensions: [along, 'len_name'], place });
  }

  /** The ids and names of one kind of group. */
  groups(prefix: string, along: string, groups: Group[]): void {
    if (groups.length === 0) return;
    this.dimension(along, groups.length);
    const ids = Int32Array.from(groups, ({ tag }) => tag);
    this.integers(`${prefix}_status`, along, new Int32Array(groups.length).fill(1));
    this.integers(`${prefix}_prop1`, along, ids, { name: 'ID' });
    this.names(
      `${prefix}_names`,
      along,
      groups.map(({ name }) => name),
    );
  }

  async write(): Promise<void> {
    const times = { name: 'time_whole', type: NetcdfType.Double, dimensions: ['time_step'] };
    const attributes = {
      api_version: Float32Array.of(6.02),
      version: Float32Array.of(6.02),
      floating_point_word_size: Int32Array.of(8),
      // 1 means that each coordinate has a variable of its own.
      file_size: Int32Array.of(1),
      maximum_name_length: Int32Array.of(NAME_BYTES),
      int64_status: Int32Array.of(0),
      title: 'Octetra',
    };
    const { dimensions, parts } = this;
    await this.file.append(netcdfHeader({ dimensions, attributes, variables: [...parts, times] }));
    for (const part of parts) await part.place();
  }
}

async function writeCoordinates(mesh: MeshSource, sections: FileSection[]): Promise<void> {
  const column = new Float64Array(VERTICES_PER_STEP);
  for (const chunk of mesh.vertexChunks()) {
    for (let first = 0; 3 * first < chunk.length; first += VERTICES_PER_STEP) {
      const count = Math.min(VERTICES_PER_STEP, chunk.length / 3 - first);
      for (let axis = 0; axis < 3; axis++) {
        for (let i = 0; i < count; i++) column[i] = chunk[3 * (first + i) + axis];
        await sections[axis].write(bigEndian(column.subarray(0, count)));
      }
    }
  }
  for (const section of sections) await section.finish();
}

/** A block holds one shape, so a region's prisms and pyramids get further numbers and names. */
function blockGroups(shapes: Shaped[], regions: Group[]): Group[] {
  const last = regions.at(-1)?.tag ?? 0;
  const nameOf = new Map(regions.map(({ tag, name }) => [tag, name]));
  const blocks = shapes.flatMap(({ kind, counts }, i) =>
    counts.map(([tag, count]) => {
      const name = nameOf.get(tag)! + (kind === 'tet' ? '' : `_${kind}s`);
      return { tag: tag + i * last, count, name };
    }),
  );
  const regionCounts = new Map(blocks.map(({ tag, count }) => [tag, count]));
  const regionNames = new Map(blocks.map(({ tag, name }) => [tag, name]));
  return groupsOf({ regionCounts, regionNames, markers: new Int32Array() }, NAMES).regions;
}

/** Elements are numbered block by block, and side sets refer to those numbers. */
async function writeBlocks(
  mesh: MeshSource,
  shapes: Shaped[],
  blocks: ElementBlocks[],
): Promise<ElementFaces> {
  const faces = new ElementFaces(mesh);
  let total = 0;
  for (const [i, { kind, order, counts, chunks }] of shapes.entries()) {
    const { sides } = SHAPES[kind];
    const lastNumbers = new Map<number, number>();
    for (const [tag, count] of counts) {
      lastNumbers.set(tag, total);
      total += count;
    }
    for (const { tets: nodes, regions } of chunks) {
      await blocks[i].write(nodes, regions);
      for (let cell = 0; cell < regions.length;) {
        const region = regions[cell];
        let number = lastNumbers.get(region)!;
        for (; regions[cell] === region; cell++)
          faces.offer(nodes, order.length * cell, ++number, sides);
        lastNumbers.set(region, number);
      }
    }
    await blocks[i].finish();
  }
  return faces;
}
