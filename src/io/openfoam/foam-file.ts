// The syntax that the files of a polyMesh share.
import { miscounted } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';

export function foamHeader(object: string, type: string, note?: string): string {
  return `FoamFile
{
    version     2.0;
    format      binary;
    arch        "LSB;label=32;scalar=64";
    class       ${type};${note ? `\n    note        "${note}";` : ''}
    location    "constant/polyMesh";
    object      ${object};
}

`;
}

/** A list is its length and then, unless it is empty, its bytes in brackets. */
export async function appendList(
  file: OutputFile,
  length: number,
  fill: () => void | Promise<void>,
): Promise<void> {
  await file.append(`${length}\n`);
  if (length === 0) return;
  await file.append('(');
  await fill();
  await file.append(')\n');
}

/** A list of 32-bit labels, whose parts may be written in any order. */
export class LabelList {
  private position = 0;
  private left: number;

  private constructor(
    private readonly file: OutputFile,
    private readonly length: number,
  ) {
    this.left = length;
  }

  static async append(file: OutputFile, length: number): Promise<LabelList> {
    const list = new LabelList(file, length);
    await appendList(file, length, () => void (list.position = file.reserve(4 * length)));
    return list;
  }

  async write(first: number, labels: Int32Array): Promise<void> {
    if (first < 0 || first + labels.length > this.length) throw miscounted();
    this.left -= labels.length;
    await this.file.writeAt(this.position + 4 * first, labels);
  }

  finish(): void {
    if (this.left !== 0) throw miscounted();
  }
}
