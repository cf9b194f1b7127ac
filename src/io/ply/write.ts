import type { TriangleSurface } from '../../surface/surface.js';
import type { OutputFile } from '../files/output-file.js';

/** The coordinates or corners in one write. */
const BATCH = 3 * 4096;

export async function writePly(file: OutputFile, surface: TriangleSurface): Promise<void> {
  const { vertices, triangles } = surface;
  await file.append(`ply
format binary_little_endian 1.0
element vertex ${vertices.length / 3}
property double x
property double y
property double z
element face ${triangles.length / 3}
property list uchar int vertex_indices
end_header
`);
  for (let first = 0; first < vertices.length; first += BATCH) {
    const batch = vertices.subarray(first, first + BATCH);
    const bytes = Buffer.alloc(8 * batch.length);
    for (let i = 0; i < batch.length; i++) bytes.writeDoubleLE(batch[i], 8 * i);
    await file.append(bytes);
  }
  for (let first = 0; first < triangles.length; first += BATCH) {
    const batch = triangles.subarray(first, first + BATCH);
    const bytes = Buffer.alloc(13 * (batch.length / 3));
    for (let i = 0, at = 0; i < batch.length; i++) {
      if (i % 3 === 0) at = bytes.writeUInt8(3, at);
      at = bytes.writeInt32LE(batch[i], at);
    }
    await file.append(bytes);
  }
}
