// glTF scenes and 3MF packages of unit cubes.
import { Buffer } from 'node:buffer';
import { deflateRawSync, gzipSync } from 'node:zlib';
import draco3d from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { box } from './shapes.js';

export const CUBE = box();
const COMPONENTS = { Int16Array: 5122, Uint16Array: 5123, Uint32Array: 5125, Float32Array: 5126 };
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4, MAT4: 16 };
const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
const padded = (bytes, fill) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3, fill)]);

/** A cube in one node, for a test to alter. */
class Scene {
  constructor() {
    this.body = Buffer.alloc(0);
    this.json = { asset: { version: '2.0' }, accessors: [], bufferViews: [], buffers: [{}] };
    this.primitive = {
      attributes: { POSITION: this.accessor('VEC3', Float32Array.from(CUBE.vertices)) },
      indices: this.accessor('SCALAR', Uint16Array.from(CUBE.triangles)),
    };
    this.mesh = { primitives: [this.primitive] };
    this.node = { mesh: 0 };
    Object.assign(this.json, { meshes: [this.mesh], nodes: [this.node] });
  }

  range(array) {
    const range = { buffer: 0, byteOffset: this.body.length, byteLength: array.byteLength };
    this.body = padded(Buffer.concat([this.body, bytesOf(array)]), 0);
    return range;
  }

  view(array) {
    return this.json.bufferViews.push(this.range(array)) - 1;
  }

  accessor(type, array, more) {
    const stored = { bufferView: this.view(array), count: array.length / WIDTHS[type] };
    const componentType = COMPONENTS[array.constructor.name];
    return this.json.accessors.push({ ...stored, componentType, type, ...more }) - 1;
  }

  sparse(indices, values) {
    return {
      count: indices.length,
      indices: { bufferView: this.view(Uint32Array.from(indices)), componentType: 5125 },
      values: { bufferView: this.view(Float32Array.from(values)) },
    };
  }

  glb() {
    const text = padded(Buffer.from(JSON.stringify(this.json)), 0x20);
    const words = (...values) => bytesOf(Uint32Array.from(values));
    const header = words(2, 28 + text.length + this.body.length, text.length);
    const parts = ['glTF', header, 'JSON', text, words(this.body.length), 'BIN\0', this.body];
    return Buffer.concat(parts.map((part) => Buffer.from(part)));
  }
}

function scene(alter) {
  const made = new Scene();
  alter(made);
  return made.glb();
}

const TOP = [...Array(8).keys()].filter((vertex) => CUBE.vertices[3 * vertex + 2] === 1);
const shift = (x) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1];

function packWithMeshopt(made, extension) {
  const pack = (view, array, count, mode) => {
    const byteStride = array.byteLength / count;
    const packed = MeshoptEncoder.encodeGltfBuffer(bytesOf(array), count, byteStride, mode);
    made.json.bufferViews[view] = {
      ...{ buffer: 1, byteLength: array.byteLength, ...(view === 0 && { byteStride }) },
      extensions: { [extension]: { ...made.range(packed), byteStride, count, mode } },
    };
  };
  // As gltfpack does: short integers with a gap after each point, and a buffer that is not there.
  const points = Int16Array.from({ length: 32 }, (_, i) =>
    i % 4 < 3 ? 32767 * CUBE.vertices[i - (i >> 2)] : 0,
  );
  pack(0, points, 8, 'ATTRIBUTES');
  pack(1, Uint16Array.from(CUBE.triangles), 36, 'TRIANGLES');
  Object.assign(made.json.accessors[0], { componentType: 5122, normalized: true });
  made.json.buffers.push({ uri: 'fallback.bin' });
  made.json.extensionsRequired = [extension, 'KHR_mesh_quantization'];
}

