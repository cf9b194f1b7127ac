import {
  Accessor,
  type GLTF,
  type JSONDocument,
  Logger,
  type mat4,
  MathUtils,
  type Mesh,
  NodeIO,
  Primitive,
  type vec3,
  type vec4,
} from '@gltf-transform/core';
import { InputError } from '../../base/errors.js';
import type { PolygonSoup } from '../../surface/surface.js';
import {
  COPY_AGAIN,
  damaged,
  EXPORT_AGAIN,
  type InputFile,
  MAX_FILE_BYTES,
  unreadable,
} from '../files/input-file.js';
import { type GltfFile, loadBuffer, parseGltf } from './file.js';
import { SoupBuilder } from '../elements/soup-builder.js';

/** Instances can make a small file stand for any number of corners. */
const MAX_CORNERS = 3e8;
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const { TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitive.Mode;

interface Placement {
  mesh: number;
  /** By columns. */
  matrix: number[];
  name?: string;
}

/** The triangles of a glTF file's scene, where its nodes place them. */
export async function readGltf(file: InputFile): Promise<PolygonSoup> {
  const { path } = file;
  try {
    const gltf = parseGltf(file);
    const io = new NodeIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const document = await io.readJSON(await geometryOf(path, gltf));
    return soupOf(path, document.getRoot().listMeshes(), placementsOf(path, gltf.json));
  } catch (error) {
    // JSON of the wrong shape fails in many ways, mostly inside the library.
    if (error instanceof InputError) throw error;
    throw unreadable(path, 'its JSON does not describe meshes as glTF 2 does', EXPORT_AGAIN);
  }
}

/** The document with positions and indices alone, so that images are never looked for. */
async function geometryOf(path: string, { json, body }: GltfFile): Promise<JSONDocument> {
  const resources: JSONDocument['resources'] = {};
  const buffers: GLTF.IBuffer[] = [];
  let total = 0;
  const claim = (bytes: number): void => {
    total += bytes;
    if (total <= MAX_FILE_BYTES) return;
    throw unreadable(path, 'its arrays reach the limit of 2 GiB', 'export fewer faces');
  };
  for (const buffer of json.buffers ?? []) {
    const bytes = await loadBuffer(path, buffer.uri, body);
    claim(bytes.length);
    const uri = `buffer${buffers.length}`;
    resources[uri] = new Uint8Array(bytes);
    buffers.push({ uri, byteLength: bytes.length });
  }
  const bufferViews = json.bufferViews ?? [];
  bufferViews.forEach(({ buffer, byteOffset = 0, byteLength }, view) => {
    expectRoom(path, `buffer view ${view}`, byteOffset, byteLength, buffers[buffer]);
  });

  const accessors: GLTF.IAccessor[] = [];
  const keep = (index: number): number => {
    const accessor = json.accessors![index];
    claim(checkedSize(path, `accessor ${index}`, accessor, bufferViews, buffers));
    return accessors.push(accessor) - 1;
  };
  const meshes = (json.meshes ?? []).map(({ name, primitives }) => ({
    name,
    primitives: primitives.filter(hasTriangles).map(({ mode, attributes, indices }) => ({
      mode,
      attributes: { POSITION: keep(attributes.POSITION) },
      indices: indices === undefined ? undefined : keep(indices),
    })),
  }));
  return {
    json: { asset: { version: '2.0' }, buffers, bufferViews, accessors, meshes },
    resources,
  };
}

function hasTriangles({ mode = TRIANGLES, attributes }: GLTF.IMeshPrimitive): boolean {
  return [TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN].includes(mode) && 'POSITION' in attributes;
}

/** The bytes that an accessor unpacks to, once its data is seen to be there. */
function checkedSize(
  path: string,
  place: string,
  accessor: GLTF.IAccessor,
  views: GLTF.IBufferView[],
  buffers: GLTF.IBuffer[],
): number {
  const { type, componentType, count, bufferView, byteOffset = 0, sparse } = accessor;
  const width = Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
  if (!Number.isInteger(count) || count < 0) throw damaged(path, place, 'a count', 'none');
  if (bufferView !== undefined) {
    const stride = Math.max(views[bufferView].byteStride ?? 0, width);
    expectRoom(path, place, byteOffset, Math.max(count - 1, 0) * stride + width, views[bufferView]);
  } else if (!buffers.some(({ byteLength }) => byteLength >= count)) {
    throw damaged(path, place, 'a buffer view', 'none');
  }
  if (sparse) expectRoom(path, place, 0, sparse.count * width, views[sparse.values.bufferView]);
  return count * width;
}

function expectRoom(
  path: string,
  place: string,
  start: number,
  length: number,
  { byteLength }: { byteLength: number },
): void {
  if (start >= 0 && length >= 0 && start + length <= byteLength) return;
  throw damaged(path, place, `${Number(start + length)} bytes`, `${byteLength}`, COPY_AGAIN);
}

/** Composed here, because the library would split each matrix into factors, which rounds it. */
function placementsOf(path: string, json: GLTF.IGLTF): Placement[] {
  const { nodes = [], meshes = [], scenes, scene = 0 } = json;
  if (nodes.length === 0) return meshes.map((_, mesh) => ({ mesh, matrix: IDENTITY }));
  const inner = new Set(nodes.flatMap(({ children = [] }) => children));
  const roots = scenes?.[scene]?.nodes ?? [...nodes.keys()].filter((node) => !inner.has(node));
  const waiting = roots.map((index) => ({ index, outer: IDENTITY })).reverse();
  const seen = new Set<GLTF.INode>();
  const placements: Placement[] = [];
  while (waiting.length > 0) {
    const { index, outer } = waiting.pop()!;
    const node = nodes[index];
    if (seen.has(node)) throw damaged(path, `node ${index}`, 'one parent', 'several');
    seen.add(node);
    const matrix = product(outer, node.matrix ?? matrixOf(node));
    if (node.mesh !== undefined) placements.push({ mesh: node.mesh, matrix, name: node.name });
    for (const child of node.children?.toReversed() ?? []) {
      waiting.push({ index: child, outer: matrix });
    }
  }
  return placements;
}

function matrixOf(node: GLTF.INode): number[] {
  const { translation = [0, 0, 0], rotation = [0, 0, 0, 1], scale = [1, 1, 1] } = node;
  const matrix = [...IDENTITY] as mat4;
  return MathUtils.compose(translation as vec3, rotation as vec4, scale as vec3, matrix);
}

function product(a: number[], b: number[]): number[] {
  return IDENTITY.map((_, at) => {
    const [row, column] = [at & 3, at & ~3];
    return [0, 1, 2, 3].reduce((sum, k) => sum + a[row + 4 * k] * b[column + k], 0);
  });
}

function isMirrored([a, b, c, , d, e, f, , g, h, i]: number[]): boolean {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0;
}

function soupOf(path: string, meshes: Mesh[], placements: Placement[]): PolygonSoup {
  const sizes = meshes.map((mesh) => mesh.listPrimitives().reduce((sum, p) => sum + sizeOf(p), 0));
  if (placements.reduce((sum, { mesh }) => sum + sizes[mesh], 0) > MAX_CORNERS) {
    throw unreadable(path, 'it passes the limit of 100 million triangles', 'export fewer faces');
  }
  const soup = new SoupBuilder();
  for (const { mesh, matrix, name } of placements) {
    soup.setGroup(String(name || meshes[mesh].getName()).replace(/\s+/g, ' '));
    for (const primitive of meshes[mesh].listPrimitives()) {
      const fail = (expected: string, found: number): InputError =>
        damaged(path, `mesh ${mesh}`, expected, `${found}`);
      const first = soup.vertexCount;
      addVertices(soup, primitive.getAttribute('POSITION')!, matrix, fail);
      addTriangles(soup, primitive, first, isMirrored(matrix), fail);
    }
  }
  return soup.finish();
}

/** Its corners or its vertices, whichever are more. */
function sizeOf(primitive: Primitive): number {
  const vertices = primitive.getAttribute('POSITION')!.getCount();
  const listed = primitive.getIndices()?.getCount() ?? vertices;
  return Math.max(vertices, primitive.getMode() === TRIANGLES ? listed : 3 * listed);
}

type Failure = (expected: string, found: number) => InputError;

function addVertices(soup: SoupBuilder, positions: Accessor, m: number[], fail: Failure): void {
  const point = [NaN, NaN, NaN];
  for (let vertex = 0, count = positions.getCount(); vertex < count; vertex++) {
    const [x, y, z] = positions.getElement(vertex, point);
    for (let axis = 0; axis < 3; axis++) {
      const value = m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis];
      if (!Number.isFinite(value)) throw fail('a finite coordinate', value);
      soup.coordinates.push(value);
    }
  }
}

function addTriangles(
  soup: SoupBuilder,
  primitive: Primitive,
  first: number,
  mirrored: boolean,
  fail: Failure,
): void {
  const vertexCount = soup.vertexCount - first;
  const indices = primitive.getIndices()?.getArray();
  const count = indices?.length ?? vertexCount;
  const mode = primitive.getMode();
  if (mode === TRIANGLES && count % 3 !== 0) throw fail('a multiple of three corners', count);
  const addCorner = (at: number): void => {
    const vertex = indices ? indices[at] : at;
    if (!Number.isInteger(vertex) || vertex < 0 || vertex >= vertexCount) {
      throw fail(`a vertex index from 0 to ${vertexCount - 1}`, vertex);
    }
    soup.corners.push(first + vertex);
  };
  for (let at = 0; at + 2 < count; at += mode === TRIANGLES ? 3 : 1) {
    const isReversed = mirrored !== (mode === TRIANGLE_STRIP && at % 2 === 1);
    addCorner(mode === TRIANGLE_FAN ? 0 : at);
    addCorner(at + (isReversed ? 2 : 1));
    addCorner(at + (isReversed ? 1 : 2));
    soup.endFace();
  }
}
