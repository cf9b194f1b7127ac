import { sharedCopy } from '../src/base/arrays.js';
import type { Block } from '../src/triangulation/block.js';
import { SpilledBlock, type SpillFile } from './spill-file.js';

/** Jobs take and give their tets in these two fields alone. */
interface Carrier {
  block?: Block;
  blocks?: Block[];
}

function mapBlocks<T>(value: T, change: (block: Block) => Block): T {
  const { block, blocks } = (value ?? {}) as Carrier;
  if (block) return { ...value, block: change(block) };
  return blocks ? { ...value, blocks: blocks.map(change) } : value;
}

export function withRevivedBlocks<T>(value: T): T {
  return mapBlocks(value, SpilledBlock.revive);
}

/**
 * Lets a job work on plain arrays. What it returns may lie in its thread's scratch space, and goes
 * on to the spill file, or else to shared memory.
 */
export async function withPlainBlocks<Input, Output>(
  input: Input,
  spillFile: SpillFile | undefined,
  work: (input: Input) => Output | Promise<Output>,
): Promise<Output> {
  const origins = new Map<Block, Block>();
  const pending = work(
    mapBlocks(withRevivedBlocks(input), (block) => {
      if (!(block instanceof SpilledBlock)) return block;
      const loaded = block.load();
      // No job changes a stamped block in place.
      if (block.stamped) origins.set(loaded, block);
      return loaded;
    }),
  );
  // Without a pause where there need be none, in which another job could use the scratch space.
  const output = pending instanceof Promise ? await pending : pending;
  return mapBlocks(
    output,
    (block) =>
      origins.get(block) ??
      (spillFile ? new SpilledBlock(spillFile, block) : inSharedMemory(block)),
  );
}

function inSharedMemory(block: Block): Block {
  if (block.tets.buffer instanceof SharedArrayBuffer) return block;
  return { ...block, tets: sharedCopy(block.tets), regions: sharedCopy(block.regions) };
}
