// Runs a command, and estimates its time on more cores than this machine has. Linux only.
//
//   node estimate-cores.js CORES COMMAND...
//
// Every few milliseconds it reads how much processor time the command's threads have used, and how
// many of them could run. Free cores would have shared that time out among so many. So start-up, each
// thread's compiling and every wait all count; memory bandwidth does not.
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

const INTERVAL_MS = 5;

/** Nothing, if the thread or the process has just ended. */
function unlessGone(read) {
  try {
    return read();
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'ESRCH') return undefined;
    throw error;
  }
}

function threadsOf(pid) {
  const ids = unlessGone(() => readdirSync(`/proc/${pid}/task`)) ?? [];
  const describe = (id) => {
    const read = (name) => readFileSync(`/proc/${pid}/task/${id}/${name}`, 'latin1');
    return { id, used: parseInt(read('schedstat')) / 1e9, canRun: /\) R /.test(read('stat')) };
  };
  return ids.flatMap((id) => unlessGone(() => describe(id)) ?? []);
}

const [cores, program, ...args] = process.argv.slice(2);
const child = spawn(program, args, { stdio: ['ignore', 'ignore', 'inherit'] });
const figures = { seconds: 0, processorSeconds: 0, secondsAlone: 0 };
const usedBefore = new Map();
let runnableBefore = 1;
while (child.exitCode === null && child.signalCode === null) {
  const threads = threadsOf(child.pid);
  const runnable = threads.filter(({ canRun }) => canRun).length;
  const sharing = Math.min(Number(cores), Math.max(1, (runnable + runnableBefore) / 2));
  runnableBefore = runnable;
  for (const { id, used } of threads) {
    const step = used - (usedBefore.get(id) ?? 0);
    usedBefore.set(id, used);
    figures.processorSeconds += step;
    figures.seconds += step / sharing;
    if (sharing < 2) figures.secondsAlone += step;
  }
  await setTimeout(INTERVAL_MS);
}
console.log(JSON.stringify(figures));
process.exitCode = child.exitCode ?? 1;
