const COLUMNS = [
  ['mesher', (row) => (row.ours ? `Octetra ${row.label}` : row.label)],
  ['threads', (row) => String(row.threads)],
  ['tets', (row) => row.tets?.toLocaleString('en-US')],
  ['mean edge', (row) => row.meanEdge?.toPrecision(3)],
  ['seconds', (row) => row.seconds.toFixed(row.seconds < 1 ? 3 : 2)],
  ['peak MB', (row) => row.peakBytes && (row.peakBytes / 1e6).toFixed(0)],
  ['min angle', (row) => row.minDihedral?.toFixed(2).concat('°')],
  ['outside 30-150°', ({ badAngleShare: share }) => share?.toLocaleString('en-US', PERCENT)],
];
const PERCENT = { style: 'percent', minimumFractionDigits: 2 };

function ratioColumn({ label }) {
  return [`speed vs ${label}`, (row) => row.speedAgainst?.[label].toFixed(2).concat('×')];
}

/** A Markdown table, aligned so that it also reads well on a terminal. */
export function markdownTable(headings, rows) {
  const padded = headings.map((heading, index) => {
    const cells = [heading, ...rows.map((row) => row[index] ?? '-')];
    const width = Math.max(...cells.map((cell) => cell.length));
    cells.splice(1, 0, (index === 0 ? '' : ':').padStart(width, '-'));
    return cells.map((cell) => (index === 0 ? cell.padEnd(width) : cell.padStart(width)));
  });
  const lines = padded[0].map((_, line) => `| ${padded.map((cells) => cells[line]).join(' | ')} |`);
  return lines.join('\n');
}

/** One case's figures, and notes on absent rows. */
export function formatTable(rows) {
  const measured = rows.filter((row) => !row.skipped && !row.failed);
  const columns = [...COLUMNS, ...measured.filter((row) => row.baseline).map(ratioColumn)];
  const headings = columns.map(([heading]) => heading);
  const cells = measured.map((row) => columns.map(([, format]) => format(row)));
  const lines = [markdownTable(headings, cells)];
  for (const { label, skipped, failed } of rows) {
    if (skipped) lines.push('', `Skipped ${label}: ${skipped}.`);
    if (failed) lines.push('', `FAILED ${label}: ${failed}`);
  }
  return lines.join('\n');
}
