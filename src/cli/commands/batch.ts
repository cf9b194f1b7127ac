import type { Command } from 'commander';
import type { Runner } from '../../batch/run-batch.js';
import type { JobView } from '../../batch/run-job.js';
import { UsageError } from '../../base/errors.js';
import { ExitStatus } from '../failure.js';
import { interruptible } from '../interrupt.js';
import { parseNumber } from '../option-values.js';

interface BatchFlags {
  queue?: string;
  redo?: boolean;
  threads?: number;
  quiet?: boolean;
}

interface WorkerFlags {
  queue: string;
  stallAfter?: number;
  threads?: number;
  quiet?: boolean;
}

const BATCH_EPILOGUE = `
A job file:
  { "version": 1,
    "defaults": { "size": 0.05 },
    "jobs": [{ "inputs": ["part.stl"], "outputs": ["part.vtu"], "options": { "order": 2 } }] }

Exit status: 0 all done, 1 a job failed, 2 bad usage or job file, 130 interrupted.`;

const WORKER_EPILOGUE = `
The password may be in the address or, hidden from other users, in OCTETRA_REDIS_PASSWORD.`;

export function addBatchCommands(program: Command): void {
  program
    .command('batch')
    .description('Run the jobs of a JSON file, skipping those that are done')
    .argument('<jobs>', 'the job file')
    .option('--redo', 'also run the jobs that are done')
    .option('--queue <url>', 'redis://host:port: leave the jobs to "octetra worker"')
    .option('--threads <n>', 'of the pool that all jobs share (default: all cores)', parseNumber)
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', BATCH_EPILOGUE)
    .action((path: string, flags: BatchFlags) => {
      return interruptible((signal) => batch(path, flags, signal));
    });

  program
    .command('worker')
    .description('Run the jobs that "octetra batch --queue" hands out')
    .requiredOption('--queue <url>', 'redis://host:port')
    .option('--threads <n>', 'for each job (default: all cores)', parseNumber)
    .option(
      '--stall-after <seconds>',
      'if this worker dies, its job goes to another after this long (default: 30)',
      parseNumber,
    )
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', WORKER_EPILOGUE)
    .action((flags: WorkerFlags) => interruptible((signal) => work(flags, signal)));
}

async function batch(path: string, flags: BatchFlags, signal: AbortSignal): Promise<void> {
  const { runBatch } = await import('../../batch/run-batch.js');
  const { formatTable, JobPrinter, statusOf } = await import('../batch-table.js');
  const printer = new JobPrinter(flags.quiet);
  const rows = await runBatch(path, {
    runner: await chooseRunner(flags, signal, (name) => printer.viewOf(name)),
    redo: flags.redo,
    onFinished: (row, count, total) => printer.printFinished(row, `[${count}/${total}] `),
  });
  if (!flags.quiet) process.stdout.write(formatTable(rows));
  if (rows.some((row) => statusOf(row) === 'failed')) process.exitCode = ExitStatus.failed;
}

async function chooseRunner(
  flags: BatchFlags,
  signal: AbortSignal,
  viewOf: (name: string) => JobView,
): Promise<Runner> {
  const { queue, redo, threads, quiet } = flags;
  if (queue === undefined) {
    return (await import('../../batch/run-batch.js')).localRunner(threads, signal, viewOf);
  }
  if (threads !== undefined) throw new UsageError('With --queue, give --threads to each worker.');
  const { parseAddress } = await import('../../batch/redis.js');
  const { queueRunner } = await import('../../batch/queue-runner.js');
  return queueRunner({ address: parseAddress(queue), redo, signal, ...printers(quiet) });
}

async function work(flags: WorkerFlags, signal: AbortSignal): Promise<void> {
  const { queue, stallAfter = 30, threads, quiet } = flags;
  if (!(stallAfter >= 1 && stallAfter <= 3600)) {
    throw new UsageError('--stall-after must be from 1 to 3600 seconds.');
  }
  const { parseAddress } = await import('../../batch/redis.js');
  const { serveQueue } = await import('../../batch/queue-worker.js');
  const printer = new (await import('../batch-table.js')).JobPrinter(quiet);
  const { notify, warn } = printers(quiet);
  await serveQueue({
    address: parseAddress(queue),
    stallMs: Math.round(1000 * stallAfter),
    threads,
    signal,
    notify,
    warn,
    viewOf: (name) => printer.viewOf(name),
    onFinished: (row) => printer.printFinished(row, 'Finished '),
  });
}

function printers(quiet?: boolean) {
  return {
    notify: (text: string) => quiet || process.stderr.write(`${text}\n`),
    warn: (text: string) => process.stderr.write(`octetra: warning: ${text}\n`),
  };
}
