// Every thread compiles the same hot code anew, which takes a third of the processor time of a mesh
// of two million tets. V8's flags hold for the whole process, so only the command line sets them.
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const OWNS_ENGINE = 'octetra:may-set-flags';
/** Node compiles in the background on so many threads, however many cores there are. */
const BACKGROUND_THREADS = 4;

/** Lets this thread, and those that it starts from now on, set flags. */
export function letThreadsSetFlags(): void {
  setEnvironmentData(OWNS_ENGINE, true);
}

export function maySetFlags(): boolean {
  return getEnvironmentData(OWNS_ENGINE) === true;
}

/**
 * Less inlining and peeling shortens the compiling. The flags also void Node's cache of its own code,
 * so a thread that starts afterwards takes twice as long to do so.
 */
export function shortenWarmUp(): void {
  setFlagsFromString('--no-turbo-loop-peeling');
  setFlagsFromString('--max-inlined-bytecode-size=250');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=500');
}

/** Many workers would run slow code while they queue for the background, so each compiles its own. */
export function prepareEngineFor(threads: number): void {
  if (threads > BACKGROUND_THREADS && maySetFlags())
    setFlagsFromString('--no-concurrent-recompilation');
}

/** V8's own, and ours: about the bytes of WebAssembly that a function runs before it is optimised. */
const USUAL_TIERING_BUDGET = 1_800_000;
const LARGE_TIERING_BUDGET = 600_000_000;

/**
 * For a large module that runs once. Validating all of OpenCASCADE takes as long as reading a part,
 * and optimising its warm functions four times as long. Only long work gets its hottest optimised.
 */
export async function withLazyWebAssembly<T>(isLong: boolean, work: () => Promise<T>): Promise<T> {
  if (!maySetFlags()) return work();
  setFlagsFromString('--wasm-lazy-validation');
  setTiering(isLong, LARGE_TIERING_BUDGET);
  try {
    return await work();
  } finally {
    setTiering(true, USUAL_TIERING_BUDGET);
  }
}

function setTiering(isOn: boolean, budget: number): void {
  setFlagsFromString(`--${isOn ? '' : 'no-'}wasm-tier-up`);
  setFlagsFromString(`--${isOn ? '' : 'no-'}wasm-dynamic-tiering`);
  setFlagsFromString(`--wasm-tiering-budget=${budget}`);
}
