import { COPY_AGAIN, damaged, type InputFile } from '../files/input-file.js';

export interface XmlElement {
  name: string;
  /** The byte at which its tag starts. */
  start: number;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** The bytes between its children. */
  texts: Buffer[];
}

const MAX_TAG_BYTES = 1 << 16;
const TAG = /^<(\/?)([\w:.-]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*(\/?)>/;
const ATTRIBUTE = /([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The root element. The one named `opaque` is not XML, and takes the rest of the file as text. */
export function parseXml({ path, bytes }: InputFile, opaque: string): XmlElement {
  const open: XmlElement[] = [];
  for (let at = 0; ;) {
    const start = bytes.indexOf('<', at);
    const parent = open.at(-1);
    if (start < 0) {
      const expected = parent ? `</${parent.name}>` : 'XML';
      throw damaged(path, `byte ${bytes.length}`, expected, 'the end', parent && COPY_AGAIN);
    }
    parent?.texts.push(bytes.subarray(at, start));
    at = endOfRemark(bytes, start);
    if (at > start) continue;

    const next = bytes.subarray(start + 1, start + MAX_TAG_BYTES).indexOf('<');
    const tag = TAG.exec(
      bytes.toString('latin1', start, start + 1 + (next < 0 ? MAX_TAG_BYTES : next)),
    );
    if (!tag) throw damaged(path, `byte ${start}`, 'an XML tag', 'a broken one');
    const [whole, closes, name, attributes, isEmpty] = tag;
    at += whole.length;
    if (closes) {
      if (name !== parent?.name) {
        throw damaged(path, `byte ${start}`, parent ? `</${parent.name}>` : 'XML', `</${name}>`);
      }
    } else {
      const element = {
        name,
        start,
        attributes: attributesOf(attributes),
        children: [],
        texts: [],
      };
      parent?.children.push(element);
      open.push(element);
      if (name === opaque) {
        open.at(-1)!.texts.push(bytes.subarray(at));
        return open[0];
      }
      if (!isEmpty) continue;
    }
    const closed = open.pop()!;
    if (open.length === 0) return closed;
  }
}

export function childrenNamed(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}

/** The end of the comment or declaration at `start`, or `start` if there is none. */
function endOfRemark(bytes: Buffer, start: number): number {
  const head = bytes.toString('latin1', start, start + 4);
  if (head[1] !== '!' && head[1] !== '?') return start;
  const closer = head === '<!--' ? '-->' : '>';
  const end = bytes.indexOf(closer, start);
  return end < 0 ? bytes.length : end + closer.length;
}

function attributesOf(latin1: string): Map<string, string> {
  const pairs = Buffer.from(latin1, 'latin1').toString().matchAll(ATTRIBUTE);
  const unescaped = (text: string): string =>
    text.replace(/&(lt|gt|amp|quot|apos);/g, (_, entity: string) => ENTITIES[entity]);
  return new Map(
    Array.from(pairs, ([, key, double, single]) => [key, unescaped(double ?? single)]),
  );
}