function packWithDraco(made, draco) {
  const [builder, mesh, out] = [
    new draco.MeshBuilder(),
    new draco.Mesh(),
    new draco.DracoInt8Array(),
  ];
  builder.AddFacesToMesh(mesh, 12, Uint32Array.from(CUBE.triangles));
  const POSITION = builder.AddFloatAttribute(
    mesh,
    draco.POSITION,
    8,
    3,
    Float32Array.from(CUBE.vertices),
  );
  const encoder = new draco.Encoder();
  encoder.SetAttributeQuantization(draco.POSITION, 14);
  const length = encoder.EncodeMeshToDracoBuffer(mesh, out);
  Object.assign(made.json, { bufferViews: [], extensionsRequired: ['KHR_draco_mesh_compression'] });
  made.body = Buffer.alloc(0);
  for (const accessor of made.json.accessors) delete accessor.bufferView;
  const bufferView = made.view(Int8Array.from({ length }, (_, i) => out.GetValue(i)));
  made.primitive.extensions = {
    KHR_draco_mesh_compression: { bufferView, attributes: { POSITION } },
  };
}

await MeshoptEncoder.ready;
const draco = await draco3d.createEncoderModule();

/** Each with its volume and its bounds. */
export const SCENES = [
  [
    'instances.glb',
    4,
    [-2, 0, 10, 6, 1, 11],
    (made) => {
      const floats = (type, ...values) => made.accessor(type, Float32Array.from(values));
      const attributes = {
        TRANSLATION: floats('VEC3', 0, 0, 0, 5, 0, 0, -1, 0, 0),
        ROTATION: made.accessor(
          'VEC4',
          Int16Array.of(0, 0, 0, 32767, 0, 0, 0, 32767, 0, 0, 23170, 23170),
          { normalized: true },
        ),
        SCALE: floats('VEC3', 2, 1, 1, 1, 1, 1, 1, 1, 1),
      };
      made.node.translation = [0, 0, 10];
      made.node.extensions = { EXT_mesh_gpu_instancing: { attributes } };
    },
  ],
  [
    'morph.glb',
    3,
    [0, 0, 0, 1, 1, 3],
    (made) => {
      const sparse = made.sparse(
        TOP,
        TOP.flatMap(() => [0, 0, 4]),
      );
      const POSITION =
        made.json.accessors.push({ type: 'VEC3', componentType: 5126, count: 8, sparse }) - 1;
      made.primitive.targets = [{}, { POSITION }];
      made.mesh.weights = [1, 1];
      made.node.weights = [1, 0.5];
    },
  ],
  [
    'sparse.glb',
    2,
    [0, 0, 0, 1, 1, 2],
    (made) => {
      const sparse = made.sparse(
        TOP,
        TOP.flatMap((v) => [...CUBE.vertices.slice(3 * v, 3 * v + 2), 2]),
      );
      const points = Float32Array.of(9, 9, 9, ...CUBE.vertices);
      made.primitive.attributes.POSITION = made.accessor('VEC3', points, {
        byteOffset: 12,
        count: 8,
        sparse,
      });
    },
  ],
  [
    'skin.glb',
    4,
    [1, 0, 0, 2, 1, 4],
    (made) => {
      const perVertex = (value) => [...Array(8).keys()].flatMap((v) => [value(v), 0, 0, 0]);
      Object.assign(made.primitive.attributes, {
        JOINTS_0: made.accessor('VEC4', Uint16Array.from(perVertex((v) => +TOP.includes(v)))),
        WEIGHTS_0: made.accessor('VEC4', Float32Array.from(perVertex(() => 1))),
      });
      const inverseBindMatrices = made.accessor(
        'MAT4',
        Float32Array.of(...shift(-4), ...shift(-4)),
      );
      made.json.skins = [{ joints: [1, 2], inverseBindMatrices }];
      made.json.nodes.push({ matrix: shift(5), children: [2] }, { translation: [0, 0, 3] });
      Object.assign(made.node, { skin: 0, scale: [7, 7, 7] });
    },
  ],
  [
    'hidden.glb',
    1,
    [0, 0, 0, 1, 1, 1],
    (made) => {
      const extensions = { KHR_node_visibility: { visible: false } };
      made.json.nodes.push({ extensions, children: [2] }, { mesh: 0, matrix: shift(3) });
    },
  ],
  [
    'meshopt.glb',
    1,
    [0, 0, 0, 1, 1, 1],
    (made) => packWithMeshopt(made, 'EXT_meshopt_compression'),
  ],
  [
    'meshopt-khr.glb',
    1,
    [0, 0, 0, 1, 1, 1],
    (made) => packWithMeshopt(made, 'KHR_meshopt_compression'),
  ],
  ['draco.glb', 1, [0, 0, 0, 1, 1, 1], (made) => packWithDraco(made, draco)],
].map(([name, volume, bounds, alter]) => ({ name, volume, bounds, bytes: scene(alter) }));

