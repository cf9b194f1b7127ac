import type { Row } from '../batch/run-batch.js';
import type { JobView } from '../batch/run-job.js';
import { openStageLog, printText } from './stage-log.js';
import { counted } from './summary.js';

const STATUSES = ['done', 'skipped', 'failed'] as const;

export function statusOf({ outcome, isSkipped }: Row): (typeof STATUSES)[number] {
  if ('error' in outcome) return 'failed';
  return isSkipped ? 'skipped' : 'done';
}

/** Prints what is said of each job as it runs and ends. A quiet run has only errors and warnings. */
export class JobPrinter {
  /** The warnings that the latest job gave before its work. */
  private early = new Set<string>();

  constructor(private readonly quiet?: boolean) {}

  viewOf(name: string): JobView {
    const log = this.quiet ? undefined : openStageLog(`${name}: `);
    this.early = new Set();
    return {
      update: (progress) => log?.update(progress),
      warn: (text) => {
        this.early.add(text);
        printText(`octetra: warning: ${name}: ${text}\n`);
      },
      close: () => log?.close(),
    };
  }

  printFinished({ name, outcome }: Row, prefix: string): void {
    if ('error' in outcome) return printText(`octetra: ${name} failed: ${outcome.error}\n`);
    for (const text of outcome.warnings) {
      if (!this.early.has(text)) printText(`octetra: warning: ${name}: ${text}\n`);
    }
    const figures = `${counted(outcome.tets, 'tet', 'tets')} in ${outcome.seconds.toFixed(2)} s`;
    if (!this.quiet) printText(`${prefix}${name}: ${figures}\n`);
  }
}

export function formatTable(rows: Row[]): string {
  const table = [['Job', 'Status', 'Tets', 'Seconds', ''], ...rows.map(cellsOf)];
  const widths = table[0].map((_, i) => table.reduce((most, c) => Math.max(most, c[i].length), 0));
  const lines = table.map(([name, status, tets, seconds, note]) => {
    const words = [name.padEnd(widths[0]), status.padEnd(widths[1])];
    const figures = [tets.padStart(widths[2]), seconds.padStart(widths[3])];
    return [...words, ...figures, note].join('  ').trimEnd();
  });
  const totals = STATUSES.map((status) => {
    return `${rows.filter((row) => statusOf(row) === status).length} ${status}`;
  });
  return `${lines.join('\n')}\n${counted(rows.length, 'job', 'jobs')}: ${totals.join(', ')}\n`;
}

function cellsOf(row: Row): string[] {
  const { name, outcome } = row;
  if ('error' in outcome) return [name, statusOf(row), '', '', outcome.error];
  const { tets, seconds, warnings } = outcome;
  const note = warnings.length > 0 ? counted(warnings.length, 'warning', 'warnings') : '';
  return [name, statusOf(row), String(tets), seconds.toFixed(2), note];
}
