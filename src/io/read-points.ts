import { FloatList } from '../base/arrays.js';
import { damaged, inputExtensionOf, readInputFile, unreadable } from './files/input-file.js';
import { plainText } from './text/text-encoding.js';
import { Tokenizer } from './text/tokenizer.js';

const SEPARATORS = [...',;"'].map((letter) => letter.charCodeAt(0));
const SPACE = 0x20;

/** x, y, z of each point in a TetGen .node file, or in lines of text or CSV. */
export async function readPoints(path: string): Promise<Float64Array> {
  const { bytes } = await readInputFile(path);
  const spaced = plainText(bytes).map((byte) => (SEPARATORS.includes(byte) ? SPACE : byte));
  const tokens = new Tokenizer({ path, bytes: Buffer.from(spaced) });
  const isNode = inputExtensionOf(path) === '.node';
  tokens.nextLine();
  const stated = isNode ? tokens.count('the number of points') : undefined;
  if (isNode || tokens.keyword('x')) tokens.skipLine();
  const points = new FloatList();
  for (; tokens.nextLine(); tokens.skipLine()) {
    if (isNode) tokens.count('the number of a point');
    points.push3(tokens.coordinate(), tokens.coordinate(), tokens.coordinate());
  }
  if (isNode && points.length / 3 !== stated) {
    throw damaged(path, 'its end', `${stated} points`, `${points.length / 3}`);
  }
  if (points.length === 0) throw unreadable(path, 'it holds no points', 'give x y z on each line');
  return points.copy();
}
