// OpenCASCADE runs on a thread of its own, which can be ended wherever it is, with all its memory.
import { Worker } from 'node:worker_threads';
import { AbortError, InputError } from '../src/base/errors.js';
import { unreadable, type InputFile } from '../src/io/files/input-file.js';
import type { Contact, Translation } from '../src/io/step/translate.js';
import { kernelModule } from '../src/kernel/module.js';
import { threadFlags, threadModule } from './threads.js';

/** A sound file takes about a thirtieth of this. */
const SECONDS_AT_LEAST = 90;
const SECONDS_PER_MEGABYTE = 120;
const LONGEST_TIMER = 2 ** 31 - 1;
const REMEDY = 'export it again from the CAD program, or as STL';

export async function translateOnThread(
  { path, bytes }: InputFile,
  { signal, contact }: { signal?: AbortSignal; contact?: Contact } = {},
  seconds = Math.round(SECONDS_AT_LEAST + (SECONDS_PER_MEGABYTE * bytes.length) / 1e6),
): Promise<Translation> {
  const module = threadModule('workers/step-thread.js');
  if (!module)
    return (await import('../src/io/step/translate.js')).translateStep(path, bytes, contact);

  // Now, since a module that is made while that thread has optimising turned off stays slow.
  kernelModule();
  const thread = new Worker(module, {
    workerData: { path, bytes, contact },
    execArgv: threadFlags(),
  });
  let timer: NodeJS.Timeout | undefined;
  let abort = (): void => {};
  try {
    return await new Promise<Translation>((resolve, reject) => {
      const fail = (problem: string): void => reject(unreadable(path, problem, REMEDY));
      const crash = (): void => fail('OpenCASCADE failed on it');
      const expire = (): void => fail(`OpenCASCADE has not finished with it in ${seconds} s`);
      timer = setTimeout(expire, Math.min(1000 * seconds, LONGEST_TIMER));
      abort = () => reject(new AbortError('Reading was interrupted.', { cause: signal!.reason }));
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort);
      thread.on('error', crash).on('exit', crash);
      thread.on('message', ({ translation, refusal }) => {
        if (translation) resolve(translation);
        else if (refusal) reject(new InputError(refusal));
        else crash();
      });
    });
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
    void thread.terminate();
  }
}
