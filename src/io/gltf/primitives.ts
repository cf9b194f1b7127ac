import { IntList } from '../../base/arrays.js';
import { InputError } from '../../base/errors.js';
import { type Frame, mapPoint } from '../../geometry/image.js';
import { damaged } from '../files/input-file.js';
import type { Accessors, Shape } from './accessors.js';
import type { Draco } from './draco.js';
import type { GltfJson, Primitive } from './json.js';
import type { Placement } from './scene.js';

const enum Mode {
  Triangles = 4,
  Strip = 5,
  Fan = 6,
}

export interface Piece {
  vertices: Float64Array;
  triangles: Int32Array;
}

interface Stored extends Piece {
  targets: Primitive['targets'];
  /** Each has four joints for each vertex, and their weights. */
  influences: { joints: Float64Array; weights: Float64Array }[];
}

/** The triangles of a file's meshes, each read once. */
export class Primitives {
  private readonly byMesh = new Map<number, Stored[]>();
  private draco: Draco | undefined;

  constructor(
    private readonly json: GltfJson,
    private readonly accessors: Accessors,
  ) {}

  /** Morphed and skinned, but not yet placed. Points and lines are left out. */
  async piecesOf({ mesh, weights, joints }: Placement): Promise<Piece[]> {
    if (!this.byMesh.has(mesh)) {
      const stored: Stored[] = [];
      for (const primitive of this.json.meshes![mesh].primitives.filter(hasTriangles)) {
        stored.push(await this.read(`mesh ${Number(mesh)}`, primitive));
      }
      this.byMesh.set(mesh, stored);
    }
    const pieces: Piece[] = [];
    for (const stored of this.byMesh.get(mesh)!) {
      let vertices = await this.morphed(stored, weights);
      if (joints) this.accessors.claim(vertices.byteLength);
      if (joints) vertices = skinned(vertices, stored.influences, joints);
      pieces.push({ vertices, triangles: stored.triangles });
    }
    return pieces;
  }

  private async read(place: string, primitive: Primitive): Promise<Stored> {
    const { accessors } = this;
    const { attributes, indices, targets, mode = Mode.Triangles } = primitive;
    const names = Object.keys(attributes).filter((name) =>
      /^(POSITION|(JOINTS|WEIGHTS)_\d)$/.test(name),
    );
    const unpacked = await this.unpack(place, primitive, names);
    const read = (name: string, shape: Shape, count?: number): Promise<Float64Array> =>
      accessors.read(attributes[name]!, shape, count, unpacked?.attributes.get(name));
    const vertices = await read('POSITION', 'VEC3');
    const count = Math.floor(vertices.length / 3);
    const influences: Stored['influences'] = [];
    for (let set = 0; this.json.skins && names.includes(`JOINTS_${set}`); set++) {
      const joints = await read(`JOINTS_${set}`, 'VEC4', count);
      influences.push({ joints, weights: await read(`WEIGHTS_${set}`, 'VEC4', count) });
    }

    const corners =
      unpacked?.indices ??
      (indices === undefined
        ? new Float64Array(count).map((_, i) => i)
        : await accessors.read(indices, 'SCALAR'));
    const odd = corners.find(
      (vertex) => !Number.isInteger(vertex) || vertex < 0 || vertex >= count,
    );
    if (odd !== undefined) {
      throw damaged(accessors.path, place, `a vertex index from 0 to ${count - 1}`, `${odd}`);
    }
    if (mode === Mode.Triangles && corners.length % 3 !== 0) {
      throw damaged(accessors.path, place, 'a multiple of three corners', `${corners.length}`);
    }
    const triangles = trianglesOf(corners, unpacked ? Mode.Triangles : mode);
    return { vertices: vertices.subarray(0, 3 * count), triangles, targets, influences };
  }

  private async unpack(place: string, { attributes, extensions }: Primitive, names: string[]) {
    const { accessors, json } = this;
    const packing = extensions?.KHR_draco_mesh_compression;
    if (!packing) return undefined;
    const packed = await accessors.view(packing.bufferView);
    const held = names.filter((name) => name in packing.attributes);
    const wanted = held.map((name) => ({
      id: packing.attributes[name]!,
      accessor: json.accessors![attributes[name]!],
    }));
    this.draco ??= await (await import('./draco.js')).Draco.start();
    try {
      const mesh = this.draco.decode(packed, wanted, (bytes) => accessors.claim(bytes));
      if (mesh)
        return { ...mesh, attributes: new Map(held.map((it, i) => [it, mesh.attributes[i]])) };
    } catch (error) {
      // The decoder traps on some faults.
      if (error instanceof InputError) throw error;
    }
    throw damaged(accessors.path, place, 'Draco data', 'a damaged stream');
  }

  private async morphed(
    { vertices, targets = [] }: Stored,
    weights: number[],
  ): Promise<Float64Array> {
    for (const [i, { POSITION }] of targets.entries()) {
      if (!weights[i] || POSITION === undefined) continue;
      const shifts = await this.accessors.read(POSITION, 'VEC3', vertices.length / 3);
      vertices = vertices.map((value, at) => value + weights[i] * shifts[at]);
    }
    return vertices;
  }
}

function hasTriangles({ mode = Mode.Triangles, attributes }: Primitive): boolean {
  return [Mode.Triangles, Mode.Strip, Mode.Fan].includes(mode) && 'POSITION' in attributes;
}

function trianglesOf(corners: Float64Array, mode: Mode): Int32Array {
  if (mode === Mode.Triangles) return Int32Array.from(corners);
  const triangles = new IntList();
  for (let at = 0; at + 2 < corners.length; at++) {
    const odd = mode === Mode.Strip ? at & 1 : 0;
    triangles.push3(
      corners[mode === Mode.Fan ? 0 : at],
      corners[at + 1 + odd],
      corners[at + 2 - odd],
    );
  }
  return triangles.view();
}

/** Each vertex goes to the weighted mean of where its joints take it. */
function skinned(
  vertices: Float64Array,
  influences: Stored['influences'],
  frames: Frame[],
): Float64Array {
  const posed = new Float64Array(vertices.length);
  for (let vertex = 0; 3 * vertex < vertices.length; vertex++) {
    const [x, y, z] = vertices.subarray(3 * vertex, 3 * vertex + 3);
    const sum = [0, 0, 0];
    let total = 0;
    for (const { joints, weights } of influences) {
      for (let at = 4 * vertex; at < 4 * vertex + 4; at++) {
        if (weights[at] === 0) continue;
        mapPoint(frames[joints[at]], x, y, z).forEach(
          (value, k) => (sum[k] += weights[at] * value),
        );
        total += weights[at];
      }
    }
    posed.set(total > 0 ? sum.map((value) => value / total) : [x, y, z], 3 * vertex);
  }
  return posed;
}
