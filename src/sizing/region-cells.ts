import {
  centreOf,
  cornersOf,
  cubeAround,
  longestSide,
  octants,
  type Box,
} from '../geometry/box.js';
import { pointAlong } from '../geometry/points.js';
import { hitPoint, newHits, type Domain } from '../domain/domain.js';
import { segmentBetween } from '../geometry/segment.js';

interface RegionCells {
  /** Cells within the region. */
  inner: Box[];
  /** Cells that it shares. */
  border: Box[];
}

/** The look at the whole domain stops once this many cells touch a surface. */
const FIRST_LOOK = 500;
const CLOSEST_LOOK = 60_000;

/** Covers each region with cells. It looks closer as long as one of `sought` is missing. */
export function findRegions(
  domain: Domain,
  extent: Box,
  sought: number[],
): Map<number, RegionCells> {
  const regions = coverRegions(domain, extent, FIRST_LOOK);
  return sought.every((region) => regions.has(region))
    ? regions
    : coverRegions(domain, extent, CLOSEST_LOOK);
}

function coverRegions(domain: Domain, extent: Box, budget: number): Map<number, RegionCells> {
  const regions = new Map<number, RegionCells>();
  const cellsOf = (region: number): RegionCells => {
    if (!regions.has(region)) regions.set(region, { inner: [], border: [] });
    return regions.get(region)!;
  };
  let touching = [cubeAround(extent)];
  for (let depth = 0; depth < 20 && touching.length <= budget; depth++) {
    touching = touching.flatMap(octants).filter((cell) => {
      if (domain.mayTouch(cell)) return true;
      cellsOf(domain.regionAt(...centreOf(cell))).inner.push(cell);
      return false;
    });
  }
  for (const cell of touching) {
    for (const region of regionsIn(domain, cell)) cellsOf(region).border.push(cell);
  }
  regions.delete(0);
  return regions;
}

/** Cells that cover the region, and reach at most about `size` beyond it into another. */
export function coverRegion(
  domain: Domain,
  region: number,
  { inner, border }: RegionCells,
  size: number,
): Box[] {
  const cover = [...inner];
  function visit(cell: Box): void {
    const regions = regionsIn(domain, cell);
    if (!regions.has(region)) return;
    regions.delete(0);
    if (regions.size === 1 || longestSide(cell) <= size) cover.push(cell);
    else octants(cell).forEach(visit);
  }
  border.forEach(visit);
  return cover;
}

const hits = newHits();

/** Those along the cell's diagonals, so that a thin layer is found too. */
function regionsIn(domain: Domain, cell: Box): Set<number> {
  if (!domain.mayTouch(cell)) return new Set([domain.regionAt(...centreOf(cell))]);
  const corners = cornersOf(cell);
  const regions = new Set(corners.map((corner) => domain.regionAt(...corner)));
  for (let n = 0; n < 4; n++) {
    const diagonal = segmentBetween(corners[n], corners[7 - n]);
    const count = domain.crossings(diagonal, longestSide(cell) / 4, hits);
    for (let hit = 1; hit < count; hit++) {
      regions.add(
        domain.regionAt(...pointAlong(hitPoint(hits, hit - 1), hitPoint(hits, hit), 0.5)),
      );
    }
  }
  return regions;
}
