import { access, constants, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { OutputError, throwIfAborted } from '../../base/errors.js';
import { OutputFile } from './output-file.js';
import { causeOf, codeOf, isMissing } from './system-error.js';
import { temporaryPathIn } from './temporary-files.js';

type Filler = (file: OutputFile) => Promise<void>;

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

export async function writeTextFile(path: string, text: string): Promise<void> {
  await writeAtomically(path, (file) => file.append(text));
}

/** Lets `fill` write a temporary file, then renames it. On any failure nothing has changed. */
export function writeAtomically(path: string, fill: Filler, signal?: AbortSignal): Promise<void> {
  return writeAllAtomically([{ path, fill }], signal);
}

/** The same for several files: none is renamed until all are complete. */
export async function writeAllAtomically(
  files: { path: string; fill: Filler }[],
  signal?: AbortSignal,
): Promise<void> {
  const pending: { path: string; target: Target; temporary: string }[] = [];
  try {
    for (const { path, fill } of files) {
      throwIfAborted(signal);
      const target = await writableTarget(path);
      const temporary = temporaryPathIn(dirname(target.path));
      pending.push({ path, target, temporary });
      await blaming(path, fillNewFile(temporary, target.mode, fill, signal));
    }
    throwIfAborted(signal);
    for (const { path, target, temporary } of pending) {
      await blaming(path, rename(temporary, target.path));
    }
  } catch (error) {
    // The first failure is the one to report.
    for (const { temporary } of pending) await rm(temporary, { force: true }).catch(() => {});
    throw error;
  }
}

async function fillNewFile(
  path: string,
  mode: number | undefined,
  fill: Filler,
  signal?: AbortSignal,
): Promise<void> {
  const handle = await open(path, 'wx');
  try {
    // Some file systems have no permissions to set.
    if (mode !== undefined) await handle.chmod(mode).catch(() => {});
    await fill(new OutputFile(handle, signal));
  } finally {
    await handle.close();
  }
}

/** Words a failure of the system as one to write `path`. */
function blaming(path: string, work: Promise<void>): Promise<void> {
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
  if (!older) return { path };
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
