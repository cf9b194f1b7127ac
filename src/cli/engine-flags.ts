import { setFlagsFromString } from 'node:v8';
import { setEnvironmentData } from 'node:worker_threads';

/**
 * Every thread compiles the same hot code anew, which takes half the processor time of a mesh of
 * two million tets. Less inlining and peeling shortens that. The flags hold for the whole process,
 * so the library leaves them alone. They also void Node's cache of its own code, so a thread that
 * starts afterwards takes twice as long to do so.
 */
export function shortenWarmUp(): void {
  setFlagsFromString('--no-turbo-loop-peeling');
  setFlagsFromString('--max-inlined-bytecode-size=250');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=500');
}

/** Tells the threads that start from now on that the process is Octetra's own. */
export function letThreadsSetFlags(): void {
  setEnvironmentData('octetra:may-set-flags', true);
}
