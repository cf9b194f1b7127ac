import { isUtf8 } from 'node:buffer';

/** Decoding goes piece by piece because a string holds at most 512 MB. */
const PIECE_BYTES = 1 << 24;
const DOS_END_OF_FILE = 0x1a;

/** The text with one byte for each ASCII character, without byte-order mark or end padding. */
export function plainText(bytes: Buffer): Buffer {
  const encoding = wideEncodingOf(bytes);
  const text = encoding ? toUtf8(bytes, encoding) : bytes;
  const start = text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf ? 3 : 0;
  let end = text.length;
  while (end > start && (text[end - 1] === 0 || text[end - 1] === DOS_END_OF_FILE)) end--;
  return text.subarray(start, end);
}

/** Names are UTF-8 where that is valid, and Latin-1 otherwise. */
export function decodeName(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function wideEncodingOf(bytes: Buffer): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  // Without a mark, ASCII in UTF-16 shows as every second byte being zero.
  if (a > 0 && b === 0 && c > 0 && d === 0) return 'utf-16le';
  if (a === 0 && b > 0 && c === 0 && d > 0) return 'utf-16be';
  return undefined;
}

function toUtf8(bytes: Buffer, encoding: string): Buffer {
  const decoder = new TextDecoder(encoding);
  const pieces: Buffer[] = [];
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
    const piece = bytes.subarray(at, at + PIECE_BYTES);
    pieces.push(Buffer.from(decoder.decode(piece, { stream: true })));
  }
  return Buffer.concat(pieces);
}
