import { extname } from 'node:path';
import { UsageError } from '../base/errors.js';
import type { TriangleSurface } from '../surface/surface.js';
import { normalAt } from '../geometry/vectors.js';
import { checkWritable, writeAllAtomically } from './files/atomic-file.js';
import type { OutputFile } from './files/output-file.js';

/** Vertices or triangles in one write. */
const BATCH = 4096;

/** Gives a file's contents piece by piece. */
type Encoder = (surface: TriangleSurface) => Iterable<string | Uint8Array>;

const ENCODERS = new Map<string, Encoder>([
  ['.stl', encodeStl],
  ['.obj', encodeObj],
  ['.off', encodeOff],
  ['.ply', encodePly],
]);

/** Finds out beforehand whether `writeSurface` would refuse this path. */
export async function checkSurfacePath(path: string): Promise<void> {
  encoderFor(path);
  await checkWritable(path);
}

/** The extension picks the format; none rounds. If this throws, an older file is left whole. */
export function writeSurface(
  path: string,
  surface: TriangleSurface,
  signal?: AbortSignal,
): Promise<void> {
  return writeSurfaces([path], surface, signal);
}

/** The same for several paths. No file is replaced until all are written. */
export async function writeSurfaces(
  paths: string[],
  surface: TriangleSurface,
  signal?: AbortSignal,
): Promise<void> {
  const files = paths.map((path) => {
    const pieces = encoderFor(path)(surface);
    async function fill(file: OutputFile): Promise<void> {
      for (const piece of pieces) await file.append(piece);
    }
    return { path, fill };
  });
  await writeAllAtomically(files, signal);
}

function encoderFor(path: string): Encoder {
  const encoder = ENCODERS.get(extname(path).toLowerCase());
  if (encoder) return encoder;
  throw new UsageError(
    `Cannot tell which format to write to ${path}; end its name in .stl, .obj, .off or .ply.`,
  );
}

/** As text, since binary STL has single precision. */
function* encodeStl({ vertices, triangles }: TriangleSurface): Iterable<string> {
  const normal = new Float64Array(3);
  const vertex = (v: number): string => `vertex ${vertices.subarray(3 * v, 3 * v + 3).join(' ')}\n`;
  yield 'solid surface\n';
  yield* asText(triangles, (a, b, c) => {
    const length = normalAt(vertices, 3 * a, 3 * b, 3 * c, normal);
    const unit = normal.map((value) => value / length || 0).join(' ');
    return `facet normal ${unit}\nouter loop\n${vertex(a)}${vertex(b)}${vertex(c)}endloop\nendfacet\n`;
  });
  yield 'endsolid surface\n';
}

function* encodeObj({ vertices, triangles }: TriangleSurface): Iterable<string> {
  yield* asText(vertices, (x, y, z) => `v ${x} ${y} ${z}\n`);
  yield* asText(triangles, (a, b, c) => `f ${a + 1} ${b + 1} ${c + 1}\n`);
}

function* encodeOff({ vertices, triangles }: TriangleSurface): Iterable<string> {
  yield `OFF\n${vertices.length / 3} ${triangles.length / 3} 0\n`;
  yield* asText(vertices, (x, y, z) => `${x} ${y} ${z}\n`);
  yield* asText(triangles, (a, b, c) => `3 ${a} ${b} ${c}\n`);
}

function* encodePly({ vertices, triangles }: TriangleSurface): Iterable<string | Uint8Array> {
  yield 'ply\nformat binary_little_endian 1.0\n';
  yield `element vertex ${vertices.length / 3}\nproperty double x\nproperty double y\nproperty double z\n`;
  yield `element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\nend_header\n`;
  for (const batch of batchesOf(vertices)) {
    const bytes = Buffer.alloc(8 * batch.length);
    for (let i = 0; i < batch.length; i++) bytes.writeDoubleLE(batch[i], 8 * i);
    yield bytes;
  }
  for (const batch of batchesOf(triangles)) {
    const bytes = Buffer.alloc(13 * (batch.length / 3));
    for (let i = 0, at = 0; i < batch.length; i++) {
      if (i % 3 === 0) at = bytes.writeUInt8(3, at);
      at = bytes.writeInt32LE(batch[i], at);
    }
    yield bytes;
  }
}

type Triples = Float64Array | Int32Array;

function* asText(
  triples: Triples,
  format: (a: number, b: number, c: number) => string,
): Iterable<string> {
  for (const batch of batchesOf(triples)) {
    let text = '';
    for (let i = 0; i < batch.length; i += 3) text += format(batch[i], batch[i + 1], batch[i + 2]);
    yield text;
  }
}

function* batchesOf(triples: Triples): Iterable<Triples> {
  for (let at = 0; at < triples.length; at += 3 * BATCH) yield triples.subarray(at, at + 3 * BATCH);
}
