import { channel } from 'node:diagnostics_channel';
import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../../base/errors.js';
import { causeOf, codeOf, isMissing } from './system-error.js';

/** Announces the path of each file before it is read. */
export const fileReads = channel('octetra:read');

/** Under 2 GiB, so every position and count in a file fits a 32-bit integer. */
export const MAX_FILE_BYTES = 2 ** 31 - 1;
const MAX_UNPACKED_BYTES = 2 ** 30;
export const MAX_DEFLATE_RATIO = 1032;

export const EXPORT_AGAIN = 'correct the file or export it again';
export const COPY_AGAIN = 'it seems cut short, so copy or export it again';

export interface InputFile {
  path: string;
  /** The content, unpacked. */
  bytes: Buffer;
}

/** The one sentence that every reader gives for a fault at a known place. */
export function damaged(
  path: string,
  place: string,
  expected: string,
  found: string,
  remedy = EXPORT_AGAIN,
): InputError {
  return new InputError(`${path}, ${place}: expected ${expected} but found ${found}; ${remedy}.`);
}

export function unreadable(path: string, problem: string, remedy: string): InputError {
  return new InputError(`Cannot read ${path}: ${problem}; ${remedy}.`);
}

/** In lower case, and before any `.gz`. */
export function inputExtensionOf(path: string): string {
  return extname(path.toLowerCase().replace(/\.gz$/, ''));
}

/** An input's path without its extension and `.gz`. */
export function stemOf(path: string): string {
  return path.replace(/\.\w+?(\.gz)?$/i, '');
}

/** The file of the same name with another extension, in either case, and perhaps gzipped. */
export function fileBeside(path: string, extension: string): string | undefined {
  return [extension, extension.toUpperCase()]
    .flatMap((ending) => ['', '.gz', '.GZ'].map((packed) => stemOf(path) + ending + packed))
    .find((candidate) => existsSync(candidate));
}

/** Reads a whole file. Gzip is recognised by its content, whatever the name. */
export async function readInputFile(path: string): Promise<InputFile> {
  const stored = await readStored(path);
  const isGzip = stored[0] === 0x1f && stored[1] === 0x8b && stored[2] === 8;
  const bytes = isGzip ? await unpack(path, stored) : stored;
  if (bytes.length === 0) throw unreadable(path, 'the file is empty', 'copy or export it again');
  return { path, bytes };
}

export async function readStored(path: string): Promise<Buffer> {
  fileReads.publish(path);
  try {
    const status = await stat(path);
    if (!status.isFile()) {
      const kind = status.isDirectory() ? 'a folder' : 'a device or a pipe';
      throw unreadable(path, `it is ${kind}`, 'name a file');
    }
    if (status.size > MAX_FILE_BYTES) {
      throw unreadable(path, 'it reaches the limit of 2 GiB', 'use a binary format or fewer faces');
    }
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (isMissing(error)) throw unreadable(path, 'there is no such file', 'check the path');
    throw unreadable(path, causeOf(error), 'check the path and its permissions');
  }
}

export async function unpack(path: string, packed: Buffer): Promise<Buffer> {
  // The last four bytes state the unpacked size. In a truncated file they are arbitrary.
  const stated = packed.length < 4 ? 0 : packed.readUInt32LE(packed.length - 4);
  if (stated > MAX_UNPACKED_BYTES && stated <= packed.length * MAX_DEFLATE_RATIO) {
    const problem = 'it is cut short, or unpacks to more than the limit of 1 GiB';
    throw unreadable(path, problem, 'unpack it first with gunzip');
  }
  const { gunzip } = await import('node:zlib');
  try {
    // One chunk that holds it all need not be copied.
    const isPlausible = stated <= packed.length * MAX_DEFLATE_RATIO;
    const chunkSize = Math.max(1 << 20, isPlausible ? stated + 1 : 0);
    const options = { maxOutputLength: MAX_UNPACKED_BYTES, chunkSize };
    return await promisify(gunzip)(packed, options);
  } catch (error) {
    if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE') {
      const problem = 'it unpacks to more than the limit of 1 GiB';
      throw unreadable(path, problem, 'unpack it first with gunzip');
    }
    if (codeOf(error) === 'Z_BUF_ERROR') {
      throw damaged(path, `byte ${packed.length}`, 'more gzip data', 'the end', COPY_AGAIN);
    }
    throw unreadable(path, 'its gzip data is damaged', 'copy or pack it again');
  }
}
