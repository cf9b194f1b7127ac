import type { Progress } from '../index.js';

/** A run that ends sooner says nothing of its stages. */
const QUIET_MS = 5000;
/** A stage that takes longer than this gets further lines. */
const REMINDER_MS = 30_000;

export interface ProgressView {
  update(progress: Progress): void;
  /** Prints a line above whatever the view shows. */
  print(text: string): void;
  /** Leaves a clean line for a summary or an error. */
  close(): void;
}

export function printText(text: string): void {
  process.stderr.write(text);
}

/** A line for each stage of a long run, for a log file. */
export function openStageLog(prefix = '', print = printText): ProgressView {
  const start = performance.now();
  let latest: Progress | undefined;
  /** The lines so far, while the run may yet prove short. */
  let held: string[] | undefined = [];
  let timer = setTimeout(release, QUIET_MS).unref();

  function lineOf(text: string): string {
    return `octetra: ${prefix}${((performance.now() - start) / 1000).toFixed(1)} s: ${text}\n`;
  }

  function say(lines: string): void {
    print(lines);
    clearTimeout(timer);
    timer = setTimeout(remind, REMINDER_MS).unref();
  }

  function release(): void {
    say(held!.join(''));
    held = undefined;
  }

  function remind(): void {
    const jobs = latest?.total ? `, ${latest.done} of ${latest.total} jobs done` : '';
    say(lineOf(`still in ${latest?.stage ?? 'start-up'}${jobs}`));
  }

  return {
    update(progress) {
      const isNew = progress.stage !== latest?.stage;
      latest = progress;
      if (isNew && held) held.push(lineOf(progress.stage));
      else if (isNew) say(lineOf(progress.stage));
    },
    print,
    close: () => clearTimeout(timer),
  };
}
