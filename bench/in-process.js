// The command line with every job on the main thread, since clinic sees no other.
import { InlineExecutor, WorkerPool } from '../dist/workers/pool.js';

WorkerPool.start = async () => new InlineExecutor();
// Not the bundle, so that each frame names its own file.
await import('../dist/src/cli/program.js');
