import { setFlagsFromString } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { maySetFlags } from './engine-flags.js';
import { InputError } from '../src/base/errors.js';
import { translateStep, type Contact } from '../src/io/step/translate.js';

/** Up to these sizes, a file is read before optimised code would pay. Imprinting takes longer. */
const QUICK_PART_BYTES = 3e6;
const QUICK_ASSEMBLY_BYTES = 2e5;
const BODY = /MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|NEXT_ASSEMBLY_USAGE_OCCURRENCE/g;

/** Optimising OpenCASCADE takes four times the processor time of reading a part. */
function setOptimising(isOn: boolean): void {
  for (const flag of ['wasm-tier-up', 'wasm-dynamic-tiering']) {
    setFlagsFromString(`--${isOn ? '' : 'no-'}${flag}`);
  }
}

const { path, bytes, contact } = workerData as {
  path: string;
  bytes: Uint8Array;
  contact?: Contact;
};
const isQuick =
  maySetFlags() &&
  (bytes.length < QUICK_ASSEMBLY_BYTES ||
    (bytes.length < QUICK_PART_BYTES &&
      (Buffer.from(bytes).toString('latin1').match(BODY)?.length ?? 0) <= 2));

if (isQuick) setOptimising(false);
const answer = await translateStep(path, bytes, contact).then(
  (translation) => ({ translation }),
  (error) => ({ refusal: error instanceof InputError ? error.message : undefined }),
);
if (isQuick) setOptimising(true);
parentPort!.postMessage(answer);
