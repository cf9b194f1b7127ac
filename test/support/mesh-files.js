// One tet of region 7, with one triangle of marker 3, as other programs write it.
import { Buffer } from 'node:buffer';
import { lines, POINTS } from './surface-files.js';

const EDGES = ['01', '12', '02', '03', '13', '23'];
const middleOf = ([a, b]) => POINTS[a].map((value, axis) => (value + POINTS[b][axis]) / 2);
export const NODES = [...POINTS, ...EDGES.map(middleOf)];

const nodesOn = (edges) => [0, 1, 2, 3, ...edges.split(' ').map((edge) => 4 + EDGES.indexOf(edge))];
const USUAL = nodesOn('01 12 02 03 13 23');
const GMSH = nodesOn('01 12 02 03 23 13');
const TETGEN = nodesOn('23 03 01 12 13 02');
const FACE = [0, 2, 1];
const sparse = (node) => 900 - 7 * node;
const fromOne = (node) => node + 1;
const rows = (...records) => lines(records.map((record) => [record].flat(Infinity).join(' ')));

/** Values of a type that Buffer names, such as Int32BE. */
function packed(type, ...values) {
  const width = type.startsWith('Double') || type.startsWith('Big') ? 8 : 4;
  const flat = values.flat(Infinity);
  const bytes = Buffer.alloc(width * flat.length);
  const convert = type.startsWith('Big') ? BigInt : Number;
  flat.forEach((value, i) => bytes[`write${type}`](convert(value), width * i));
  return bytes;
}

const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const NAMES = rows('$PhysicalNames', 2, '2 3 "base"', '3 7 "steel"', '$EndPhysicalNames');

const msh41 = rows(
  ...['$MeshFormat', '4.1 0 8', '$EndMeshFormat', NAMES.trim(), '$Entities', '0 0 1 1'],
  ...['1 0 0 0 1 1 1 1 3 0', '1 0 0 0 1 1 1 1 7 1 -1', '$EndEntities'],
  ...['$Nodes', '1 10 837 900', '3 1 0 10', ...USUAL.map(sparse), ...NODES, '$EndNodes'],
  ...['$Elements', '2 2 1 2', '2 1 2 1', [1, FACE.map(sparse)], '3 1 11 1', [2, GMSH.map(sparse)]],
  ...['$EndElements', '$Comments', 'any text', '$EndComments'],
);

/** The tet is in two physical groups, so it is listed twice. */
const msh22 = rows(
  ...['$MeshFormat', '2.2 0 8', '$EndMeshFormat', NAMES.trim(), '$Nodes', 10],
  ...NODES.map((point, node) => [sparse(node), point]),
  ...['$EndNodes', '$Elements', 3, ['1 2 2 3 1', FACE.map(sparse)]],
  ...[['2 11 2 7 1', GMSH.map(sparse)], ['3 11 2 8 1', GMSH.map(sparse)], '$EndElements'],
);

function binaryMsh22(order) {
  const ints = (...values) => packed(`Int32${order}`, values);
  return joined(
    ...['$MeshFormat\n2.2 1 8\n', ints(1), `\n$EndMeshFormat\n${NAMES}$Nodes\n10\n`],
    ...NODES.flatMap((point, node) => [ints(sparse(node)), packed(`Double${order}`, point)]),
    '\n$EndNodes\n$Elements\n2\n',
    ints([2, 1, 2], [1, 3, 1], FACE.map(sparse), [11, 1, 2], [2, 7, 1], GMSH.map(sparse)),
    '\n$EndElements\n',
  );
}

