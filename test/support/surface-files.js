/** One tetrahedron in every surface format. Its coordinates are exact in single precision. */
export const POINTS = [
  [0, 0, 0],
  [1.5, 0, 0],
  [0, -2.25, 0],
  [0.125, 0.5, 300],
];
const FACES = [
  [0, 1, 2],
  [0, 3, 1],
  [1, 3, 2],
  [0, 2, 3],
];
export const POLYGONS = FACES.map((face) => face.map((vertex) => POINTS[vertex]));

export const lines = (...rows) => `${rows.flat(Infinity).join('\n')}\n`;
const pointRows = POINTS.map((point) => point.join(' '));
const faceRows = FACES.map((face) => `3 ${face.join(' ')}`);

export function polygonsOf({ vertices, starts, corners }) {
  const pointOf = (vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)];
  return Array.from({ length: starts.length - 1 }, (_, face) =>
    Array.from(corners.subarray(starts[face], starts[face + 1]), pointOf),
  );
}

export function textStl(name = 'part') {
  const facets = POLYGONS.map((polygon) => [
    'facet normal 0 0 0',
    'outer loop',
    polygon.map((point) => `vertex ${point.join(' ')}`),
    'endloop',
    'endfacet',
  ]);
  return lines(`solid ${name}`, facets, `endsolid ${name}`);
}

export function binaryStl(header = '') {
  const bytes = Buffer.alloc(84 + 50 * FACES.length);
  bytes.write(header);
  bytes.writeUInt32LE(FACES.length, 80);
  POLYGONS.forEach((polygon, face) => {
    polygon.flat().forEach((value, i) => bytes.writeFloatLE(value, 96 + 50 * face + 4 * i));
  });
  return bytes;
}

export function obj() {
  return lines(
    pointRows.map((row) => `v ${row}`),
    FACES.map((face) => `f ${face.map((vertex) => vertex + 1).join(' ')}`),
  );
}

export function off() {
  return lines('OFF', '4 4 0', pointRows, faceRows);
}

function plyHeader(format) {
  return lines(
    ['ply', `format ${format} 1.0`, 'comment a test', 'element vertex 4', 'property short id'],
    ['property double x', 'property float y', 'property double z'],
    ['element face 4', 'property list uchar int vertex_indices', 'property list uchar float uv'],
    ['element edge 1', 'property uint crease', 'end_header'],
  );
}

export function textPly() {
  const vertices = pointRows.map((row) => `10 ${row}`);
  const faces = faceRows.map((row) => `${row} 1 0.5`);
  return plyHeader('ascii') + lines(vertices, faces, '9');
}

/** `order` is LE or BE. In LE the first byte of data is a line feed. */
export function binaryPly(order, lineEnd = '\n') {
  const format = order === 'LE' ? 'binary_little_endian' : 'binary_big_endian';
  const body = Buffer.alloc(1024);
  let end = 0;
  const put = (type, value) => (end = body[`write${type}${order}`](value, end));
  for (const [x, y, z] of POINTS) {
    put('Int16', 10);
    put('Double', x);
    put('Float', y);
    put('Double', z);
  }
  for (const face of FACES) {
    body[end++] = 3;
    for (const vertex of face) put('Int32', vertex);
    body[end++] = 1;
    put('Float', 0.5);
  }
  put('UInt32', 9);
  const header = Buffer.from(plyHeader(format).replaceAll('\n', lineEnd));
  return Buffer.concat([header, body.subarray(0, end)]);
}

export const TEXT_FILES = [
  ['text.stl', textStl()],
  ['text.obj', obj()],
  ['text.off', off()],
  ['text.ply', textPly()],
];
export const BINARY_FILES = [
  ['binary.stl', binaryStl()],
  ['little.ply', binaryPly('LE')],
  ['big.ply', binaryPly('BE')],
];
