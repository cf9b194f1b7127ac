import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CACHE = fileURLToPath(new URL('.cache', import.meta.url));

/** A path in the git-ignored folder of compiled drivers and generated inputs. */
export function cachePath(name) {
  mkdirSync(CACHE, { recursive: true });
  return join(CACHE, name);
}
