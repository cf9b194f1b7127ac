import type { ProgressView } from './stage-log.js';

/** A bar on standard error, or nothing where that is not a terminal that can redraw a line. */
export async function openProgressBar(): Promise<ProgressView | undefined> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;

  const { SingleBar } = await import('cli-progress');
  const bar = new SingleBar({
    format: '{stage} [{bar}] {percentage}%  {duration_formatted}',
    barsize: 30,
    clearOnComplete: true,
    // Otherwise wrapping is switched off in the terminal, and stays off if we are killed.
    linewrap: true,
  });
  bar.start(1, 0, { stage: 'starting' });

  return {
    update({ stage, done, total }) {
      bar.update(total > 0 ? done / total : 0, { stage: stage.padEnd(8) });
    },
    // The bar is drawn anew as its clock moves on.
    print: (text) => process.stderr.write(`\r\x1b[2K${text}`),
    close: () => bar.stop(),
  };
}
