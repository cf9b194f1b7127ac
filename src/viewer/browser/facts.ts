// The parts of the panel that never change.
import type { Marker, Model, Summary } from '../model.js';
import { plainCountOf } from '../pieces.js';
import { cssColour, gradeColour, QUALITY_RAMP, SIZE_RAMP } from './colours.js';
import { byId, create } from './dom.js';
import { Frame } from './frame.js';

export function formatCount(count: number): string {
  return count.toLocaleString('en');
}

export function formatNumber(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits)));
}

export function markerTitle({ id }: Marker): string {
  return id === undefined ? 'Unmarked face' : `Marker ${id}`;
}

/** The size at a share of the way along its ramp. */
export function sizeAt({ sizeRange: [least, most] }: Summary, share: number): number {
  return least * (most / least || 1) ** share;
}

export function formatAngle(degrees: number): string {
  const isNearlyFlat = degrees < 0.1 || degrees > 179.9;
  return `${degrees.toFixed(isNearlyFlat ? 4 : 1)}°`;
}

export function cellNoun({ cornersPerCell }: Summary): string {
  return cornersPerCell === 4 ? 'tet' : 'triangle';
}

export function showFacts(model: Model): void {
  const { summary, arrays } = model;
  const cells = [
    `${formatCount(plainCountOf(model))} ${cellNoun(summary)}s`,
    ...(summary.prisms ? [`${formatCount(summary.prisms)} prisms`] : []),
    ...(summary.pyramids ? [`${formatCount(summary.pyramids)} pyramids`] : []),
  ].join(', ');
  document.title = `${summary.title} – Octetra`;
  byId('title').append(summary.title);
  byId('counts').append(`${cells}, ${formatCount(arrays.positions.length / 3)} vertices`);
  byId('warnings').append(summary.warnings.join(' '));
  byId('bounds').append(...boundsRows(summary));
  byId('quality-ramp').style.background = gradientOf(QUALITY_RAMP);
  byId('size-ramp').style.background = gradientOf(SIZE_RAMP);
  byId('size-ticks').append(
    ...[0, 0.5, 1].map((share) => create('span', formatNumber(sizeAt(summary, share), 3))),
  );
  byId('angle-kind').append(summary.cornersPerCell === 4 ? 'Dihedral angles' : 'Angles');
  byId('angle-range').append(summary.angleRange.map(formatAngle).join(' to '));
  byId('histogram').append(...histogramBars(summary.histogram));
  byId('worst-kind').append(`Worst ${cellNoun(summary)}s`);
}

function boundsRows({ bounds }: Summary): HTMLElement[] {
  const frame = new Frame(bounds);
  return [...'xyz'].map((axis, k) => {
    const [from, to] = [bounds[k], bounds[k + 3]];
    const name = create('b', axis);
    name.className = axis;
    const range = create('span', `${frame.rounded(from)} to ${frame.rounded(to)}`);
    return create('div', name, range, create('span', `${frame.rounded(to - from)}`));
  });
}

function gradientOf(ramp: number[]): string {
  return `linear-gradient(to right, ${ramp.map(cssColour).join()})`;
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
