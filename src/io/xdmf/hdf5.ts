// Just enough of the HDF5 File Format Specification (version 3.0) for plain arrays in the root
// group. The HDF5 library would need a path of its own to write to, and it stamps its files with
// the time, so that no two runs would give the same bytes.
import { FileSection } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';

export interface Dataset {
  type: 'float64' | 'int32';
  shape: number[];
}

const SUPERBLOCK_BYTES = 96;
const UNDEFINED_ADDRESS = Buffer.alloc(8, 0xff);

const enum Message {
  Dataspace = 1,
  LinkInfo = 2,
  Datatype = 3,
  FillValue = 5,
  Link = 6,
  Layout = 8,
  GroupInfo = 10,
}

/** Version 1, little-endian: the class, its flags, the size, and the place of each bit field. */
const DATATYPES = {
  int32: [u8(0x10, 0x08, 0, 0), u32(4), u16(0, 32)],
  float64: [u8(0x11, 0x20, 63, 0), u32(8), u16(0, 64), u8(52, 11, 0, 52), u32(1023)],
};

/** Writes all but the values, and returns the section that each dataset's values go into. */
export async function startHdf5<Name extends string>(
  file: OutputFile,
  datasets: Record<Name, Dataset>,
): Promise<Record<Name, FileSection>> {
  const entries = Object.entries<Dataset>(datasets);
  // The metadata is as long wherever it says that the values start.
  await file.append(metadata(entries, metadata(entries, 0).length));
  const sections = entries.map(([name, set]) => [name, new FileSection(file, sizeOf(set))]);
  return Object.fromEntries(sections);
}

function sizeOf({ type, shape }: Dataset): number {
  return shape.reduce((size, length) => size * length, type === 'float64' ? 8 : 4);
}

/** The superblock, each dataset's header, and the root group, which links to those. */
function metadata(entries: [string, Dataset][], valuesAt: number): Buffer {
  const headers: Buffer[] = [];
  const links: Buffer[] = [];
  let headerAt = SUPERBLOCK_BYTES;
  let end = valuesAt;
  for (const [name, dataset] of entries) {
    const header = datasetHeader(dataset, end);
    headers.push(header);
    links.push(message(Message.Link, u8(1, 0, name.length), Buffer.from(name), u64(headerAt)));
    headerAt += header.length;
    end += sizeOf(dataset);
  }
  const root = objectHeader(
    message(Message.LinkInfo, u8(0, 0), UNDEFINED_ADDRESS, UNDEFINED_ADDRESS),
    message(Message.GroupInfo, u8(0, 0)),
    ...links,
  );
  return Buffer.concat([superblock(headerAt, end), ...headers, root]);
}

/** Version 0, with addresses and lengths of eight bytes. */
function superblock(rootAt: number, end: number): Buffer {
  const signature = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');
  const sizes = [u8(0, 0, 0, 0, 0, 8, 8, 0), u16(4, 16), u32(0)];
  const addresses = [u64(0), UNDEFINED_ADDRESS, u64(end), UNDEFINED_ADDRESS];
  return Buffer.concat([signature, ...sizes, ...addresses, u64(0, rootAt)], SUPERBLOCK_BYTES);
}

function datasetHeader(dataset: Dataset, valuesAt: number): Buffer {
  const { type, shape } = dataset;
  const size = sizeOf(dataset);
  const address = size > 0 ? u64(valuesAt) : UNDEFINED_ADDRESS;
  return objectHeader(
    message(Message.Dataspace, u8(1, shape.length, 0, 0), u32(0), u64(...shape)),
    message(Message.Datatype, ...DATATYPES[type]),
    // Version 2: allocated late, filled only on request, and with no value to fill with.
    message(Message.FillValue, u8(2, 2, 2, 0)),
    // Version 3: contiguous.
    message(Message.Layout, u8(3, 1), address, u64(size)),
  );
}

/** Version 1, which has no checksum. */
function objectHeader(...messages: Buffer[]): Buffer {
  const body = Buffer.concat(messages);
  return Buffer.concat([u8(1, 0), u16(messages.length), u32(1, body.length, 0), body]);
}

function message(type: Message, ...fields: Buffer[]): Buffer {
  const body = Buffer.concat(fields);
  const size = 8 * Math.ceil(body.length / 8);
  return Buffer.concat([u16(type, size), u32(0), body], 8 + size);
}

function u8(...values: number[]): Buffer {
  return Buffer.from(values);
}

function u16(...values: number[]): Buffer {
  return Buffer.from(Uint16Array.from(values).buffer);
}

function u32(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

function u64(...values: number[]): Buffer {
  return Buffer.from(BigUint64Array.from(values, (value) => BigInt(value)).buffer);
}
