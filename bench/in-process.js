// The command line with every job on the main thread, since clinic sees no other.
import { Host } from '../dist/src/host/hosts.js';
import { InlineExecutor, WorkerPool } from '../dist/workers/pool.js';

Host.take = () => undefined;
WorkerPool.start = () => new InlineExecutor();
// Not the bundle, so that each frame names its own file.
await import('../dist/src/cli/program.js');
