import { miscounted } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';

/** Shared by all blocks of one kind, so that many regions need no more memory than one. */
const BUFFER_BYTES = 1 << 22;
const MIN_BUFFERED_ELEMENTS = 32;
const ELEMENTS_PER_STEP = 1 << 16;

interface Block {
  /** The records, as 32-bit words. The upper word of a 64-bit number stays zero. */
  words: Uint32Array;
  used: number;
  position: number;
  nextTag: number;
  endTag: number;
}

/** A record holds an element's nodes, counted from 1. A tagged one starts with its own number. */
type Encoding = 'tagged int64' | 'int32' | 'int32 big-endian';

/** For formats that list elements by group: sorts them into their blocks in one pass, as they come. */
export class ElementBlocks {
  private readonly blocks = new Map<number, Block>();
  private readonly wordsEach: number;
  private full: Block | undefined;

  constructor(
    private readonly file: OutputFile,
    private readonly order: readonly number[],
    private readonly blockCount: number,
    private readonly encoding: Encoding,
  ) {
    this.wordsEach = encoding === 'tagged int64' ? 2 * (1 + order.length) : order.length;
  }

  /** Sets the next bytes of the file aside for the elements of one entity. */
  reserve(entity: number, count: number, firstTag = 1): void {
    const bytesEach = 4 * this.wordsEach;
    const share = Math.floor(BUFFER_BYTES / bytesEach / this.blockCount);
    const buffered = Math.min(count, Math.max(share, MIN_BUFFERED_ELEMENTS));
    this.blocks.set(entity, {
      words: new Uint32Array(buffered * this.wordsEach),
      used: 0,
      position: this.file.reserve(count * bytesEach),
      nextTag: firstTag,
      endTag: firstTag + count,
    });
  }

  async write(nodes: Int32Array, entities: Int32Array): Promise<void> {
    if (nodes.length !== entities.length * this.order.length) throw miscounted();
    // A source may spend long on chunks that turn out empty.
    if (entities.length === 0) await this.file.checkpoint();
    for (let done = 0; done < entities.length;) {
      const end = Math.min(entities.length, done + ELEMENTS_PER_STEP);
      done = this.encode(nodes, entities, done, end);
      if (this.full) await this.flush(this.full);
      await this.file.checkpoint();
    }
  }

  async finish(): Promise<void> {
    for (const block of this.blocks.values()) {
      if (block.nextTag !== block.endTag) throw miscounted();
      await this.flush(block);
    }
  }

  /** Stops early when a buffer is full. Returns the first element that is left. */
  private encode(nodes: Int32Array, entities: Int32Array, start: number, end: number): number {
    const { order, wordsEach } = this;
    const step = this.encoding === 'tagged int64' ? 2 : 1;
    const firstNode = wordsEach - step * order.length;
    let block: Block | undefined;
    for (let element = start; element < end; element++) {
      if (element === start || entities[element] !== entities[element - 1]) {
        block = this.blocks.get(entities[element]);
      }
      if (!block || block.nextTag === block.endTag) throw miscounted();
      const { words, used } = block;
      if (firstNode > 0) words[used] = block.nextTag;
      block.nextTag++;
      for (let node = 0; node < order.length; node++) {
        words[used + firstNode + step * node] = nodes[element * order.length + order[node]] + 1;
      }
      block.used = used + wordsEach;
      if (block.used === words.length) {
        this.full = block;
        return element + 1;
      }
    }
    return end;
  }

  private async flush(block: Block): Promise<void> {
    const bytes = Buffer.from(block.words.buffer, 0, 4 * block.used);
    if (this.encoding === 'int32 big-endian') bytes.swap32();
    await this.file.writeAt(block.position, bytes);
    block.position += 4 * block.used;
    block.used = 0;
    this.full = undefined;
  }
}