/** Little-endian integers, each as [bytes, value]. */
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([width, value]) => bytesOf(BigUint64Array.of(BigInt(value))).subarray(0, width)),
  );
}

export function zip(parts, { isStored = false, is64 = false } = {}) {
  const [bodies, directory] = [[], []];
  const wide = (value) => [4, is64 ? 0xffffffff : value];
  let at = 0;
  for (const [path, content] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(content)];
    const packed = isStored ? data : deflateRawSync(data);
    const checksum = gzipSync(data).subarray(-8).readUInt32LE();
    const extra = is64
      ? fields([2, 1], [2, 24], [8, data.length], [8, packed.length], [8, at])
      : Buffer.alloc(0);
    const shared = fields(
      [2, 45],
      [2, 0],
      [2, isStored ? 0 : 8],
      [4, 0],
      [4, checksum],
      wide(packed.length),
      wide(data.length),
      [2, name.length],
      [2, extra.length],
    );
    bodies.push(fields([4, 0x04034b50]), shared, name, extra, packed);
    directory.push(
      fields([4, 0x02014b50], [2, 45]),
      shared,
      fields([6, 0], [4, 0], wide(at)),
      name,
      extra,
    );
    at += 30 + name.length + extra.length + packed.length;
  }
  const [count, size] = [Object.keys(parts).length, Buffer.concat(directory).length];
  const end64 = fields(
    [4, 0x06064b50],
    [8, 44],
    [2, 45],
    [2, 45],
    [8, 0],
    [8, count],
    [8, count],
    [8, size],
    [8, at],
    [4, 0x07064b50],
    [4, 0],
    [8, at + size],
    [4, 1],
  );
  const end = fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, size], wide(at), [2, 0]);
  return Buffer.concat([...bodies, ...directory, ...(is64 ? [end64] : []), end]);
}

/** The <mesh> of a surface. */
export function meshXml({ vertices, triangles }, more = '') {
  const rows = (values, row) =>
    Array.from({ length: values.length / 3 }, (_, i) =>
      row(...values.slice(3 * i, 3 * i + 3)),
    ).join('\n');
  const points = rows(vertices, (x, y, z) => `<vertex x="${x}" y="${y}" z="${z}"/>`);
  const faces = rows(triangles, (a, b, c) => `<triangle v3="${c}" v1="${a}" v2='${b}' />`);
  return `<mesh><vertices>${points}</vertices><triangles>${faces}</triangles>${more}</mesh>`;
}

export function modelXml(resources, items, attributes = '') {
  const schemas = 'http://schemas.microsoft.com/3dmanufacturing';
  return `<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="${schemas}/core/2015/02" xmlns:p="${schemas}/production/2015/06" ${attributes}>
<metadata name="Title"><![CDATA[a <b> c]]></metadata>
<resources>${resources}</resources><build>${items}</build></model>`;
}

/** A cube, and a mirrored one of 10 mm that is a component in another part and unit. */
export const PACKAGE = {
  '_rels/.rels': `<Relationships><Relationship Target="/3D/the%20root.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>`,
  '3D/the root.model': modelXml(
    `<object id="1" name="pi&#232;ce &amp; co">${meshXml(CUBE)}</object>
     <object id="2"><components>
       <component p:path="/3D/Objects/big.model" objectid="1" transform="-1 0 0 0 1 0 0 0 1 -5 0 0"/>
     </components></object>
     <object id="3" type="support" name="prop">${meshXml(CUBE)}</object>`,
    '<item objectid="1"/><item objectid="2" transform="0 1 0 -1 0 0 0 0 1 0 0 2"/><item objectid="3"/>',
    'requiredextensions="p"',
  ),
  '3D/Objects/big.model': modelXml(
    `<object id="1">${meshXml(CUBE)}</object>`,
    '',
    'unit="centimeter"',
  ),
  'Metadata/model_settings.config':
    '<config><object id="2"><metadata key="name" value="lid"/></object></config>',
};
