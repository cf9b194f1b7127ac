import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { constants, gzip } from 'node:zlib';
import { LAYOUT } from './layout.js';
import type { Model } from './model.js';

/** Arrays are split, since no string may be longer than about 500 MB. */
const PIECE_BYTES = 1 << 22;

/** One HTML document that needs nothing else, in pieces. */
export async function renderPage({ summary, arrays }: Model): Promise<Buffer[]> {
  // The build joins the browser's modules and three into this one. In base64 it cannot end a tag.
  const script = await readFile(new URL('../viewer/script.js', import.meta.url), 'base64');
  const imports = { main: `data:text/javascript;charset=utf-8;base64,${script}` };
  const packed = await Promise.all(
    Object.entries(arrays).map(([name, array]) => arrayElements(name, array)),
  );
  return [
    LAYOUT,
    `<script type="application/json" id="summary">${scriptJson(summary)}</script>\n`,
    ...packed.flat(),
    `<script type="importmap">${scriptJson({ imports })}</script>\n`,
    `<script type="module">import 'main';</script>\n`,
  ].map((text) => Buffer.from(text));
}

/** Without a "<", no name from a file can end the element. */
function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('<', '\\u003c');
}

async function arrayElements(name: string, array: NodeJS.TypedArray): Promise<string[]> {
  const bytes = await promisify(gzip)(array, { level: constants.Z_BEST_SPEED });
  const elements: string[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const text = bytes.toString('base64', at, at + PIECE_BYTES);
    elements.push(`<script type="text/plain" data-array="${name}">${text}</script>\n`);
  }
  return elements;
}
