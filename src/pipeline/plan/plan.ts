import { totalmem } from 'node:os';
import { constantValue } from '../../domain/function/expression/compile.js';
import type { Domain } from '../../domain/domain.js';
import { SizeField, type SizeData } from '../../sizing/size-field.js';
import type { SizeSources } from '../../sizing/grading.js';
import { surveyDomain, surveySize, type SizeSurvey, type Survey } from '../../sizing/survey.js';
import { InputError, LimitError, UsageError } from '../../base/errors.js';
import { diagonalOf, grown, volumeOf, type Box } from '../../geometry/box.js';
import type { Options } from '../options.js';
import { EDGE_PER_CELL, latticeFor } from '../../refine/lattice.js';
import { SAMPLES_PER_CUBE, type RefineContext } from '../../refine/settings.js';
import { pointBudget } from '../../refine/shape-bound.js';
import { smallComponents } from '../report/image-warnings.js';
import type { LoadedDomain } from '../input/load.js';
import { loadPins } from './pins.js';

export const TETS_PER_CUBE = 10;
/** Tets for each square of side `size` on the surface, in a wall too thin to have a volume. */
export const TETS_PER_SQUARE = 4;
/** Times the integral of curvature, over the tolerance; as measured on a ball. */
const TETS_PER_BENDING = 8;
/** With finished tets on the shelf; it is the samples that must fit. */
const BYTES_PER_TET = 16;
const DEFAULT_TETS = 60_000;
/** The scaffold's cell, in sizes, where the interior is refined throughout. */
const SCAFFOLD_CELL = 1.6;

/** What is decided before any job runs. */
export interface Plan {
  context: RefineContext;
  sizeData: SizeData;
  extent: Box;
  expectedTets: number;
  expectedSamples: number;
  /** The surface, in squares of the size. */
  expectedSquares: number;
  leafSize: number;
}

export async function planRun(
  input: LoadedDomain,
  domain: Domain,
  options: Options,
  sources?: SizeSources,
): Promise<Plan> {
  const isSheet = input.data.kind === 'surface' && input.data.isSheet;
  const survey = isSheet
    ? { extent: grown(domain.bounds, 1e-9 * diagonalOf(domain.bounds)), volume: 0, cells: [] }
    : surveyDomain(domain);
  if (!(volumeOf(survey.extent) > 0 && survey.extent[0] < survey.extent[3])) throw emptiness(input);
  const extent = input.surface?.bounds ?? survey.extent;
  const area = input.surface?.area ?? 0;
  const pins = await loadPins(options.points, domain, diagonalOf(extent));
  let sizes = await chooseSize(input, domain, survey, options.size);
  if (sources || hasLocalSizes(input, options)) {
    const { LocalSizes } = await import('./local-sizes.js');
    sizes = await new LocalSizes(input, domain, survey, options, sizes, sources).combine(pins);
  }
  const { cubes, ...sizeData } = sizes;
  const { smallest, largest } = sizeData;
  const expectedTets = TETS_PER_CUBE * cubes + (TETS_PER_SQUARE * area) / largest ** 2;
  if (options.refine) refuseIfTooLarge(expectedTets, 'size');
  refuseIfUnresolvable(extent, smallest);

  const useLattice = options.interior === 'lattice';
  const cellPerSize = useLattice ? 1 / EDGE_PER_CELL : SCAFFOLD_CELL;
  // Chords cut off volume, which each label of an image is to keep.
  const islandDivisions = input.segmentation ? 14 : 4;
  const expectedSamples = (expectedTets * SAMPLES_PER_CUBE) / TETS_PER_CUBE;
  const settings = {
    lattice: latticeFor(extent, cellPerSize * largest, 1.01 * cellPerSize * smallest),
    useLattice,
    tolerance: options.tolerance ?? 0,
    tetRatio: options.surfaceOnly ? Infinity : 2,
    // A ratio of 1 is an angle of 30° (Boissonnat and Oudot, 2003).
    facetRatio: options.surfaceOnly ? 1 - 1e-9 : 1.2,
    maxRadiusEdge: options.maxRadiusEdge,
    pointBudget: options.maxRadiusEdge && pointBudget(expectedSamples),
    floor: 1 / 16,
    isSheet,
    pins,
    islands: islandsOf(input, islandDivisions * largest),
    islandDivisions,
  };
  return {
    context: { domain, size: new SizeField(sizeData), settings },
    sizeData,
    extent,
    expectedTets,
    expectedSamples,
    expectedSquares: Math.max(area / largest ** 2, 5 * cubes ** (2 / 3)),
    leafSize: options.leafSize ?? defaultLeafSize(expectedSamples, useLattice),
  };
}

