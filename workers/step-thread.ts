import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../src/base/errors.js';
import { translateStep } from '../src/io/step/translate.js';

try {
  parentPort!.postMessage({ translation: await translateStep(workerData.path, workerData.bytes) });
} catch (error) {
  parentPort!.postMessage({ refusal: error instanceof InputError ? error.message : undefined });
}
