import { AbortError } from '../base/errors.js';
import { explainFailure } from './failure.js';

/** How long an aborted run may take to remove its temporary files and stop its workers. */
const GRACE_MS = 900;
const SIGNALS = ['SIGINT', 'SIGTERM'];

/** Runs `work` with a signal that Ctrl-C and SIGTERM abort. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let deadline: NodeJS.Timeout | undefined;

  // It stays installed after the first signal, because `npm run` delivers each Ctrl-C twice.
  const interrupt = () => {
    deadline ??= setTimeout(() => {
      process.exit(explainFailure(new AbortError('Interrupted.')));
    }, GRACE_MS);
    controller.abort();
  };

  for (const name of SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(deadline);
    for (const name of SIGNALS) process.off(name, interrupt);
  }
}
