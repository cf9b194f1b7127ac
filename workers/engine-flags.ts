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

function maySetFlags(): boolean {
  return getEnvironmentData(OWNS_ENGINE) === true;
}

/** Less inlining and peeling shortens the compiling. Each flag is followed by V8's default. */
const WARM_UP_FLAGS = [
  ['--no-turbo-loop-peeling', '--turbo-loop-peeling'],
  ['--max-inlined-bytecode-size=120', '--max-inlined-bytecode-size=460'],
  ['--max-inlined-bytecode-size-cumulative=250', '--max-inlined-bytecode-size-cumulative=920'],
];

export function shortenWarmUp(): void {
  if (maySetFlags()) for (const [flag] of WARM_UP_FLAGS) setFlagsFromString(flag);
}

/**
 * Any flag voids Node's cache of its own code, without which a thread takes twice as long to start.
 * So a few workers start with the defaults, and call `shortenWarmUp` once they have. Many would run
 * slow code while they queue for the background, so each compiles its own.
 */
export function prepareEngineFor(threads: number): void {
  if (!maySetFlags()) return;
  if (threads > BACKGROUND_THREADS) setFlagsFromString('--no-concurrent-recompilation');
  else for (const [, standard] of WARM_UP_FLAGS) setFlagsFromString(standard);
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
