import { InputError, LimitError } from '../../base/errors.js';
import { formatPoint } from '../../geometry/box.js';
import type { CellSeeds } from '../surface.js';
import { Buckets } from '../../base/buckets.js';
import type { Cells } from './cells.js';

const MAX_REGIONS = 2 ** 16 - 1;
/** The largest tets of a mesh have about this volume, in cubes of its size. */
const LARGEST_TET = 0.3;

export interface CellRegions {
  /** The region of each cell; 0 for the outside and for cavities. */
  regions: number[];
  regionNames?: Map<number, string>;
  regionSizes?: Map<number, number>;
}

/** Each solid cell is a region. A shell within a solid is a cavity, and one within that a solid. */
export function regionsByNesting({ parents }: Cells, name: string): CellRegions {
  let last = 0;
  const regions = parents.map((_, cell) => {
    let depth = 0;
    for (let at = cell; at > 0 && depth < parents.length; at = parents[at]) depth++;
    return depth % 2 === 1 ? ++last : 0;
  });
  checkRegionCount(last, name);
  return { regions };
}

/** Every cell without a hole point is solid. An attribute is its region's number, if it can be. */
export function regionsBySeeds(cells: Cells, seeds: CellSeeds, name: string): CellRegions {
  const voids = new Set([0, ...seeds.holes.map((point) => cells.cellAt(point))]);
  const isNumber = (value: number): boolean =>
    Number.isInteger(value) && value >= 1 && value <= MAX_REGIONS;
  const attributes = seeds.regions.map(({ attribute }) => attribute);
  let last = attributes.filter(isNumber).reduce((a, b) => Math.max(a, b), 0);
  const numbers = new Map([...new Set(attributes)].map((a) => [a, isNumber(a) ? a : ++last]));

  const seeded = new Map<number, number>();
  const regionNames = new Map<number, string>();
  const regionSizes = new Map<number, number>();
  for (const { point, attribute, volume, name: regionName } of seeds.regions) {
    const cell = cells.cellAt(point);
    if (voids.has(cell)) {
      throw new InputError(
        `${name} has a region point at ${formatPoint(...point)}, outside the solid; move it into its region.`,
      );
    }
    const region = numbers.get(attribute)!;
    seeded.set(cell, region);
    if (regionName) regionNames.set(region, regionName);
    else if (region !== attribute) regionNames.set(region, `region_${attribute}`);
    if (volume <= 0) continue;
    const size = Math.cbrt(volume / LARGEST_TET);
    regionSizes.set(region, Math.min(size, regionSizes.get(region) ?? Infinity));
  }
  const regions = cells.parents.map((_, cell) =>
    voids.has(cell) ? 0 : (seeded.get(cell) ?? ++last),
  );
  checkRegionCount(last, name);
  return { regions, regionNames, regionSizes: regionSizes.size > 0 ? regionSizes : undefined };
}

/**
 * Each cell goes to the smallest of the solids that hold it, or the last of equal ones.
 * `outlines` lists the triangles that bound each solid.
 */
export function regionsByOwners(cells: Cells, outlines: Int32Array[]): number[] {
  const holders = holdersOf(cells, outlines);
  const volumes = new Float64Array(outlines.length);
  holders.forEach((solids, cell) => {
    for (const solid of solids) volumes[solid] += cells.volumes[cell];
  });
  return holders.map((solids) => {
    const [inner = -1] = [...solids].sort((a, b) => volumes[a] - volumes[b] || b - a);
    return inner + 1;
  });
}

/** Walks in from the outside: a step through a solid's outline enters it or leaves it. */
function holdersOf({ cellOf, count }: Cells, outlines: Int32Array[]): Set<number>[] {
  const solidOf = outlines.flatMap((outline, solid) => Array.from(outline, () => solid));
  const uses = new Buckets(
    cellOf.length / 2,
    outlines.flatMap((outline) => [...outline]),
  );
  const faces = new Buckets(count, cellOf);
  const holders = [new Set<number>()];
  const queue = [0];
  for (const cell of queue) {
    for (let face = faces.first[cell]; face >= 0; face = faces.next[face]) {
      const beyond = cellOf[face ^ 1];
      if (holders[beyond]) continue;
      const solids = (holders[beyond] = new Set(holders[cell]));
      for (let use = uses.first[face >> 1]; use >= 0; use = uses.next[use]) {
        if (!solids.delete(solidOf[use])) solids.add(solidOf[use]);
      }
      queue.push(beyond);
    }
  }
  return holders;
}

export function checkRegionCount(count: number, name: string): void {
  if (count <= MAX_REGIONS) return;
  throw new LimitError(
    `${name} needs region numbers above ${MAX_REGIONS}; use fewer or lower ones.`,
  );
}
