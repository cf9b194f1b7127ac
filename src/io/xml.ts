import { COPY_AGAIN, damaged, type InputFile } from './files/input-file.js';

export interface XmlTag {
  name: string;
  /** The byte at which it starts. */
  start: number;
  attributes: Map<string, string>;
}

export interface XmlElement extends XmlTag {
  children: XmlElement[];
  /** The bytes between its children. */
  texts: Buffer[];
}

interface XmlHandler {
  open(tag: XmlTag, parent: XmlTag | undefined): void;
  text(bytes: Buffer, parent: XmlTag): void;
  close(tag: XmlTag): void;
}

const LESS_THAN = 0x3c;
const MAX_TAG_BYTES = 1 << 24;
const TAG = /^<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const REMARKS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<', '>'],
];

/**
 * Tells the handler of the root element and all in it, and builds no tree. The element named
 * `opaque` is not XML, and takes the rest of the file as text.
 */
export function scanXml({ path, bytes }: InputFile, handler: XmlHandler, opaque?: string): void {
  const open: XmlTag[] = [];
  for (let at = 0; ;) {
    const start = bytes.indexOf(LESS_THAN, at);
    const parent = open.at(-1);
    if (start < 0) {
      const expected = parent ? `</${parent.name}>` : 'XML';
      throw damaged(path, `byte ${bytes.length}`, expected, 'the end', parent && COPY_AGAIN);
    }
    if (parent && start > at) handler.text(bytes.subarray(at, start), parent);
    at = endOfRemark(bytes, start);
    if (at > start) continue;

    const match = TAG.exec(bytes.toString('latin1', start, endOfTag(bytes, start)));
    if (!match) throw damaged(path, `byte ${start}`, 'an XML tag', 'a broken one');
    const [whole, closes, name, attributes, isEmpty] = match;
    at += whole.length;
    if (closes && name !== parent?.name) {
      throw damaged(path, `byte ${start}`, parent ? `</${parent.name}>` : 'XML', `</${name}>`);
    }
    if (!closes) {
      const tag = { name, start, attributes: attributesOf(attributes) };
      handler.open(tag, parent);
      open.push(tag);
      if (name === opaque) return handler.text(bytes.subarray(at), tag);
      if (!isEmpty) continue;
    }
    handler.close(open.pop()!);
    if (open.length === 0) return;
  }
}

/** The root element. */
export function parseXml(file: InputFile, opaque?: string): XmlElement {
  const open: XmlElement[] = [
    { name: '', start: 0, attributes: new Map(), children: [], texts: [] },
  ];
  const handler: XmlHandler = {
    open(tag) {
      const element = { ...tag, children: [], texts: [] };
      open.at(-1)!.children.push(element);
      open.push(element);
    },
    text: (bytes) => open.at(-1)!.texts.push(bytes),
    close: () => open.pop(),
  };
  scanXml(file, handler, opaque);
  return open[0].children[0];
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

/** The first ">" outside quotes. */
function endOfTag(bytes: Buffer, start: number): number {
  const limit = Math.min(bytes.length, start + MAX_TAG_BYTES);
  for (let at = start, quote = 0; at < limit; at++) {
    const byte = bytes[at];
    if (quote !== 0) quote = byte === quote ? 0 : quote;
    else if (byte === 0x22 || byte === 0x27) quote = byte;
    else if (byte === 0x3e) return at + 1;
  }
  return start;
}

/** The end of the comment or declaration at `start`, or `start` if there is none. */
function endOfRemark(bytes: Buffer, start: number): number {
  if (bytes[start + 1] !== 0x21 && bytes[start + 1] !== 0x3f) return start;
  const head = bytes.toString('latin1', start, start + 9);
  const [, closer] = REMARKS.find(([opener]) => head.startsWith(opener))!;
  const end = bytes.indexOf(closer, start);
  return end < 0 ? bytes.length : end + closer.length;
}

function attributesOf(latin1: string): Map<string, string> {
  const text = /[\x80-\xff]/.test(latin1) ? Buffer.from(latin1, 'latin1').toString() : latin1;
  const attributes = new Map<string, string>();
  for (let match; (match = ATTRIBUTE.exec(text));) {
    const value = match[2] ?? match[3];
    attributes.set(match[1], value.includes('&') ? unescaped(value) : value);
  }
  return attributes;
}

function unescaped(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (whole, name, code) => {
    if (name) return ENTITIES[name];
    return Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : whole;
  });
}
