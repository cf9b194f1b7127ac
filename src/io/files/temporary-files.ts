import { readlinkSync } from 'node:fs';
import { lstat, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { followLinks } from './links.js';
import { codeOf } from './system-error.js';

const TEMPORARY_NAME = /^\.octetra-(\d+)-(?:(\w+)-)?\w+\.tmp$/;
/** A writer that has added nothing for a day is taken for dead, wherever it ran. */
const ABANDONED_MS = 24 * 3600 * 1000;

/** Not built from the target's name, which may already be as long as the system allows. */
export function temporaryPathIn(folder: string): string {
  const random = Math.random().toString(36).slice(2);
  return join(folder, `.octetra-${process.pid}-${machineTag()}-${random}.tmp`);
}

/** Removes what killed runs left in the folders of these files. It never fails. */
export async function removeLeftoversBeside(paths: string[]): Promise<void> {
  const folders = new Set<string>();
  for (const path of paths) folders.add(dirname(await followLinks(path)));
  for (const folder of folders) {
    for (const name of await readdir(folder).catch(() => [])) {
      await removeIfAbandoned(folder, name).catch(() => {});
    }
  }
}

async function removeIfAbandoned(folder: string, name: string): Promise<void> {
  const [, pid, machine] = TEMPORARY_NAME.exec(name) ?? [];
  if (pid === undefined) return;
  const path = join(folder, name);
  const isLocal = machine === undefined || machine === machineTag();
  const isOrphan = isLocal && !isRunning(Number(pid));
  if (isOrphan || Date.now() - (await lstat(path)).mtimeMs > ABANDONED_MS) await rm(path);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** On a shared disk, a process id means something only to the host and container that gave it. */
function machineTag(): string {
  let hash = 0;
  for (const byte of Buffer.from(hostname() + processNamespace())) {
    hash = (Math.imul(hash, 65599) + byte) >>> 0;
  }
  return hash.toString(36);
}

function processNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}
