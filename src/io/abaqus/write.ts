import { IntList } from '../../base/arrays.js';
import { sideName } from '../../geometry/periodic-cell.js';
import { ElementFaces, markersOfFaces, nodeNumbersOf } from '../elements/element-faces.js';
import {
  asIdentifier,
  groupsOf,
  membersOf,
  type NameRules,
  nodeSetsOf,
} from '../elements/groups.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { solidsOf } from '../elements/layer-lists.js';
import { nodeOrderOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { TextWriter } from '../text/text-writer.js';
import { PYRAMID_AS_WEDGE, WEDGE_FACES } from './wedges.js';

/** CalculiX reads this many characters of a number, and silently drops the rest. */
const NUMBER_WIDTH = 20;
/** Within the limits of 16 entries and 132 characters. */
const ENTRIES_PER_LINE = 10;
const FACE_LABELS = ['S1', 'S2', 'S3', 'S4', 'S5'];
const ALL_NODES = 'NALL';

const NAMES: NameRules = {
  clean: (name) => asIdentifier(name, 'set_'),
  // Of a label's 80 characters, CalculiX needs one for the kind of set.
  maxBytes: 79,
  keyOf: (name) => name.toUpperCase(),
  reserved: [ALL_NODES],
};

/** Writes the model data of an Abaqus or CalculiX job, to be included in one. */
export async function writeInp(file: OutputFile, mesh: MeshSource): Promise<void> {
  const matched = matchedSetsOf(mesh);
  const { regions, boundaries } = groupsOf(mesh, {
    ...NAMES,
    reserved: [...NAMES.reserved, ...matched.keys()],
  });
  const order = nodeOrderOf(mesh).tet;
  const out = new TextWriter(file, ',');

  await out.text(`*NODE, NSET=${ALL_NODES}\n`);
  await out.vertexRows(mesh, (coordinates, vertex, number) => {
    out.integer(number);
    out.point(coordinates, vertex, fitNumber);
  });

  const faces = new ElementFaces(mesh);
  const elementsOf = new Map(regions.map(({ tag, count }) => [tag, new IntList(count)]));
  await out.text(`*ELEMENT, TYPE=C3D${order.length}\n`);
  await out.tetRows(mesh, (tets, tet, region, number) => {
    out.integer(number);
    out.nodes(tets, tet, order);
    faces.offer(tets, order.length * tet, number);
    elementsOf.get(region)?.push(number);
  });
  let last = mesh.tetCount;
  for (const { kind, nodes, tags, order } of solidsOf(mesh)) {
    const corners = WEDGE_FACES[kind].flatMap((face) => face.slice(0, 3));
    await out.text('*ELEMENT, TYPE=C3D6\n');
    await out.rows(tags.length, (cell) => {
      const at = order.length * cell;
      out.integer(++last);
      for (const place of kind === 'prism' ? order : PYRAMID_AS_WEDGE)
        out.integer(nodes[at + place] + 1);
      faces.offer(nodes, at, last, corners);
      elementsOf.get(tags[cell])!.push(last);
    });
  }
  for (const { tag, name } of regions) {
    await writeSet(out, `*ELSET, ELSET=${name}`, elementsOf.get(tag)!.view());
  }

  const nodeSets = nodeSetsOf(mesh, NAMES);
  for (const [name, nodes] of nodeSets) {
    await writeSet(
      out,
      `*NSET, NSET=${name}`,
      nodes.map((node) => node + 1),
    );
  }
  for (const [name, numbers] of matched)
    await writeSet(out, `*NSET, NSET=${name}, UNSORTED`, numbers);
  const taken = new Set([...nodeSets.keys()].map(NAMES.keyOf));

  const facesOf = membersOf(boundaries, markersOfFaces(mesh));
  for (const { tag, name } of boundaries) {
    const members = facesOf.get(tag)!;
    if (!taken.has(NAMES.keyOf(name))) {
      await writeSet(out, `*NSET, NSET=${name}`, nodeNumbersOf(mesh, members));
    }
    await writeSurface(out, name, members, faces);
  }
}

/** The node numbers on opposite sides, in the same order, as `*EQUATION` pairs them. */
function matchedSetsOf({ periodic = [] }: MeshSource): Map<string, Int32Array> {
  const sets = new Map<string, Int32Array>();
  for (const { axis, low, high } of periodic.filter((link) => link.low.length > 0)) {
    [low, high].forEach((nodes, end) => {
      const numbers = nodes.map((node) => node + 1);
      sets.set(`periodic_${sideName(axis + 3 * end)}`, numbers);
    });
  }
  return sets;
}

async function writeSet(out: TextWriter, heading: string, numbers: Int32Array): Promise<void> {
  await out.text(`${heading}\n`);
  await out.rows(Math.ceil(numbers.length / ENTRIES_PER_LINE), (row) => {
    const end = Math.min(numbers.length, (row + 1) * ENTRIES_PER_LINE);
    for (let i = row * ENTRIES_PER_LINE; i < end; i++) out.integer(numbers[i]);
  });
}

async function writeSurface(
  out: TextWriter,
  name: string,
  members: Int32Array,
  { elements, faces }: ElementFaces,
): Promise<void> {
  const owned = members.filter((t) => elements[t] > 0);
  if (owned.length > 0) await out.text(`*SURFACE, NAME=${name}, TYPE=ELEMENT\n`);
  await out.rows(owned.length, (i) => {
    out.integer(elements[owned[i]]);
    out.word(FACE_LABELS[faces[owned[i]]]);
  });
}

/** The spelling with the most digits that fits the field. */
function fitNumber(value: number): string {
  let text = String(value);
  for (let digits = 17; text.length > NUMBER_WIDTH; digits--) {
    const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
    const spellings = [
      value.toPrecision(digits).replace(/^(-?)0\./, '$1.'),
      `${mantissa}e${Number(exponent)}`,
      `${mantissa.replace('.', '')}e${Number(exponent) - digits + 1}`,
    ];
    text = spellings.find(({ length }) => length <= NUMBER_WIDTH) ?? text;
  }
  return text;
}
