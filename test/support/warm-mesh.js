// The library's `mesh`, on code that earlier tests have warmed up. A new thread takes seconds to
// compile the mesher, which is more than most tests' meshes take.
import { createPool, mesh as meshOnNewThreads } from '../../dist/src/index.js';
import { InlineExecutor } from '../../dist/workers/pool.js';

const workers = createPool({ threads: 3 });
const thisThread = createPool({ threads: 1 });
thisThread.lend = async () => new InlineExecutor();

/** Runs on this thread, unless the options ask for two or three. */
export function mesh(domain, options = {}) {
  return meshOnNewThreads(domain, { pool: options.threads > 1 ? workers : thisThread, ...options });
}
