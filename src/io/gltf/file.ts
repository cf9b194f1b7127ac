import { dirname, join } from 'node:path';
import { unescape } from 'node:querystring';
import {
  COPY_AGAIN,
  damaged,
  type InputFile,
  readInputFile,
  unreadable,
} from '../files/input-file.js';
import { plainText } from '../text/text-encoding.js';
import type { GltfJson } from './json.js';

const GLB_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const MAX_JSON_BYTES = 500e6;
/** Every other required extension may change the geometry. */
const KNOWN_EXTENSION =
  /^(KHR|EXT)_(materials|texture|lights|techniques|animation|mesh_quantization|mesh_gpu_instancing|node_visibility|(draco_mesh|meshopt)_compression)/;

export interface GltfFile {
  json: GltfJson;
  /** The binary chunk of a GLB file. */
  body?: Buffer;
}

/** Splits a .gltf or .glb file, which are told apart by their content. */
export function parseGltf(file: InputFile): GltfFile {
  const { path, bytes } = file;
  const isBinary = bytes.toString('latin1', 0, 4) === 'glTF';
  const [text, body] = isBinary ? chunksOf(file) : [bytes];
  const json = parseJson(path, plainText(text));
  if (!String(json?.asset?.version).startsWith('2.')) {
    throw unreadable(path, 'it is not glTF 2', 'export it as glTF 2.0');
  }
  const unknown = json.extensionsRequired?.find((name) => !KNOWN_EXTENSION.test(name));
  if (unknown) {
    const problem = `it needs the extension ${JSON.stringify(unknown).slice(0, 64)}`;
    throw unreadable(path, problem, 'export it without that extension');
  }
  return { json, body };
}

/** From the GLB's body, a data URI or a file. Nothing is ever fetched. */
export async function loadBuffer(path: string, uri?: string, body?: Buffer): Promise<Buffer> {
  if (uri === undefined) return body ?? Buffer.alloc(0);
  if (/^data:/i.test(uri)) return Buffer.from(uri.slice(uri.indexOf(',') + 1), 'base64');
  if (/^([a-z][a-z\d+.-]*:|[/\\])/i.test(uri)) {
    const problem = `its buffer ${JSON.stringify(uri.slice(0, 64))} is not a relative path`;
    throw unreadable(path, problem, 'put the buffer beside it, or export it as .glb');
  }
  return (await readInputFile(join(dirname(path), unescape(uri)))).bytes;
}

/** The JSON chunk, and the binary one if there is any. */
function chunksOf({ path, bytes }: InputFile): Buffer[] {
  const cutShort = (): Error =>
    damaged(path, `byte ${bytes.length}`, 'the rest of a chunk', 'the end', COPY_AGAIN);
  if (bytes.length < GLB_HEADER_BYTES) throw cutShort();
  const version = bytes.readUInt32LE(4);
  if (version !== 2) throw damaged(path, 'byte 4', 'the version 2', `${version}`);
  const chunks: Buffer[] = [];
  let at = GLB_HEADER_BYTES;
  do {
    const start = at + CHUNK_HEADER_BYTES;
    if (start > bytes.length) throw cutShort();
    at = start + bytes.readUInt32LE(at);
    if (at > bytes.length) throw cutShort();
    chunks.push(bytes.subarray(start, at));
  } while (chunks.length < 2 && at < bytes.readUInt32LE(8));
  return chunks;
}

function parseJson(path: string, bytes: Buffer): GltfJson {
  if (bytes.length > MAX_JSON_BYTES) {
    throw unreadable(path, 'its JSON passes the limit of 500 MB', 'export it as .glb');
  }
  const text = bytes.toString();
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const at = message.includes('end of JSON') ? text.length : Number(position);
    const place = at >= 0 ? `line ${text.slice(0, at).split(/\r\n?|\n/).length}` : 'its text';
    throw damaged(path, place, 'JSON', `a fault (${message.replace(/\p{C}+/gu, ' ')})`);
  }
}
