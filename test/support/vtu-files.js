import { deflateSync } from 'node:zlib';

const WRITERS = {
  Float64: 'DoubleXE',
  Float32: 'FloatXE',
  Int32: 'Int32XE',
  UInt32: 'UInt32XE',
  Int64: 'BigInt64XE',
  UInt64: 'BigUInt64XE',
  UInt8: 'UInt8',
};
const BLOCK = 40;

function pack(type, values, order) {
  const width = type.match(/\d+/)[0] / 8;
  const bytes = Buffer.alloc(width * values.length);
  const write = `write${WRITERS[type].replace('XE', order === 'BigEndian' ? 'BE' : 'LE')}`;
  values.forEach((value, i) =>
    bytes[write](write.includes('Big') ? BigInt(value) : value, width * i),
  );
  return bytes;
}

/** The header and the data of an array. */
function stored(bytes, { zlib, header, order }) {
  if (!zlib) return [pack(header, [bytes.length], order), bytes];
  const blocks = [];
  for (let at = 0; at < bytes.length; at += BLOCK)
    blocks.push(deflateSync(bytes.subarray(at, at + BLOCK)));
  const sizes = [blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)];
  return [pack(header, sizes, order), Buffer.concat(blocks)];
}

/** Pieces have `vertices`, `tets` and `sizes`. `form` is ascii, binary, base64 or raw. */
export function vtuFile(
  pieces,
  { form = 'raw', zlib = false, header = 'UInt32', order = 'LittleEndian' } = {},
) {
  let appended = Buffer.alloc(0);
  function array(name, type, values) {
    const start = `<DataArray type="${type}" Name="${name}"`;
    if (form === 'ascii') return `${start} format="ascii">\n${values.join(' ')}\n</DataArray>`;
    const parts = stored(pack(type, values, order), { zlib, header, order });
    const text = parts.map((part) => part.toString('base64')).join('');
    if (form === 'binary') return `${start} format="binary">\n${text}\n</DataArray>`;
    const offset = appended.length;
    appended = Buffer.concat([appended, ...(form === 'raw' ? parts : [Buffer.from(text)])]);
    return `${start} format="appended" offset="${offset}"/>`;
  }
  const body = pieces.map(({ vertices, tets, sizes }) => {
    const cells = Array.from({ length: tets.length / 4 }, (_, cell) => cell);
    return `<Piece NumberOfPoints="${vertices.length / 3}" NumberOfCells="${cells.length}">
<Points>${array('Points', 'Float64', vertices)}</Points>
<Cells>${array('connectivity', 'Int64', tets)}
${array(
  'offsets',
  'Int32',
  cells.map((cell) => 4 * cell + 4),
)}
${array(
  'types',
  'UInt8',
  cells.map(() => 10),
)}</Cells>
<PointData>${array('size', 'Float32', sizes)}</PointData>
<CellData>${array('id', 'Int32', cells)}</CellData></Piece>`;
  });
  const head = `<?xml version="1.0"?><!-- a <test> -->
<VTKFile type="UnstructuredGrid" byte_order="${order}" header_type="${header}"${zlib ? ' compressor="vtkZLibDataCompressor"' : ''}>
<UnstructuredGrid>${body.join('')}</UnstructuredGrid>`;
  const tail =
    appended.length > 0
      ? [`<AppendedData encoding="${form}">\n_`, appended, '\n</AppendedData>']
      : [];
  return Buffer.concat([head, ...tail, '</VTKFile>'].map((part) => Buffer.from(part)));
}
