// What the glTF 2.0 specification and its extensions say of geometry.

export interface GltfJson {
  asset?: { version?: string };
  extensionsRequired?: string[];
  buffers?: { uri?: string }[];
  bufferViews?: BufferView[];
  accessors?: Accessor[];
  meshes?: Mesh[];
  nodes?: Node[];
  skins?: { joints: number[]; inverseBindMatrices?: number }[];
  scenes?: { nodes?: number[] }[];
  scene?: number;
}

export interface ByteRange {
  buffer: number;
  byteOffset?: number;
  byteLength: number;
}

export interface MeshoptRange extends ByteRange {
  byteStride: number;
  count: number;
  mode: string;
  filter?: string;
}

interface BufferView extends ByteRange {
  byteStride?: number;
  extensions?: { EXT_meshopt_compression?: MeshoptRange; KHR_meshopt_compression?: MeshoptRange };
}

export interface Stored {
  bufferView: number;
  byteOffset?: number;
}

export interface Accessor extends Partial<Stored> {
  componentType: number;
  type: string;
  count: number;
  normalized?: boolean;
  sparse?: { count: number; indices: Stored & { componentType: number }; values: Stored };
}

/** Accessors by their meaning, such as POSITION. */
type Attributes = Partial<Record<string, number>>;

export interface Primitive {
  mode?: number;
  attributes: Attributes;
  indices?: number;
  targets?: Attributes[];
  extensions?: { KHR_draco_mesh_compression?: { bufferView: number; attributes: Attributes } };
}

interface Mesh {
  name?: string;
  primitives: Primitive[];
  weights?: number[];
}

export interface Node {
  name?: string;
  children?: number[];
  mesh?: number;
  skin?: number;
  weights?: number[];
  matrix?: number[];
  translation?: number[];
  rotation?: number[];
  scale?: number[];
  extensions?: {
    EXT_mesh_gpu_instancing?: { attributes: Attributes };
    KHR_node_visibility?: { visible?: boolean };
  };
}
