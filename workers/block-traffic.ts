import { sharedCopy } from '../src/base/arrays.js';
import type { Part } from '../src/triangulation/block.js';
import { ShelvedPart, type Shelf } from './spill-file.js';

/** Jobs take and give their tets in these two fields alone. */
interface Carrier {
  part?: Part;
  parts?: Part[];
}

function mapParts<T>(value: T, change: (part: Part) => Part): T {
  const { part, parts } = (value ?? {}) as Carrier;
  if (part) return { ...value, part: change(part) };
  return parts ? { ...value, parts: parts.map(change) } : value;
}

export function withRevivedParts<T>(value: T): T {
  return mapParts(value, ShelvedPart.revive);
}

/**
 * Lets a job work on plain arrays. What it returns may lie in its thread's scratch space, and goes
 * on to the shelf, or else to shared memory.
 */
export async function withPlainParts<Input, Output>(
  input: Input,
  shelf: Shelf | undefined,
  work: (input: Input) => Output | Promise<Output>,
): Promise<Output> {
  const origins = new Map<Part, Part>();
  const pending = work(
    mapParts(withRevivedParts(input), (part) => {
      if (!(part instanceof ShelvedPart)) return part;
      const loaded = part.load();
      // No job changes a stamped part in place.
      if (part.stamped) origins.set(loaded, part);
      return loaded;
    }),
  );
  // Without a pause where there need be none, in which another job could use the scratch space.
  const output = pending instanceof Promise ? await pending : pending;
  return mapParts(
    output,
    (part) => origins.get(part) ?? (shelf ? new ShelvedPart(shelf, part) : inSharedMemory(part)),
  );
}

function inSharedMemory(part: Part): Part {
  if (part.tets.buffer instanceof SharedArrayBuffer) return part;
  return { ...part, tets: sharedCopy(part.tets), regions: sharedCopy(part.regions) };
}
