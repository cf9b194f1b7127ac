// Replays recorded runs on more workers than this machine has; see docs/profiling.md.
import { Command } from 'commander';
import { readTrace } from './read-trace.js';
import { criticalPath, simulate, workOf } from './simulate.js';
import { markdownTable } from './table.js';

const WORKERS = [2, 8, 32, 128];
const MAX_CONTRIBUTORS = 6;

const percent = (share) => `${(100 * share).toFixed(1)}%`;

function labelOf({ kind, name, stage }) {
  if (kind === 'coordinator') return `coordinator in ${stage}`;
  return kind === 'job' ? `${name} jobs` : name;
}

function contributorsTo(path) {
  const sums = new Map();
  for (const task of path) sums.set(labelOf(task), (sums.get(labelOf(task)) ?? 0) + task.duration);
  return [...sums].sort((a, b) => b[1] - a[1]).slice(0, MAX_CONTRIBUTORS);
}

function formatReplay(name, { tasks, seconds, threads, tets }) {
  const work = workOf(tasks);
  const path = criticalPath(tasks);
  const jobs = tasks.filter(({ kind }) => kind === 'job');
  const coordinator = workOf(tasks.filter(({ kind }) => kind === 'coordinator'));
  const runs = [
    ['real', threads, seconds],
    ...WORKERS.map((workers) => ['simulated', workers, simulate(tasks, workers)]),
  ];
  return [
    `## ${name}: ${tets.toLocaleString('en-US')} tets, ${jobs.length} jobs`,
    markdownTable(
      ['run', 'workers', 'seconds', 'work / seconds'],
      runs.map(([run, workers, time]) => [
        run,
        String(workers),
        time.toFixed(2),
        (work / time).toFixed(1),
      ]),
    ),
    `Total work: ${work.toFixed(2)} s, ${percent(coordinator / work)} of it on the coordinator.\n` +
      `Cannot run in parallel (critical path / total work): ${percent(workOf(path) / work)}.`,
    markdownTable(
      ['on the critical path', 'seconds', 'of total work'],
      contributorsTo(path).map(([label, time]) => [label, time.toFixed(3), percent(time / work)]),
    ),
  ].join('\n\n');
}

const command = new Command('node bench/replay.js')
  .description(`Simulate recorded runs on ${WORKERS.join(', ')} workers`)
  .argument('<TRACE...>', 'files from octetra mesh --trace')
  .parse();

for (const path of command.args) {
  try {
    console.log(`${formatReplay(path, readTrace(path))}\n`);
  } catch (error) {
    console.error(`error: Cannot replay ${path}: ${error.message}.`);
    process.exitCode = 1;
  }
}
