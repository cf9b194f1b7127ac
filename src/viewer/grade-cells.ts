import { formatPoint } from '../geometry/box.js';
import {
  centroidOf,
  degreesOf,
  HISTOGRAM_STEP,
  measureTet,
  measureTets,
  TetMeasure,
} from '../geometry/quality.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import { distanceSquaredAt, dotAt } from '../geometry/vectors.js';
import type { Summary, WorstCell } from './model.js';
import type { Cells } from './read-cells.js';

const WORST_LISTED = 100;

type Spread = Pick<Summary, 'histogram' | 'angleRange'>;

interface Grading extends Spread {
  grades: Int8Array;
  worst: WorstCell[];
  invalid: number;
}

export function gradeCells(cells: Cells): Grading {
  const count = cells.regions.length;
  const worstCosine = cells.cornersPerCell === 4 ? worstDihedralCosine : worstCornerCosine;
  const grades = new Int8Array(count);
  const worst: { cell: number; grade: number }[] = [];
  let invalid = 0;
  for (let cell = 0; cell < count; cell++) {
    const cosine = worstCosine(cells, cell);
    const grade = Number.isNaN(cosine) ? -1 : degreesOf(Math.abs(cosine));
    if (grade < 0) invalid++;
    grades[cell] = Math.round(grade);
    if (worst.length === WORST_LISTED && grade >= worst[WORST_LISTED - 1].grade) continue;
    worst.splice(worst.findLastIndex((other) => other.grade <= grade) + 1, 0, { cell, grade });
    if (worst.length > WORST_LISTED) worst.pop();
  }
  return {
    ...(cells.cornersPerCell === 4 ? dihedralSpread(cells) : cornerSpread(cells)),
    grades,
    worst: worst.map(({ cell }) => describeCell(cells, cell, worstCosine(cells, cell))),
    invalid,
  };
}

function describeCell(cells: Cells, cell: number, cosine: number): WorstCell {
  const first = cells.cornersPerCell * cell;
  const corners = cells.corners.subarray(first, first + cells.cornersPerCell);
  return {
    cell,
    angle: Number.isNaN(cosine) ? null : degreesOf(cosine),
    place: formatPoint(...centroidOf(cells.vertices, 3, corners)),
  };
}

const measures = new Float64Array(TetMeasure.Length);

/** NaN for a tet that is flat or inverted. */
function worstDihedralCosine({ vertices, corners }: Cells, tet: number): number {
  const a = 3 * corners[4 * tet];
  const b = 3 * corners[4 * tet + 1];
  const c = 3 * corners[4 * tet + 2];
  if (!measureTet(vertices, a, b, c, 3 * corners[4 * tet + 3], measures)) return NaN;
  let worst = 0;
  for (let edge = 0; edge < 6; edge++) {
    if (Math.abs(measures[edge]) > Math.abs(worst)) worst = measures[edge];
  }
  return worst;
}

/** NaN for a triangle with two corners in one place. */
function worstCornerCosine(cells: Cells, triangle: number): number {
  return Math.max(
    cornerCosine(cells, 3 * triangle),
    cornerCosine(cells, 3 * triangle + 1),
    cornerCosine(cells, 3 * triangle + 2),
  );
}

function cornerCosine({ vertices, corners }: Cells, corner: number): number {
  const o = 3 * corners[corner];
  const a = 3 * corners[nextCorner(corner)];
  const b = 3 * corners[previousCorner(corner)];
  const squares = distanceSquaredAt(vertices, o, a) * distanceSquaredAt(vertices, o, b);
  return dotAt(vertices, o, a, b) / Math.sqrt(squares);
}

function dihedralSpread({ vertices, corners }: Cells): Spread {
  const { histogram, mostCosine, leastCosine } = measureTets(vertices, 3, corners);
  return { histogram, angleRange: [degreesOf(mostCosine), degreesOf(leastCosine)] };
}

function cornerSpread(cells: Cells): Spread {
  const histogram = new Array<number>(180 / HISTOGRAM_STEP).fill(0);
  const angleRange: Spread['angleRange'] = [180, 0];
  for (let corner = 0; corner < cells.corners.length; corner++) {
    const angle = degreesOf(cornerCosine(cells, corner)) || 0;
    // Rounding must not spread angles such as 45° over two bins.
    histogram[Math.min(Math.floor(angle / HISTOGRAM_STEP + 1e-9), histogram.length - 1)]++;
    angleRange[0] = Math.min(angleRange[0], angle);
    angleRange[1] = Math.max(angleRange[1], angle);
  }
  return { histogram, angleRange };
}