/** Refuses a tolerance that remeshing could not meet within the memory, before it starts. */
export async function checkTolerance(
  { surface }: LoadedDomain,
  { context, extent }: Plan,
  { tolerance, featureAngle }: Options,
): Promise<void> {
  if (tolerance === 0) throw new UsageError('A remeshed boundary needs a tolerance above zero.');
  if (tolerance === undefined) return;
  const { bendingOfDomain, bendingOfTriangles } = await import('../../sizing/curvature.js');
  const bending = surface
    ? bendingOfTriangles(surface, featureAngle)
    : bendingOfDomain(context.domain, extent);
  refuseIfTooLarge((TETS_PER_BENDING * bending) / tolerance, 'tolerance');
}

export function emptiness({ name, surface, segmentation }: LoadedDomain): InputError {
  if (segmentation)
    return new InputError(`${name} has only parts too thin for the size; choose a smaller size.`);
  return new InputError(
    surface
      ? `${name} encloses nothing at this size; check that it is a solid, or choose a smaller size.`
      : `${name} has nothing inside: no part of the bounds as wide as the size has f < 0.`,
  );
}

function hasLocalSizes({ regionSizes }: LoadedDomain, options: Options): boolean {
  const { regionSize, boundarySize, sizeFrom, grading, points } = options;
  return [regionSizes, regionSize, boundarySize, sizeFrom, grading, points].some(
    (given) => given !== undefined,
  );
}

async function chooseSize(
  input: LoadedDomain,
  domain: Domain,
  survey: Survey,
  given: Options['size'],
): Promise<SizeSurvey> {
  let size = given ?? defaultSize(input, survey);
  if (typeof size === 'string') {
    const { parseExpression } = await import('../../domain/function/expression/parse.js');
    const expression = parseExpression(size, 'size');
    const constant = constantValue(expression);
    if (constant === undefined) return surveySize(domain, survey, expression);
    if (!(constant > 0 && constant < Infinity)) {
      throw new UsageError(`The size must be positive, but "${size}" is ${constant}.`);
    }
    size = constant;
  }
  // No element can be larger than the domain, and margins that wide would only lose precision.
  size = Math.min(size, diagonalOf(survey.extent));
  return { smallest: size, largest: size, cubes: survey.volume / size ** 3 };
}

function defaultSize(input: LoadedDomain, { volume }: Survey): number {
  const byVolume = Math.cbrt((TETS_PER_CUBE * volume) / DEFAULT_TETS);
  const byArea = Math.sqrt((TETS_PER_SQUARE * (input.surface?.area ?? 0)) / DEFAULT_TETS);
  const size = Math.max(byVolume, byArea);
  if (size === 0) throw emptiness(input);
  return Number(size.toPrecision(2));
}

export function refuseIfTooLarge(tets: number, option: string): void {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (tets * BYTES_PER_TET < memory && tets < 2 ** 31) return;
  const gigabytes = (bytes: number): number => Number((bytes / 1e9).toPrecision(2));
  const count = Number(tets.toPrecision(2)).toLocaleString('en-US');
  const excess =
    tets * BYTES_PER_TET < memory
      ? 'more than 32-bit indices can number'
      : `${gigabytes(tets * BYTES_PER_TET)} GB where there are ${gigabytes(memory)} GB of memory`;
  throw new LimitError(
    `This ${option} would give about ${count} tets, ${excess}; choose a larger ${option}.`,
  );
}

function refuseIfUnresolvable(extent: Box, size: number): void {
  const farthest = Math.max(...extent.map(Math.abs));
  if (size < 1e-11 * farthest) {
    throw new LimitError(
      `Coordinates near ${farthest} have too few digits for a size of ${size}; move the domain nearer the origin.`,
    );
  }
  if (size < 1e-25 || size > 1e25) {
    throw new LimitError(`A size of ${size} is outside 1e-25 to 1e25; use other units.`);
  }
}

/** The shells that sampling at the size could miss. */
function islandsOf({ surface, members, segmentation }: LoadedDomain, diagonal: number): Box[] {
  if (segmentation) return smallComponents(segmentation, diagonal);
  if (members) {
    return members.flatMap(({ input, extent }) => {
      if (input.surface) return islandsOf(input, diagonal);
      return extent && diagonalOf(extent) < diagonal ? [extent] : [];
    });
  }
  const boxes = Array.from({ length: surface?.shellCount ?? 0 }, (_, shell) => {
    return Array.from(surface!.shellBoxes.subarray(6 * shell, 6 * shell + 6)) as Box;
  });
  return boxes.filter((box) => diagonalOf(box) < diagonal);
}

/** Large leaves have less margin; small ones give threads more to share. */
function defaultLeafSize(samples: number, useLattice: boolean): number {
  return Math.round(Math.min(Math.max(samples / 16, 24_000), useLattice ? 100_000 : 48_000));
}
