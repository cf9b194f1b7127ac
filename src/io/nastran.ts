import { power } from '../base/power.js';
import { OutputError } from '../base/errors.js';
import { diagonalOf, emptyBox, include } from '../geometry/box.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import { asIdentifier, type Group, groupsOf, type NameRules } from './elements/groups.js';
import { quadsOf, solidsOf, totalOf } from './elements/layer-lists.js';
import { nodeOrderOf } from './elements/node-order.js';
import type { OutputFile } from './files/output-file.js';
import { TextWriter } from './text/text-writer.js';

const FIELD = 8;
const LARGE_FIELD = 16;
const MAX_ID = power(10, FIELD) - 1;
/** On an element's first line, after its id and its property. */
const NODES_ON_FIRST_LINE = 6;
/** In diagonals: thin enough to add no stiffness that single precision would show. */
const SKIN_THICKNESS = 1e-12;

const LAYER_CARDS = { prism: 'CPENTA  ', pyramid: 'CPYRAM  ', quad: 'CQUAD4  ' };

const NAMES: NameRules = {
  clean: (name) => asIdentifier(name, 'set_'),
  // A comment ends within the card's 80 columns.
  maxBytes: 46,
  keyOf: (name) => name.toUpperCase(),
  reserved: [],
};

/**
 * Writes bulk data in fixed fields. Each region is a PSOLID, with a material of the same number
 * that is left to the user. Each marker is a membrane of next to no thickness, to put loads on.
 */
export async function writeNastran(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { regions, boundaries } = groupsOf(mesh, NAMES);
  // Shells and solids share one range of property numbers.
  const skinBase = power(10, Math.max(3, String(regions.at(-1)?.tag).length));
  const layers = [...solidsOf(mesh), ...quadsOf(mesh)];
  refuseUnfitIds([
    ...regions.map(({ tag }) => tag),
    ...boundaries.map(({ tag }) => (tag < 0 ? tag : skinBase + tag)),
    mesh.vertexCount,
    mesh.tetCount + mesh.markers.length + totalOf(layers),
  ]);

  const out = new TextWriter(file, '');
  const box = emptyBox();
  await out.text('BEGIN BULK\n');
  await out.vertexRows(mesh, (coordinates, vertex, number) => {
    const [x, y, z] = coordinates.subarray(3 * vertex, 3 * vertex + 3);
    include(box, x, y, z);
    out.word('GRID*   ');
    out.integer(number, LARGE_FIELD);
    out.word(`${' '.repeat(LARGE_FIELD)}${real(x)}${real(y)}*\n*       ${real(z)}`);
  });

  const order = nodeOrderOf(mesh);
  await out.tetRows(mesh, (tets, tet, region, number) =>
    element(out, 'CTETRA  ', number, region, tets, tet, order.tet.length),
  );
  const { triangles, markers, tetCount } = mesh;
  const width = order.triangle.length;
  const card = `CTRIA${width}  `;
  await out.rows(markers.length, (t) =>
    element(out, card, tetCount + t + 1, skinBase + markers[t], triangles, t, width),
  );
  let last = tetCount + markers.length;
  for (const { kind, nodes, tags, order } of layers) {
    const base = kind === 'quad' ? skinBase : 0;
    await out.rows(tags.length, (i) =>
      element(out, LAYER_CARDS[kind], ++last, base + tags[i], nodes, i, order.length),
    );
  }

  const thickness = (SKIN_THICKNESS * diagonalOf(box)).toExponential(1).toUpperCase();
  const solid = (group: Group): string => property('PSOLID', group.tag, group, group.tag);
  const skin = (group: Group): string =>
    property('PSHELL', skinBase + group.tag, group, regions[0].tag, thickness);
  await out.text([...regions.map(solid), ...boundaries.map(skin), 'ENDDATA\n'].join(''));
}

function refuseUnfitIds(ids: number[]): void {
  const unfit = ids.find((id) => id < 1 || id > MAX_ID);
  if (unfit === undefined) return;
  throw new OutputError(
    `Nastran's numbers run from 1 to ${MAX_ID}, and this mesh needs ${unfit}; write a .vtu file instead.`,
  );
}

function element(
  out: TextWriter,
  card: string,
  id: number,
  property: number,
  nodes: Int32Array,
  index: number,
  width: number,
): void {
  out.word(card);
  out.integer(id, FIELD);
  out.integer(property, FIELD);
  for (let i = 0; i < width; i++) {
    if (i === NODES_ON_FIRST_LINE) out.word('+\n+       ');
    out.integer(nodes[width * index + i] + 1, FIELD);
  }
}

/** Nastran has no names, so they go in HyperMesh's comments, which other programs read too. */
function property(card: string, id: number, { name }: Group, ...fields: (number | string)[]) {
  const line = [id, ...fields].map((field) => String(field).padStart(FIELD)).join('');
  return `$HMNAME PROP${String(id).padStart(20)}"${name}"\n${card.padEnd(FIELD)}${line}\n`;
}

/** With the decimal point that Nastran asks for, and as many digits as fit a large field. */
function real(value: number): string {
  const size = Math.abs(value);
  const sign = Number(value < 0);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e12);
  // Rounding up can add a digit, so the first try may be too long.
  for (let digits = LARGE_FIELD - sign - (isPlain ? 2 : 5); ; digits--) {
    const text = isPlain ? value.toFixed(digits) : value.toExponential(digits).toUpperCase();
    if (text.length <= LARGE_FIELD) return text.padStart(LARGE_FIELD);
  }
}
