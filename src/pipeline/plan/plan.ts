import { cubed } from '../../base/power.js';
import { UsageError } from '../../base/errors.js';
import type { Domain } from '../../domain/domain.js';
import { constantValue } from '../../domain/function/expression/compile.js';
import { smallComponents } from '../../domain/image/segmentation.js';
import { diagonalOf, grown, volumeOf, type Box } from '../../geometry/box.js';
import { EDGE_PER_CELL, latticeFor } from '../../refine/lattice.js';
import { SAMPLES_PER_CUBE, type RefineContext } from '../../refine/settings.js';
import { pointBudget } from '../../refine/shape-bound.js';
import type { SizeSources } from '../../sizing/grading.js';
import { SizeField, type SizeData } from '../../sizing/size-field.js';
import { surveyDomain, surveySize, type SizeSurvey, type Survey } from '../../sizing/survey.js';
import { emptiness, type LoadedDomain } from '../input/loaded.js';
import {
  defaultSizeFor,
  refuseIfTooLarge,
  refuseIfUnresolvable,
  TETS_PER_CUBE,
  TETS_PER_SQUARE,
} from './limits.js';
import type { SizeSettings } from './local-sizes.js';
import { loadPins } from './pins.js';

/** The scaffold's cell, in sizes, where the interior is refined throughout. */
const SCAFFOLD_CELL = 1.6;

export interface PlanSettings {
  sizes: SizeSettings;
  refine: boolean;
  useLattice: boolean;
  surfaceOnly: boolean;
  tolerance?: number;
  maxRadiusEdge?: number;
  leafSize?: number;
}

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
  settings: PlanSettings,
  sources?: SizeSources,
): Promise<Plan> {
  const isSheet = input.data.kind === 'surface' && input.data.isSheet;
  const survey = isSheet
    ? { extent: grown(domain.bounds, 1e-9 * diagonalOf(domain.bounds)), volume: 0, cells: [] }
    : surveyDomain(domain);
  if (!(volumeOf(survey.extent) > 0 && survey.extent[0] < survey.extent[3])) throw emptiness(input);
  const extent = input.surface?.bounds ?? survey.extent;
  const area = input.surface?.area ?? 0;
  const pins = await loadPins(settings.sizes.points, domain, diagonalOf(extent));
  let sizes = await chooseSize(input, domain, survey, settings.sizes.size);
  if (sources || hasLocalSizes(input, settings.sizes)) {
    const { LocalSizes } = await import('./local-sizes.js');
    sizes = await new LocalSizes(input, domain, survey, settings.sizes, sizes, sources).combine(
      pins,
    );
  }
  const { cubes, ...sizeData } = sizes;
  const { smallest, largest } = sizeData;
  const expectedTets = TETS_PER_CUBE * cubes + (TETS_PER_SQUARE * area) / largest ** 2;
  if (settings.refine) refuseIfTooLarge(expectedTets, 'size');
  refuseIfUnresolvable(extent, smallest);

  const { useLattice, surfaceOnly, maxRadiusEdge } = settings;
  const cellPerSize = useLattice ? 1 / EDGE_PER_CELL : SCAFFOLD_CELL;
  // Chords cut off volume, which each label of an image is to keep.
  const islandDivisions = input.segmentation ? 14 : 4;
  const expectedSamples = (expectedTets * SAMPLES_PER_CUBE) / TETS_PER_CUBE;
  const refinement = {
    lattice: latticeFor(extent, cellPerSize * largest, 1.01 * cellPerSize * smallest),
    useLattice,
    tolerance: settings.tolerance ?? 0,
    tetRatio: surfaceOnly ? Infinity : 2,
    // A ratio of 1 is an angle of 30° (Boissonnat and Oudot, 2003).
    facetRatio: surfaceOnly ? 1 - 1e-9 : 1.2,
    maxRadiusEdge,
    pointBudget: maxRadiusEdge && pointBudget(expectedSamples),
    floor: 1 / 16,
    isSheet,
    pins,
    islands: islandsOf(input, islandDivisions * largest),
    islandDivisions,
  };
  return {
    context: { domain, size: new SizeField(sizeData), settings: refinement },
    sizeData,
    extent,
    expectedTets,
    expectedSamples,
    expectedSquares: Math.max(area / largest ** 2, 5 * Math.cbrt(cubes) ** 2),
    leafSize: settings.leafSize ?? defaultLeafSize(expectedSamples, useLattice),
  };
}

function hasLocalSizes({ regionSizes }: LoadedDomain, settings: SizeSettings): boolean {
  const { regionSize, boundarySize, sizeFrom, grading, points } = settings;
  return [regionSizes, regionSize, boundarySize, sizeFrom, grading, points].some(
    (given) => given !== undefined,
  );
}

async function chooseSize(
  input: LoadedDomain,
  domain: Domain,
  survey: Survey,
  given: SizeSettings['size'],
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
  return { smallest: size, largest: size, cubes: survey.volume / cubed(size) };
}

function defaultSize(input: LoadedDomain, { volume }: Survey): number {
  const size = input.cad?.defaultSize ?? defaultSizeFor(volume, input.surface?.area ?? 0);
  if (size === 0) throw emptiness(input);
  return size;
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
  const boxes = surface?.shellBoxes ?? [];
  return boxes.filter((box) => diagonalOf(box) < diagonal);
}

/** Large leaves have less margin; small ones give threads more to share. */
function defaultLeafSize(samples: number, useLattice: boolean): number {
  return Math.round(Math.min(Math.max(samples / 16, 24_000), useLattice ? 100_000 : 48_000));
}
