import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../src/base/errors.js';
import { translateStep, type Contact } from '../src/io/step/translate.js';
import { withLazyWebAssembly } from './engine-flags.js';

/** Up to these sizes, a file is read before optimised code would pay. Imprinting takes longer. */
const QUICK_PART_BYTES = 3e6;
const QUICK_ASSEMBLY_BYTES = 2e5;
const BODY = /MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|NEXT_ASSEMBLY_USAGE_OCCURRENCE/g;

const { path, bytes, contact } = workerData as {
  path: string;
  bytes: Uint8Array;
  contact?: Contact;
};
const isLong =
  bytes.length > QUICK_PART_BYTES ||
  (bytes.length > QUICK_ASSEMBLY_BYTES &&
    (Buffer.from(bytes).toString('latin1').match(BODY)?.length ?? 0) > 2);

const answer = await withLazyWebAssembly(isLong, () => translateStep(path, bytes, contact)).then(
  (translation) => ({ translation }),
  (error) => ({ refusal: error instanceof InputError ? error.message : undefined }),
);
parentPort!.postMessage(answer);
