import { cubed } from '../../base/power.js';
import { UsageError } from '../../base/errors.js';
import { isOutside, type Domain } from '../../domain/domain.js';
import {
  boxAround,
  cubeAround,
  diagonalOf,
  grown,
  longestSide,
  overlaps,
  volumeOf,
} from '../../geometry/box.js';
import { triangleArea } from '../../geometry/triangle.js';
import { readBackground } from '../../io/read-background.js';
import type { SampleArrays } from '../../refine/samples.js';
import { BackgroundSampler } from '../../sizing/background.js';
import { GradedSampler, PLATEAU, SizeSources } from '../../sizing/grading.js';
import { coverRegion, findRegions } from '../../sizing/region-cells.js';
import { SizeField, type SizeData } from '../../sizing/size-field.js';
import { buildSizeTree, SizeTree, type SizeSampler } from '../../sizing/size-tree.js';
import { countCubes, type SizeSurvey, type Survey } from '../../sizing/survey.js';
import { findMarkers } from '../../surface/markers.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { MeshOptions } from '../options.js';
import { refuseIfTooLarge, TETS_PER_CUBE, TETS_PER_SQUARE } from './limits.js';
import { numbersFor, numbersNamed } from './named-numbers.js';
import { sizeForPin } from './pins.js';
import { pointsOf } from '../../geometry/points.js';

/** How fast the size grows away from a region, a boundary or a point, unless the options say. */
const DEFAULT_GRADING = 0.3;

type SizeOption = 'size' | 'regionSize' | 'boundarySize' | 'sizeFrom' | 'grading' | 'points';

export interface SizeSettings extends Pick<MeshOptions, SizeOption> {
  /** Whether a surface may get finer near one of the points. */
  shrinksAtPoints: boolean;
  /** Parts the markers of a surface that has none. */
  featureAngle: number;
}

/** Lowers a size field wherever the options or the input ask for less. */
export class LocalSizes {
  constructor(
    private readonly input: LoadedDomain,
    private readonly domain: Domain,
    private readonly survey: Survey,
    private readonly settings: SizeSettings,
    private data: SizeData,
    private readonly sources = new SizeSources(),
  ) {}

  async combine(pins: SampleArrays | undefined): Promise<SizeSurvey> {
    const { sources, domain, survey } = this;
    const { sizeFrom, grading, shrinksAtPoints } = this.settings;
    if (sizeFrom !== undefined) await this.addBackground(sizeFrom);
    this.addRegions();
    this.addBoundaries();
    const field = new SizeField(this.data);
    if (pins && shrinksAtPoints) this.addPins(pins, field);
    if (grading !== undefined) {
      refuseIfTooLarge(TETS_PER_CUBE * countCubes(survey, field), 'size');
      sources.addSteepPlaces(field, domain, cubeAround(survey.extent), grading);
    }
    if (!sources.isEmpty) {
      this.addTree(new GradedSampler(sources, grading ?? DEFAULT_GRADING, this.data.largest));
    }
    return { ...this.data, cubes: countCubes(survey, new SizeField(this.data)) };
  }

  /** A default size gives way to one that was asked for. */
  private get mayGrow(): boolean {
    return this.settings.size === undefined && this.data.trees === undefined;
  }

  private makeUniform(size: number): void {
    size = Math.min(size, diagonalOf(this.survey.extent));
    this.data = { smallest: size, largest: size };
  }

  private async addBackground(path: string): Promise<void> {
    const background = await readBackground(path);
    if (this.mayGrow) this.makeUniform(Infinity);
    const sampler = new BackgroundSampler(background, this.data.largest);
    const { cells } = this.survey;
    const some = cells.filter((_, i) => i % Math.ceil(cells.length / 500) === 0);
    const typical = some.map((cell) => sampler.at(cell[0], cell[1], cell[2])).sort((a, b) => a - b);
    refuseIfTooLarge(this.survey.volume / cubed(typical[some.length >> 1] ?? 1), 'size');
    this.addTree(sampler);
  }

