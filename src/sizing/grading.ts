import { FloatList } from '../base/arrays.js';
import {
  boxAround,
  centreOf,
  cornersOf,
  diagonalOf,
  grown,
  longestSide,
  octants,
  type Box,
} from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { BoxSearch } from '../spatial/box-search.js';
import { Bvh } from '../spatial/bvh.js';
import { isOutside, type Domain } from '../domain/domain.js';
import type { SizeField } from './size-field.js';
import type { SizeSampler } from './size-tree.js';
import { NearestPoint } from '../geometry/triangle.js';

/** In its sizes: how far round a surface or a point its size holds, so that sampling keeps it. */
export const PLATEAU = 0.5;
/** The share by which the size may grow across a cell of the tree. */
const GROWTH_PER_CELL = 0.5;

/** Places that ask for a size. */
export class SizeSources {
  readonly boxes = new FloatList();
  readonly sizes = new FloatList();
  readonly surfaces: { bvh: Bvh; search: NearestPoint; size: number }[] = [];

  get isEmpty(): boolean {
    return this.sizes.length + this.surfaces.length === 0;
  }

  addBox(box: Box, size: number): void {
    for (const bound of box) this.boxes.push(bound);
    this.sizes.push(size);
  }

  addSurface(surface: TriangleSurface, size: number): void {
    const search = new NearestPoint(surface.vertices, surface.triangles);
    this.surfaces.push({ bvh: new Bvh(surface), search, size });
  }

  /** Adds the places where the field may grow faster than the grading; no others can limit it. */
  addSteepPlaces(field: SizeField, domain: Domain, cell: Box, grading: number): void {
    const [least, most] = field.range(cell);
    const side = longestSide(cell);
    if ((most < 1.3 * least && most - least <= grading * side) || isOutside(domain, cell)) return;
    if (side > least) {
      for (const child of octants(cell)) this.addSteepPlaces(field, domain, child, grading);
      return;
    }
    const corners = cornersOf(cell);
    const sizes = corners.map((corner) => field.at(...corner));
    const size = Math.min(...sizes);
    if (Math.max(...sizes) - size <= grading * side) return;
    this.addBox(boxAround(...corners[sizes.indexOf(size)], 0), size);
  }
}

/** The least, over all sources, of size + grading × distance. */
export class GradedSampler implements SizeSampler {
  private readonly boxes: BoxSearch;

  constructor(
    private readonly sources: SizeSources,
    private readonly grading: number,
    private readonly largest: number,
  ) {
    this.boxes = new BoxSearch(sources.boxes.view(), sources.sizes.view());
  }

  at(x: number, y: number, z: number): number {
    return this.leastIn(boxAround(x, y, z, 0));
  }

  isResolved(cell: Box, corners: number[]): boolean {
    const least = this.leastIn(cell);
    const side = longestSide(cell);
    const most = Math.max(...corners);
    if (side <= least / 2 || this.grading * side <= GROWTH_PER_CELL * least) return true;
    // Equal corners may yet have larger sizes between them.
    return most < 1.05 * least && (least === this.largest || this.isLevel(cell, 1.05 * least));
  }

  private isLevel(cell: Box, most: number): boolean {
    const inner = cornersOf(grown(cell, -longestSide(cell) / 4));
    return inner.every((point) => this.at(...point) < most);
  }

  private leastIn(box: Box): number {
    const { grading } = this;
    let least = this.boxes.lowest(box, grading, this.largest);
    for (const { bvh, search, size } of this.sources.surfaces) {
      if (size >= least) continue;
      const margin = diagonalOf(box) / 2 + PLATEAU * size;
      search.start(...centreOf(box), margin + (least - size) / grading);
      if (!bvh.findNearest(search)) continue;
      least = size + grading * Math.max(0, Math.sqrt(search.squaredDistance) - margin);
    }
    return least;
  }
}
