import type { Report } from '../index.js';

/** Not toLocaleString: its first call loads locale data, which small runs would notice. */
function counted(count: number, one: string, many: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? one : many}`;
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

export function formatWarnings(report: Report): string {
  return report.warnings.map((warning) => `octetra: warning: ${warning}\n`).join('');
}

export function formatSummary(report: Report, outputs: string[]): string {
  const tets = counted(report.tets, 'tet', 'tets');
  const vertices = counted(report.vertices, 'vertex', 'vertices');
  const threads = counted(report.threads, 'thread', 'threads');
  const megabytes = Math.round(report.peakBytes / 1e6);
  const angles = `${report.minDihedral.toFixed(1)}° to ${report.maxDihedral.toFixed(1)}°`;
  const lines = [
    `${tets} and ${vertices} in ${report.seconds.toFixed(2)} s (${threads}, ${megabytes} MB)`,
    `Volume ${rounded(report.volume, 6)}, mean edge ${rounded(report.meanEdge, 3)}, ` +
      `dihedral angles ${angles}`,
    outputs.length > 0 ? `Wrote ${outputs.join(', ')}` : 'No mesh was saved; -o FILE saves it.',
  ];
  return `${lines.join('\n')}\n`;
}
