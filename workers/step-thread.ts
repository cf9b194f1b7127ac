import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../src/base/errors.js';
import { translateStep, type Contact } from '../src/io/step/translate.js';
import { withLazyWebAssembly } from './engine-flags.js';

const { path, bytes, contact } = workerData as {
  path: string;
  bytes: Uint8Array;
  contact?: Contact;
};

const answer = await withLazyWebAssembly(() => translateStep(path, bytes, contact)).then(
  (translation) => ({ translation }),
  (error) => ({ refusal: error instanceof InputError ? error.message : undefined }),
);
parentPort!.postMessage(answer);