function binaryMsh41() {
  const ints = (...values) => packed('Int32LE', values);
  const sizes = (...values) => packed('BigUInt64LE', values);
  const box = packed('DoubleLE', [0, 0, 0, 1, 1, 1]);
  return joined(
    ...['$MeshFormat\n4.1 1 8\n', ints(1), `\n$EndMeshFormat\n${NAMES}$Entities\n`],
    sizes(0, 0, 1, 1),
    ...[3, 7].flatMap((group) => [ints(1), box, sizes(1), ints(group), sizes(0)]),
    ...['\n$EndEntities\n$Nodes\n', sizes(1, 10, 837, 900), ints(3, 1, 0)],
    ...[sizes(10, USUAL.map(sparse)), packed('DoubleLE', NODES), '\n$EndNodes\n$Elements\n'],
    ...[sizes(2, 2, 1, 2), ints(2, 1, 2), sizes(1, 1, FACE.map(sparse))],
    ...[ints(3, 1, 11), sizes(1, 2, GMSH.map(sparse)), '\n$EndElements\n'],
  );
}

function vtk(version, form) {
  const block = (type, ...values) =>
    form === 'ASCII' ? rows(values) : joined(packed(`${type}BE`, values), '\n');
  const counted = ['CELLS 2 15\n', block('Int32', 3, FACE, 10, USUAL)];
  const offsets = [
    ...['METADATA\nINFORMATION 0\n\nCELLS 3 13\nOFFSETS vtktypeint64\n'],
    ...[block('BigInt64', 0, 3, 13), 'CONNECTIVITY vtktypeint64\n', block('BigInt64', FACE, USUAL)],
  ];
  return joined(
    `# vtk DataFile Version ${version}\nA title\n${form}\nDATASET UNSTRUCTURED_GRID\n`,
    ...['POINTS 10 double\n', block('Double', NODES), ...(version < 5 ? counted : offsets)],
    ...['CELL_TYPES 2\n', block('Int32', 5, 24), 'CELL_DATA 2\n'],
    ...['SCALARS heat double\nLOOKUP_TABLE default\n', block('Double', 1, 2)],
    ...['FIELD FieldData 1\ngmsh:physical 1 2 int\n', block('Int32', 3, 7)],
  );
}

const array = (name, ...values) =>
  `<DataArray type="Float64" Name="${name}" format="ascii">\n${rows(values)}</DataArray>`;
const vtu = lines(
  '<VTKFile type="UnstructuredGrid"><UnstructuredGrid>',
  ['<Piece NumberOfPoints="10" NumberOfCells="2">', '<Points>', array('Points', NODES)],
  ['</Points><Cells>', array('connectivity', FACE, USUAL), array('offsets', 3, 13)],
  [array('types', 5, 24), '</Cells><CellData>', array('CellEntityIds', 3, 7), '</CellData>'],
  '</Piece></UnstructuredGrid></VTKFile>',
);

const medit = (keyword) =>
  rows(
    ...['MeshVersionFormatted 2', 'Dimension', 3, 'Vertices', 10, ...NODES.map((p) => [p, 0])],
    ...['Edges', 1, '1 2 0', 'Triangles', 1, [FACE.map(fromOne), 3]],
    ...[keyword, 1, [USUAL.map(fromOne), 7], 'End'],
  );

const inp = lines(
  ['*Heading', '** A comment', '*Node'],
  NODES.map((point, node) => [sparse(node), ...point].join(', ')),
  ['*Element, type=C3D10,', ' elset=Volume1', `5, ${USUAL.slice(0, 6).map(sparse)},`],
  [`${USUAL.slice(6).map(sparse)}`, '*Elset, elset=region_7, generate', '1, 2000000000, 1'],
  ['*Surface, name=boundary_3', 'region_7, S1'],
);

export const tetgenFiles = (base) => ({
  node: rows('10 3 0 0', ...NODES.map((point, node) => [node + base, point])),
  ele: rows('1 10 1', [base, TETGEN.map((node) => node + base), 7]),
  face: rows('1 1', [base, [...FACE, 5, 4, 6].map((node) => node + base), 3]),
});

