import { readlink, realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** Where a file at `path` lies or would lie. Unlike `realpath`, it follows a dangling link too. */
export async function followLinks(path: string): Promise<string> {
  for (let count = 0; count < MAX_LINKS; count++) {
    const next = await readlink(path).catch(() => undefined);
    if (next === undefined) break;
    path = resolve(await realpath(dirname(path)), next);
  }
  return path;
}
