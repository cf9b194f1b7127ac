import type { Row } from '../batch/run-batch.js';
import { counted } from './summary.js';

const STATUSES = ['done', 'skipped', 'failed'] as const;

export function statusOf({ outcome, isSkipped }: Row): (typeof STATUSES)[number] {
  if ('error' in outcome) return 'failed';
  return isSkipped ? 'skipped' : 'done';
}

/** What is printed as a job ends. A quiet run has only its error and warnings. */
export function formatFinished({ name, outcome }: Row, prefix: string, quiet?: boolean): string {
  if ('error' in outcome) return `octetra: ${name} failed: ${outcome.error}\n`;
  const warnings = outcome.warnings.map((text) => `octetra: warning: ${name}: ${text}\n`).join('');
  const figures = `${counted(outcome.tets, 'tet', 'tets')} in ${outcome.seconds.toFixed(2)} s`;
  return quiet ? warnings : `${warnings}${prefix}${name}: ${figures}\n`;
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
