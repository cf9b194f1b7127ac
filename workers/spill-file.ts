import { closeSync, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { OutputError } from '../src/base/errors.js';
import { renumberAdded, type Block } from '../src/triangulation/block.js';

/** A scratch file that holds finished tets in place of memory. Plain data, which any thread can use. */
export interface SpillFile {
  descriptor: number;
  /** The first free byte, on a shared buffer. */
  end: BigInt64Array;
  folder: string;
}

/** The file has no name, so that nothing is left of it however the process ends. */
export function openSpillFile(folder: string): SpillFile {
  const path = join(folder, `.octetra-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  try {
    const descriptor = openSync(path, 'wx+');
    rmSync(path);
    return { descriptor, end: new BigInt64Array(new SharedArrayBuffer(8)), folder };
  } catch (cause) {
    throw failure(folder, cause);
  }
}

/** No job may be running. */
export function closeSpillFile({ descriptor }: SpillFile): void {
  closeSync(descriptor);
}

/** The block last read, since its fields tend to be asked for in runs. */
let latest: { key: SpilledBlock; block: Block } | undefined;

/** A block whose tets are read from the spill file whenever they are asked for. */
export class SpilledBlock implements Block {
  readonly count: number;
  readonly stamped: boolean;
  readonly constraints: Int32Array | undefined;
  /** The id of the first added sample, once it is known. */
  firstAdded: number | undefined;
  private readonly offset: number;
  /** The region of every tet, or -1 if the file lists them. */
  private readonly region: number;

  constructor(
    private readonly spillFile: SpillFile,
    { tets, regions, stamped, constraints }: Block,
  ) {
    this.count = regions.length;
    this.stamped = stamped;
    this.constraints = constraints;
    this.region = regions.length > 0 && isUniform(regions) ? regions[0] : -1;
    const bytes = tets.byteLength + (this.region < 0 ? regions.byteLength : 0);
    this.offset = Number(Atomics.add(spillFile.end, 0, BigInt(bytes)));
    this.transfer(writeSync, tets, regions);
  }

  /** Gives the class back to a block that has come from another thread. */
  static revive(block: Block): Block {
    return 'spillFile' in block ? Object.setPrototypeOf(block, SpilledBlock.prototype) : block;
  }

  get tets(): Int32Array {
    return this.cached().tets;
  }

  get regions(): Uint16Array {
    return this.cached().regions;
  }

  load(): Block {
    const tets = new Int32Array(4 * this.count);
    const regions = new Uint16Array(this.count).fill(this.region);
    this.transfer(readSync, tets, regions);
    if (this.firstAdded !== undefined) renumberAdded(tets, this.firstAdded);
    return { tets, regions, stamped: this.stamped, constraints: this.constraints };
  }

  private cached(): Block {
    if (latest?.key !== this) latest = { key: this, block: this.load() };
    return latest.block;
  }

  private transfer(move: Move, tets: Int32Array, regions: Uint16Array): void {
    const { descriptor, folder } = this.spillFile;
    let position = this.offset;
    try {
      for (const array of this.region < 0 ? [tets, regions] : [tets]) {
        for (let done = 0; done < array.byteLength;) {
          const moved = move(descriptor, array, done, array.byteLength - done, position);
          if (moved === 0) throw new Error('it ends too soon');
          done += moved;
          position += moved;
        }
      }
    } catch (cause) {
      throw failure(folder, cause);
    }
  }
}

type Move = (
  descriptor: number,
  data: Int32Array | Uint16Array,
  from: number,
  length: number,
  position: number,
) => number;

function isUniform(regions: Uint16Array): boolean {
  for (let tet = 1; tet < regions.length; tet++) {
    if (regions[tet] !== regions[0]) return false;
  }
  return true;
}

function failure(folder: string, cause: unknown): OutputError {
  const reason = (cause as Error).message;
  return new OutputError(
    `Cannot keep a scratch file in ${folder} (${reason}); free some space or choose another disk.`,
    { cause },
  );
}
