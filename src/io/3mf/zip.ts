// Reads ZIP and ZIP64 archives, after PKWARE's APPNOTE.
import { unescape } from 'node:querystring';
import { gunzipSync, gzipSync } from 'node:zlib';
import { quoteName } from '../elements/omissions.js';
import {
  COPY_AGAIN,
  damaged,
  type InputFile,
  MAX_DEFLATE_RATIO,
  MAX_FILE_BYTES,
  unreadable,
} from '../files/input-file.js';
import { decodeName } from '../text/text-encoding.js';

const END = 'PK\x05\x06';
const END_64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const EXTRA_64 = 1;
/** In a field of 32 bits, this refers to the ZIP64 field. */
const SEE_EXTRA = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);

interface Entry {
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  start: number;
}

export class ZipArchive {
  /** By `keyOf` their names. */
  private readonly entries = new Map<string, Entry>();
  private unpackedBytes = 0;

  constructor(private readonly file: InputFile) {
    const { path, bytes } = file;
    const end = bytes.lastIndexOf(END, undefined, 'latin1');
    if (end < 0 && bytes.toString('latin1', 0, 2) !== 'PK') {
      throw damaged(path, 'byte 0', 'a ZIP archive', 'other data');
    }
    if (end < 0)
      throw damaged(path, `byte ${bytes.length}`, 'a ZIP directory', 'the end', COPY_AGAIN);
    const is64 = end >= 20 && this.field(end - 20, 4) === END_64_LOCATOR;
    let at = is64 ? this.field(this.field(end - 12, 8) + 48, 8) : this.field(end + 16, 4);
    while (this.field(at, 4) === DIRECTORY_ENTRY) at = this.readEntry(at);
  }

  /** Its path names both the archive and the entry. */
  read(name: string): InputFile | undefined {
    const entry = this.entries.get(keyOf(name));
    if (!entry) return undefined;
    const path = `${this.file.path}, part ${quoteName(name.replace(/^\//, ''))}`;
    const { method, size, packedSize } = entry;
    if (entry.isEncrypted || (method !== STORED && method !== DEFLATED)) {
      const problem = entry.isEncrypted
        ? 'it is encrypted'
        : `it is packed by the method ${method}`;
      throw unreadable(path, problem, 'export it again');
    }
    const start =
      entry.start + 30 + this.field(entry.start + 26, 2) + this.field(entry.start + 28, 2);
    const packed = this.file.bytes.subarray(start, start + packedSize);
    const isPlausible = size <= MAX_DEFLATE_RATIO * packed.length;
    if (isPlausible && (this.unpackedBytes += size) > MAX_FILE_BYTES) {
      throw unreadable(this.file.path, 'it unpacks to the limit of 2 GiB', 'export fewer faces');
    }
    const bytes = isPlausible ? unpack(packed, entry) : undefined;
    if (!bytes) throw unreadable(path, 'its data is damaged', 'copy or export it again');
    return { path, bytes };
  }

  /** Returns where the next one starts. */
  private readEntry(at: number): number {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((offset) =>
      this.field(at + offset, 2),
    );
    const extraAt = at + 46 + nameLength;
    let wideAt = extraAt;
    while (wideAt < extraAt + extraLength && this.field(wideAt, 2) !== EXTRA_64) {
      wideAt += 4 + this.field(wideAt + 2, 2);
    }
    let wideCount = 0;
    const [size, packedSize, start] = [24, 20, 42].map((offset) => {
      const value = this.field(at + offset, 4);
      return value === SEE_EXTRA ? this.field(wideAt + 4 + 8 * wideCount++, 8) : value;
    });
    this.entries.set(keyOf(decodeName(this.file.bytes.subarray(at + 46, extraAt))), {
      isEncrypted: (this.field(at + 8, 2) & 1) === 1,
      method: this.field(at + 10, 2),
      checksum: this.field(at + 16, 4),
      size,
      packedSize,
      start,
    });
    return extraAt + extraLength + commentLength;
  }

  private field(at: number, width: 2 | 4 | 8): number {
    const { path, bytes } = this.file;
    if (at + width > bytes.length) {
      throw damaged(path, `byte ${bytes.length}`, 'more of the ZIP archive', 'the end', COPY_AGAIN);
    }
    return width === 8 ? Number(bytes.readBigUInt64LE(at)) : bytes.readUIntLE(at, width);
  }
}

/** The names of a package's parts are URIs, in any case. */
export function keyOf(name: string): string {
  return unescape(name)
    .replaceAll('\\', '/')
    .replace(/^\.?\//, '')
    .toLowerCase();
}

/** Gzip has the same stream and checksum as ZIP, so zlib verifies both in its wrapping. */
function unpack(packed: Buffer, { method, checksum, size }: Entry): Buffer | undefined {
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(checksum);
  trailer.writeUInt32LE(size, 4);
  if (method === STORED) {
    return gzipSync(packed, { level: 0 }).subarray(-8).equals(trailer) ? packed : undefined;
  }
  try {
    const options = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
    return gunzipSync(Buffer.concat([GZIP_HEADER, packed, trailer]), options);
  } catch {
    return undefined;
  }
}