  private addRegions(): void {
    const { domain, input } = this;
    const asked = Object.entries(this.settings.regionSize ?? {});
    if (asked.length === 0 && !input.regionSizes?.size) return;
    const names = input.regionNames ?? new Map<number, string>();
    const sought = [
      ...asked.flatMap(([key]) => numbersFor(key, names)),
      ...(input.regionSizes?.keys() ?? []),
    ];
    const regions = findRegions(domain, this.survey.extent, sought);
    const sizes = sizesByNumber(asked, new Set(regions.keys()), names, 'region', input.name);
    const { largest } = this.data;
    const sizeOf = (region: number): number =>
      Math.min(sizes.get(region) ?? largest, input.regionSizes?.get(region) ?? Infinity);
    const most = Math.max(...[...regions.keys()].map(sizeOf));
    if (regions.size === 0) return;
    if (this.mayGrow) this.makeUniform(most);
    else this.limitTo(most, most);
    for (const [region, cells] of regions) {
      const size = sizeOf(region);
      if (size >= this.data.largest) continue;
      const volume = cells.inner.reduce((sum, cell) => sum + volumeOf(cell), 0);
      const area = cells.border.reduce((sum, cell) => sum + longestSide(cell) ** 2, 0);
      refuseIfTooLarge((TETS_PER_CUBE * volume) / cubed(size) + area / size ** 2, 'region size');
      for (const cell of coverRegion(domain, region, cells, size)) this.sources.addBox(cell, size);
    }
  }

  private addBoundaries(): void {
    const asked = Object.entries(this.settings.boundarySize ?? {});
    if (asked.length === 0) return;
    const { surface, name } = this.input;
    if (!surface) {
      throw new UsageError(
        'Only a surface has named boundaries to give a size to; use a size expression instead.',
      );
    }
    const { vertices, triangles } = surface;
    const { markerOf, names } = findMarkers(surface, this.settings.featureAngle);
    const sizes = sizesByNumber(asked, new Set(markerOf), names, 'boundary', name);
    for (const size of new Set(sizes.values())) {
      if (size >= this.data.largest) continue;
      const chosen = triangles.filter((_, at) => sizes.get(markerOf[Math.floor(at / 3)]) === size);
      let area = 0;
      for (let t = 0; 3 * t < chosen.length; t++) area += triangleArea(vertices, chosen, t);
      const layers = 1 + 1 / (this.settings.grading ?? DEFAULT_GRADING);
      refuseIfTooLarge(
        (TETS_PER_SQUARE * Math.min(layers, 10) * area) / size ** 2,
        'boundary size',
      );
      this.sources.addSurface({ vertices, triangles: chosen }, size);
    }
  }

  /** A point near a surface needs that surface finer, or its tets would be flat. */
  private addPins({ points }: SampleArrays, field: SizeField): void {
    for (const point of pointsOf(points, 4)) {
      const wanted = field.at(...point);
      const size = sizeForPin(this.domain, point, wanted);
      if (size < wanted) this.sources.addBox(boxAround(...point, PLATEAU * size), size);
    }
  }

  private addTree(sampler: SizeSampler): void {
    const { extent } = this.survey;
    const root = grown(extent, 0.01 * longestSide(extent));
    let cellCount = 0;
    const tree = buildSizeTree(root, {
      at: (x, y, z) => sampler.at(x, y, z),
      isResolved: (cell, corners) => {
        if (++cellCount % 2 ** 16 === 0) refuseIfTooLarge(TETS_PER_CUBE * cellCount, 'size');
        const around = grown(cell, longestSide(cell) / 2);
        return (
          !overlaps(around, extent) ||
          sampler.isResolved(cell, corners) ||
          isOutside(this.domain, around)
        );
      },
    });
    this.data = { ...this.data, trees: [...(this.data.trees ?? []), tree] };
    this.limitTo(...new SizeTree(tree).range(extent));
  }

  private limitTo(smallest: number, largest: number): void {
    const { data } = this;
    this.data = {
      ...data,
      smallest: Math.min(data.smallest, smallest),
      largest: Math.min(data.largest, largest),
    };
  }
}

function sizesByNumber(
  asked: [string, number][],
  present: Set<number>,
  names: Map<number, string>,
  what: string,
  owner: string,
): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const [key, size] of asked) {
    const numbers = numbersNamed(key, present, names, what, owner);
    for (const number of numbers) sizes.set(number, Math.min(size, sizes.get(number) ?? size));
  }
  return sizes;
}