export const TEXT_MESHES = [
  ['new.msh', msh41],
  ['old.msh', msh22],
  ['old.vtk', vtk(4.2, 'ASCII').toString()],
  ['new.vtk', vtk(5.1, 'ASCII').toString()],
  ['text.vtu', vtu],
  ['medit.mesh', medit('TetrahedraP2')],
  ['gmsh.mesh', medit('Tetrahedra')],
  ['job.inp', inp],
];
export const BINARY_MESHES = [
  ['binary-new.msh', binaryMsh41()],
  ['little.msh', binaryMsh22('LE')],
  ['big.msh', binaryMsh22('BE')],
  ['binary-old.vtk', vtk(4.2, 'BINARY')],
  ['binary-new.vtk', vtk(5.1, 'BINARY')],
];

export const ASSEMBLY = lines(
  ['*Part, name=Tet', '*Node', '1, 0., 0., 0.', '2, 1.', '3, 0., 1.', '4, , , 1.D0'],
  ['*Element, type=C3D4', '1, 1, 2, 3, 4', '*End Part', '*Assembly'],
  ['*Instance, name=A, part=Tet', '*End Instance', '*Instance, name=B, part=Tet'],
  ['5., 0., 0.', '0., 0., 0., 0., 0., 1., 90.', '*End Instance'],
  ['*Elset, elset="far one", instance=B', '1,', '*Elset, elset=near', 'A.1', '*End Assembly'],
);

export const GLTF_BODY = joined(
  packed('FloatLE', [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]),
  packed('UInt32LE', [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2]),
);

/** A unit tet, placed twice: as it is, and mirrored and stretched under a shifted parent. */
export function gltf(uri) {
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: [0, 1] }],
    nodes: [
      { mesh: 0 },
      { matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 10, 0, 0, 1], children: [2] },
      { mesh: 0, name: 'twin', scale: [-2, 1, 1] },
    ],
    meshes: [{ name: 'tet', primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    images: [{ uri: 'missing.png' }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: 4, type: 'VEC3' },
      { bufferView: 0, byteOffset: 48, componentType: 5125, count: 12, type: 'SCALAR' },
    ],
    bufferViews: [{ buffer: 0, byteLength: 96 }],
    buffers: [{ uri, byteLength: 96 }],
  });
}

export const DATA_URI = `data:application/octet-stream;base64,${GLTF_BODY.toString('base64')}`;

export function glb() {
  const json = gltf().padEnd(4 * Math.ceil(gltf().length / 4));
  const words = (...values) => packed('UInt32LE', values);
  const header = words(2, 28 + json.length + GLTF_BODY.length, json.length);
  return joined('glTF', header, 'JSON', json, words(GLTF_BODY.length), 'BIN\0', GLTF_BODY);
}

/** Two parts with sets of one name, a local system, and surfaces with and without face labels. */
export const TWO_PARTS = lines(
  ['Bolt', 'Seal'].map((name, i) => [
    [`*Part, name=${name}`, i ? ['*System', '5., 0., 0., 5., 1., 0.', '5., 0., 1.'] : []],
    [
      '*Node',
      '1, 0., 0., 0.',
      '2, 1., 0., 0.',
      '4, 0., 0., 1.',
      '*Node, system=C',
      '3, 1., 90., 0.',
    ],
    ['*Element, type=C3D4', '1, 1, 2, 3, 4', '*Elset, elset=Set-1, generate', '1, 1, 1'],
    ['*Nset, nset=Set-1, elset=Set-1', '*Solid Section, elset=Set-1, material=M', '*End Part'],
  ]),
  ['*Assembly', '*Instance, name=Bolt-1, part=Bolt', '*End Instance'],
  ['*Instance, name=Seal-1, part=Seal', '*End Instance', '*Nset, nset=tip, instance=Seal-1', '4'],
  ['*Surface, name=skin', 'Bolt-1.Set-1', '*Surface, name=foot', 'Seal-1.1, S1', '*End Assembly'],
);
