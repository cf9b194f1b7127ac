import {
  access,
  constants,
  type FileHandle,
  mkdir,
  open,
  realpath,
  rename,
  rm,
  rmdir,
  stat,
} from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import { OutputError, throwIfAborted } from '../../base/errors.js';
import { followLinks } from './links.js';
import { OutputFile } from './output-file.js';
import { syncFile, syncFolders } from './sync.js';
import { causeOf, codeOf, isMissing } from './system-error.js';
import { temporaryPathIn } from './temporary-files.js';
import { writeWatchers, type WriteWatcher } from './write-watcher.js';

/** Files that are written together. A failure of the system is blamed on the first. */
export interface FileSet {
  paths: string[];
  /** Made if it is missing, with those above it, and removed again on a failure. */
  folder?: string;
  fill(files: OutputFile[]): Promise<void>;
}

interface Pending {
  path: string;
  target: Target;
  temporary: string;
}

interface Target {
  /** With links resolved, so that a link stays a link. */
  path: string;
  /** The permissions of an older file. */
  mode?: number;
}

/** Throws an OutputError unless a file can be put at `path`, whatever its extension. */
export async function checkWritable(path: string): Promise<void> {
  await writableTarget(path);
}

/** The same for files that will have `folder` made for them. */
export async function checkWritableWith(folder: string, paths: string[]): Promise<void> {
  const missing = await blaming(paths[0], missingFolders(folder));
  if (missing.length > 0) await blaming(paths[0], checkFolder(paths[0], dirname(missing[0])));
  for (const path of paths) {
    if (!missing.includes(resolve(dirname(path)))) await checkWritable(path);
  }
}

export async function writeTextFile(
  path: string,
  text: string,
  signal?: AbortSignal,
): Promise<void> {
  await writeAtomically(path, (file) => file.append(text), signal);
}

/** Lets `fill` write a temporary file, then renames it. On any failure nothing has changed. */
export function writeAtomically(
  path: string,
  fill: (file: OutputFile) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  return writeAllAtomically([{ paths: [path], fill: ([file]) => fill(file) }], signal);
}

/** The same for several files: none is renamed until all are complete. */
export async function writeAllAtomically(sets: FileSet[], signal?: AbortSignal): Promise<void> {
  const pending: Pending[] = [];
  const made: string[] = [];
  const watcher = signal && writeWatchers.get(signal);
  try {
    for (const { paths, folder, fill } of sets) {
      throwIfAborted(signal);
      if (folder !== undefined) await blaming(paths[0], makeFolder(folder, made, watcher));
      for (const path of paths) {
        const target = await writableTarget(path);
        const temporary = temporaryPathIn(dirname(target.path));
        pending.push({ path, target, temporary });
        watcher?.onTemporary?.(temporary);
      }
      await blaming(paths[0], fillNewFiles(pending.slice(-paths.length), fill, signal));
    }
    await watcher?.beforeRenames?.();
    throwIfAborted(signal);
    for (const { path, target, temporary } of pending) {
      await blaming(path, rename(temporary, target.path));
    }
    watcher?.afterRenames?.();
    await syncFolders(
      [...made, ...pending.map(({ target }) => target.path)].map((path) => dirname(path)),
    );
  } catch (error) {
    // The first failure is the one to report.
    for (const { temporary } of pending) await rm(temporary, { force: true }).catch(() => {});
    for (const folder of made.reverse()) await rmdir(folder).catch(() => {});
    throw error;
  }
}

async function fillNewFiles(
  files: Pending[],
  fill: FileSet['fill'],
  signal?: AbortSignal,
): Promise<void> {
  const handles: FileHandle[] = [];
  try {
    for (const { temporary, target } of files) {
      const handle = await open(temporary, 'wx');
      handles.push(handle);
      // Some file systems have no permissions to set.
      if (target.mode !== undefined) await handle.chmod(target.mode).catch(() => {});
    }
    await fill(handles.map((handle) => new OutputFile(handle, signal)));
    for (const handle of handles) await syncFile(handle);
  } finally {
    await Promise.all(handles.map((handle) => handle.close()));
  }
}

async function makeFolder(folder: string, made: string[], watcher?: WriteWatcher): Promise<void> {
  for (const path of await missingFolders(folder)) {
    watcher?.onTemporary?.(path);
    try {
      await mkdir(path);
      made.push(path);
    } catch (error) {
      // Another job may just have made it.
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Of this folder and those above it, from the top down. */
async function missingFolders(folder: string): Promise<string[]> {
  const path = resolve(folder);
  if (path === dirname(path) || (await stat(path).catch(unlessMissing))) return [];
  return [...(await missingFolders(dirname(path))), path];
}

/** Words a failure of the system as one to write `path`. */
function blaming<T>(path: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    throw error instanceof Error && 'syscall' in error ? systemFailure(path, error) : error;
  });
}

async function writableTarget(path: string): Promise<Target> {
  try {
    const target = await findTarget(path);
    await checkFolder(path, dirname(target.path));
    return target;
  } catch (error) {
    throw error instanceof OutputError ? error : systemFailure(path, error);
  }
}

async function findTarget(path: string): Promise<Target> {
  const older = await stat(path).catch(unlessMissing);
  if (older?.isDirectory() || path === '' || path.endsWith('/') || path.endsWith(sep)) {
    throw unwritable(path, 'it names a folder', 'name a file');
  }
  if (!older) return { path: await followLinks(path) };
  if (!older.isFile()) throw unwritable(path, 'it is a device or a pipe', 'name a file');
  // A rename would replace even a write-protected file.
  await access(path, constants.W_OK);
  return { path: await realpath(path), mode: older.mode & 0o777 };
}

async function checkFolder(path: string, folder: string): Promise<void> {
  const status = await stat(folder).catch(unlessMissing);
  if (!status?.isDirectory()) {
    throw unwritable(path, `the folder ${folder} does not exist`, 'create it first');
  }
  await access(folder, constants.W_OK | constants.X_OK).catch((error) => {
    throw unwritable(path, `the folder ${folder} is read-only`, 'choose another folder', error);
  });
}

function unlessMissing(error: unknown): undefined {
  if (isMissing(error)) return undefined;
  throw error;
}

function systemFailure(path: string, error: unknown): OutputError {
  const isFull = codeOf(error) === 'ENOSPC' || codeOf(error) === 'EDQUOT';
  const remedy = isFull ? 'free some space or choose another disk' : 'choose another place';
  return unwritable(path, causeOf(error), remedy, error);
}

function unwritable(path: string, problem: string, remedy: string, cause?: unknown): OutputError {
  return new OutputError(`Cannot write ${path}: ${problem}; ${remedy}.`, { cause });
}
