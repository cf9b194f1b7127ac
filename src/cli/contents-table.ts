// The lists of regions and markers, as the summary and `check` print them.
import { power } from '../base/power.js';
import type { MarkerFacts, RegionFacts } from '../check/contents.js';
import type { Point } from '../geometry/box.js';

/** A longer list is cut short. */
const MAX_ROWS = 12;
const MAX_NAME = 40;
/** A marker whose mean normal is longer than this is flat, and faces one way. */
const FLAT = 0.999;

/** `restAt` says where a list that was cut short can be had in full. */
export function formatContents(
  regions: RegionFacts[],
  markers: MarkerFacts[],
  restAt: string,
): string[] {
  const regionRow = ({ volume, centre }: RegionFacts): string[] => [
    `volume ${Number(volume.toPrecision(6))}`,
    `at ${formatTo(centre, Math.cbrt(volume))}`,
  ];
  const markerRow = ({ area, centre, normal }: MarkerFacts): string[] => [
    `area ${Number(area.toPrecision(6))}`,
    `at ${formatTo(centre, Math.sqrt(area))}`,
    Math.hypot(...normal) > FLAT ? `facing ${formatTo(normal, 1)}` : '',
  ];
  return aligned([
    ...rowsOf('Region', regions, regionRow, restAt),
    ...rowsOf('Marker', markers, markerRow, restAt),
  ]);
}

/** Of a long list, those that have a name of their own are shown first. */
function rowsOf<Group extends { id: number; name: string }>(
  kind: string,
  groups: Group[],
  cellsOf: (group: Group) => string[],
  restAt: string,
): string[][] {
  const isUnnamed = ({ id, name }: Group): number =>
    Number(name === `region_${id}` || name === `boundary_${id}`);
  const shown = [...groups]
    .sort((a, b) => isUnnamed(a) - isUnnamed(b))
    .slice(0, groups.length > MAX_ROWS ? MAX_ROWS - 2 : MAX_ROWS)
    .sort((a, b) => a.id - b.id);
  const rows = shown.map((group) => [
    `${kind} ${group.id}`,
    printable(group.name),
    ...cellsOf(group),
  ]);
  const rest = groups.length - shown.length;
  if (rest > 0) rows.push([`… and ${rest} more ${kind.toLowerCase()}s; ${restAt} lists all`]);
  return rows;
}

/** A name comes from a file, and must not steer the terminal. */
function printable(name: string): string {
  const letters = [...name.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, '?')];
  return letters.length > MAX_NAME
    ? `${letters.slice(0, MAX_NAME - 1).join('')}…`
    : letters.join('');
}

/** To about a thousandth of `length`, which hides the noise round a zero. */
function formatTo(point: Point, length: number): string {
  const step = power(10, Math.round(Math.log10(Math.abs(length) || 1)) - 3);
  const values = point.map((value) => Number((Math.round(value / step) * step).toPrecision(12)));
  return `(${values.join(', ')})`;
}

function aligned(rows: string[][]): string[] {
  const widthOf = (column: number): number =>
    Math.max(0, ...rows.filter((row) => row.length > 1).map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd(),
  );
}
