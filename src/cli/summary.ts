import type { Report } from '../index.js';
import { formatContents } from './contents-table.js';

/** Not toLocaleString: its first call loads locale data, which small runs would notice. */
export function counted(count: number, one: string, many: string): string {
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ',');
  return `${digits} ${count === 1 ? one : many}`;
}

export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

const BAND_ENDS = [10, 20, 30, 60, 90, 120, 150, 160, 170, 180];
const BAR_WIDTH = 40;

/** A line for each band of angles that occurs. The histogram's steps divide every band. */
export function formatHistogram(histogram: number[]): string[] {
  const step = 180 / histogram.length;
  const total = histogram.reduce((sum, count) => sum + count, 0);
  return BAND_ENDS.flatMap((end, i) => {
    const start = BAND_ENDS[i - 1] ?? 0;
    const count = histogram.slice(start / step, end / step).reduce((sum, n) => sum + n, 0);
    if (count === 0) return [];
    const share = `${rounded((100 * count) / total, 2)}%`.padStart(9);
    const bar = '█'.repeat(Math.round((BAR_WIDTH * count) / total));
    return `${`${start}-${end}°`.padStart(10)} ${share} ${bar}`.trimEnd();
  });
}

const MAX_GENERA = 8;

function formatCertificate({ genera, uncertified }: Report): string[] {
  if (uncertified)
    return [`Topology not certified in ${counted(uncertified.length, 'box', 'boxes')}`];
  if (!genera) return [];
  const listed = genera.slice(0, MAX_GENERA).join(', ') + (genera.length > MAX_GENERA ? ', …' : '');
  return [
    `Topology certified: ${counted(genera.length, 'surface', 'surfaces')} of genus ${listed}`,
  ];
}

export function countContents(solids: number, regions: unknown[], markers: unknown[]): string {
  const marked = counted(markers.length, 'marker', 'markers');
  if (solids === 0) return marked;
  const divided = counted(regions.length, 'region', 'regions');
  return `${counted(solids, 'solid', 'separate solids')} with ${divided} and ${marked}`;
}

export function countCells(counts: Pick<Report, 'tets' | 'prisms' | 'pyramids'>): string {
  const { tets, prisms, pyramids } = counts;
  return [
    counted(tets, 'tet', 'tets'),
    ...(prisms ? [counted(prisms, 'prism', 'prisms')] : []),
    ...(pyramids ? [counted(pyramids, 'pyramid', 'pyramids')] : []),
  ].join(', ');
}

export function formatSummary(report: Report, outputs: string[]): string {
  const { minTriangleAngle } = report;
  const elements =
    minTriangleAngle === undefined
      ? countCells(report)
      : counted(report.triangles, 'triangle', 'triangles');
  const vertices = counted(report.vertices, 'vertex', 'vertices');
  const threads = counted(report.threads, 'thread', 'threads');
  const megabytes = Math.round(report.peakBytes / 1e6);
  const angles =
    minTriangleAngle === undefined
      ? `dihedral angles ${report.minDihedral.toFixed(1)}° to ${report.maxDihedral.toFixed(1)}°`
      : `smallest angle ${minTriangleAngle.toFixed(1)}°`;
  const lines = [
    `${elements} and ${vertices} in ${report.seconds.toFixed(2)} s (${threads}, ${megabytes} MB)`,
    `Volume ${rounded(report.volume, 6)}, mean edge ${rounded(report.meanEdge, 3)}, ` + angles,
    ...formatHistogram(report.dihedralHistogram),
    countContents(report.solids, report.regions, report.markers),
    ...formatContents(report.regions, report.markers, '--report'),
    ...formatCertificate(report),
    outputs.length > 0 ? `Wrote ${outputs.join(', ')}` : 'No mesh was saved; -o FILE saves it.',
  ];
  return `${lines.join('\n')}\n`;
}
