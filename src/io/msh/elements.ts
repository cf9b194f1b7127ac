import { miscounted } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';

/** Shared by all blocks of one kind, so that many regions need no more memory than one. */
const BUFFER_BYTES = 1 << 22;
const MIN_BUFFERED_ELEMENTS = 32;
const ELEMENTS_PER_STEP = 1 << 16;

interface Block {
  /** Element records as pairs of 32-bit words. Every upper word stays zero. */
  words: Uint32Array;
  used: number;
  position: number;
  nextTag: number;
  endTag: number;
}

/** MSH lists elements by entity. This sorts them into their blocks in one pass, as they come. */
export class ElementBlocks {
  private readonly blocks = new Map<number, Block>();
  private readonly wordsEach: number;
  private full: Block | undefined;

  constructor(
    private readonly file: OutputFile,
    private readonly order: readonly number[],
    private readonly blockCount: number,
  ) {
    this.wordsEach = 2 * (1 + order.length);
  }

  /** Sets the next bytes of the file aside for the elements of one entity. */
  reserve(entity: number, count: number, firstTag: number): void {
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
    let block: Block | undefined;
    for (let element = start; element < end; element++) {
      if (element === start || entities[element] !== entities[element - 1]) {
        block = this.blocks.get(entities[element]);
      }
      if (!block || block.nextTag === block.endTag) throw miscounted();
      const { words, used } = block;
      words[used] = block.nextTag++;
      for (let node = 0; node < order.length; node++) {
        words[used + 2 + 2 * node] = nodes[element * order.length + order[node]] + 1;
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
    await this.file.writeAt(block.position, block.words.subarray(0, block.used));
    block.position += 4 * block.used;
    block.used = 0;
    this.full = undefined;
  }
}
