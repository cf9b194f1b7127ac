import { cubed } from '../base/power.js';
import { InputError } from '../base/errors.js';
import {
  centreOf,
  diagonalOf,
  emptyBox,
  formatPoint,
  longestSide,
  octants,
  union,
  volumeOf,
  type Box,
} from '../geometry/box.js';
import type { Domain } from '../domain/domain.js';
import { compileExpression, compileInterval } from '../domain/function/expression/compile.js';
import type { Expression } from '../domain/function/expression/expression.js';
import type { SizeData, SizeField } from './size-field.js';

const SHAPE_CELLS = 600;
/** Where the first look finds too little inside, a second looks this much closer. */
const CLOSER_SHAPE_CELLS = 40_000;
const SIZE_CELLS = 30_000;
const MAX_DEPTH = 40;
/** A size below this share of the domain's diagonal counts as zero. */
const VANISHING = 1e-9;

/** A quick, rough look at a domain, to plan the run by. */
export interface Survey {
  /** Holds all of the domain, and often far less than its bounds. */
  extent: Box;
  volume: number;
  /** Boxes whose centre is inside; together they approximate the domain. */
  cells: Box[];
}

export function surveyDomain(domain: Domain): Survey {
  const survey = surveyWith(domain, SHAPE_CELLS);
  return survey.cells.length >= 30 ? survey : surveyWith(domain, CLOSER_SHAPE_CELLS);
}

function surveyWith(domain: Domain, budget: number): Survey {
  const isInside = (cell: Box): boolean => domain.regionAt(...centreOf(cell)) > 0;
  const cells: Box[] = [];
  let touching = [domain.bounds];
  for (let depth = 0; depth < MAX_DEPTH && touching.length <= budget; depth++) {
    const children = touching.flatMap(octants);
    touching = [];
    for (const cell of children) {
      if (domain.mayTouch(cell)) touching.push(cell);
      else if (isInside(cell)) cells.push(cell);
    }
  }
  const extent = cells.reduce(union, touching.reduce(union, emptyBox()));
  for (const cell of touching) {
    if (isInside(cell)) cells.push(cell);
  }
  return { extent, volume: cells.reduce((sum, cell) => sum + volumeOf(cell), 0), cells };
}

export interface SizeSurvey extends SizeData {
  /** The integral of 1/size³ over the domain. */
  cubes: number;
}

/** Finds what a varying size spans within the domain, and refuses one that is not positive. */
export function surveySize(domain: Domain, survey: Survey, expression: Expression): SizeSurvey {
  const formula = compileExpression(expression);
  const enclose = compileInterval(expression);
  const range = new Float64Array(2);
  const vanishing = VANISHING * diagonalOf(survey.extent);
  const result = { expression, smallest: Infinity, largest: 0, cubes: 0 };

  /** NaN outside the domain. */
  function sizeIn(cell: Box): number {
    const centre = centreOf(cell);
    if (survey.cells.length > 0 && domain.regionAt(...centre) === 0) return NaN;
    const size = formula(...centre);
    if (!(size > vanishing && size < Infinity)) {
      const value = size > 0 && size < Infinity ? 'falls to zero' : `is ${+size.toPrecision(3)}`;
      throw new InputError(
        `The size ${value} at ${formatPoint(...centre)}; it must be positive throughout the domain.`,
      );
    }
    result.smallest = Math.min(result.smallest, size);
    result.largest = Math.max(result.largest, size);
    return size;
  }

  let cells = survey.cells.length > 0 ? survey.cells : [survey.extent];
  let finest = cells[0];
  for (let budget = SIZE_CELLS; cells.length > 0;) {
    const unresolved: Box[] = [];
    for (const cell of cells) {
      const size = sizeIn(cell);
      if (Number.isNaN(size)) continue;
      if (size === result.smallest) finest = cell;
      enclose(cell, range);
      const varies = !(range[1] < 1.3 * range[0]) && longestSide(cell) > size / 2;
      if (varies && (budget -= 8) > 0) unresolved.push(...octants(cell));
      else result.cubes += volumeOf(cell) / cubed(size);
    }
    cells = unresolved;
  }
  // The budget may have run out along a line or a plane where the size vanishes.
  for (let depth = 0; depth < MAX_DEPTH && longestSide(finest) > result.smallest / 4; depth++) {
    const children = octants(finest);
    const sizes = children.map((child) => sizeIn(child) || Infinity);
    finest = children[sizes.indexOf(Math.min(...sizes))];
  }
  // The extremes lie between the points that were tried.
  return { ...result, smallest: 0.75 * result.smallest, largest: 1.15 * result.largest };
}

/** The integral of 1/size³ over the domain, roughly. */
export function countCubes(survey: Survey, field: SizeField): number {
  let cubes = 0;
  let budget = SIZE_CELLS;
  for (let cells = survey.cells; cells.length > 0;) {
    cells = cells.flatMap((cell) => {
      const [least, most] = field.range(cell);
      const varies = most > 1.5 * least && longestSide(cell) > 2 * least;
      if (varies && (budget -= 8) > 0) return octants(cell);
      cubes += volumeOf(cell) / cubed(field.at(...centreOf(cell)));
      return [];
    });
  }
  return cubes;
}
