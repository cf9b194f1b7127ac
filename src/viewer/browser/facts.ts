// The parts of the panel that never change.
import type { Model, Summary } from '../model.js';
import { cssColour, gradeColour, RAMP } from './colours.js';
import { byId, create } from './dom.js';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function formatAngle(degrees: number): string {
  const isNearlyFlat = degrees < 0.1 || degrees > 179.9;
  return `${degrees.toFixed(isNearlyFlat ? 4 : 1)}°`;
}

export function cellNoun({ cornersPerCell }: Summary): string {
  return cornersPerCell === 4 ? 'tet' : 'triangle';
}

export function showFacts({ summary, arrays }: Model): void {
  const cells = `${formatCount(arrays.grades.length)} ${cellNoun(summary)}s`;
  document.title = `${summary.title} – Octetra`;
  byId('title').append(summary.title);
  byId('counts').append(`${cells}, ${formatCount(arrays.positions.length / 3)} vertices`);
  byId('warnings').append(summary.warnings.join(' '));
  byId('ramp').style.background = `linear-gradient(to right, ${RAMP.map(cssColour).join()})`;
  byId('angle-kind').append(summary.cornersPerCell === 4 ? 'Dihedral angles' : 'Angles');
  byId('angle-range').append(summary.angleRange.map(formatAngle).join(' to '));
  byId('histogram').append(...histogramBars(summary.histogram));
  byId('worst-kind').append(`Worst ${cellNoun(summary)}s`);
}

/** Heights go by the square root, or the lattice's two angles would hide all others. */
function histogramBars(histogram: number[]): HTMLElement[] {
  const step = 180 / histogram.length;
  const most = Math.max(...histogram);
  return histogram.map((count, bin) => {
    const middle = (bin + 0.5) * step;
    const bar = create('i');
    bar.style.height = count > 0 ? `max(2px, ${100 * Math.sqrt(count / most)}%)` : '0';
    bar.style.background = cssColour(gradeColour(Math.min(middle, 180 - middle)));
    const column = create('div', bar);
    column.title = `${bin * step}° to ${(bin + 1) * step}°: ${formatCount(count)}`;
    return column;
  });
}
