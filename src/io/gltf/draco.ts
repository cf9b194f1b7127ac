import draco3d from 'draco3dgltf';
import type { Accessor } from './json.js';

const FLOAT = 5126;

type DecoderModule = Awaited<ReturnType<typeof draco3d.createDecoderModule>>;
type Heap = 'HEAPF32' | 'HEAP32' | 'HEAPU32';

interface DracoMesh {
  indices: Float64Array;
  /** As they were stored, so not yet normalized. */
  attributes: Float64Array[];
}

/** An attribute's number in the stream, and the accessor that describes it. */
interface Wanted {
  id: number;
  accessor: Accessor;
}

/** Unpacks KHR_draco_mesh_compression. A damaged stream may spoil it, so each file gets its own. */
export class Draco {
  private constructor(private readonly module: DecoderModule) {}

  static async start(): Promise<Draco> {
    return new Draco(await draco3d.createDecoderModule({ printErr: () => {} }));
  }

  /** Returns nothing for a damaged stream. `claim` is told the bytes before they are taken. */
  decode(packed: Buffer, wanted: Wanted[], claim: (bytes: number) => void): DracoMesh | undefined {
    const { module } = this;
    const [decoder, buffer, mesh] = [
      new module.Decoder(),
      new module.DecoderBuffer(),
      new module.Mesh(),
    ];
    buffer.Init(new Int8Array(packed.buffer, packed.byteOffset, packed.length), packed.length);
    if (!decoder.DecodeBufferToMesh(buffer, mesh).ok()) return undefined;

    const copyOut = (count: number, heap: Heap, fill: (bytes: number, at: number) => unknown) => {
      claim(4 * count);
      const at = module._malloc(4 * count);
      const isFilled = fill(4 * count, at);
      const values = Float64Array.from(module[heap].subarray(at / 4, at / 4 + count));
      module._free(at);
      return isFilled ? values : undefined;
    };
    const indices = copyOut(3 * mesh.num_faces(), 'HEAPU32', (bytes, at) =>
      decoder.GetTrianglesUInt32Array(mesh, bytes, at),
    );
    const attributes = wanted.flatMap(({ id, accessor }) => {
      const attribute = decoder.GetAttributeByUniqueId(mesh, id);
      if (!(attribute as unknown as { ptr: number }).ptr) return [];
      const isReal = accessor.componentType === FLOAT;
      const type = isReal ? module.DT_FLOAT32 : module.DT_INT32;
      const count = mesh.num_points() * attribute.num_components();
      return (
        copyOut(count, isReal ? 'HEAPF32' : 'HEAP32', (bytes, at) =>
          decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, bytes, at),
        ) ?? []
      );
    });
    for (const object of [mesh, buffer, decoder]) module.destroy(object);
    return indices && attributes.length === wanted.length ? { indices, attributes } : undefined;
  }
}
