import {
  boxAround,
  boxOfPoints,
  centreOf,
  diagonalOf,
  grown,
  intersection,
  longestSide,
  type Box,
  type Point,
} from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { Bvh } from '../spatial/bvh.js';
import { hitPoint, newHits, type Domain } from '../domain/domain.js';
import type { ScalarField } from '../domain/function/expression/compile.js';
import type { SizeField } from '../sizing/size-field.js';
import { PLATEAU, SizeSources } from '../sizing/grading.js';
import { NearestPoint } from '../geometry/triangle.js';
import type { Component } from './components.js';
import type { Leaf } from './octree.js';
import { moved } from '../geometry/points.js';

/** A component gets at least this many sizes along its diagonal. */
const SIZES_PER_DIAGONAL = 4;
/** The size for a thin wall, a gap or a tunnel. The seeds' grid is then narrower than it is. */
export const SIZE_PER_WIDTH = 1.5;
const PROBE_GROWTH = 1.25;
export const MAX_REQUESTS = 60_000;

interface Criteria {
  /** The boundary may stray from the surface by the width over this. */
  strictness: number;
  /** In sizes: the width below which it is refined anyway, and the least size where it is near. */
  thinnest: number;
  finest: number;
}

/** The places at which the mesh must be finer to have the true topology. */
export class SizeRequests {
  private readonly requests = new Map<string, { box: Box; size: number }>();
  private readonly hits = newHits();

  constructor(
    private readonly domain: Domain,
    private readonly f: ScalarField,
  ) {}

  get count(): number {
    return this.requests.size;
  }

  toSources(): SizeSources {
    const sources = new SizeSources();
    for (const { box, size } of this.requests.values()) sources.addBox(box, size);
    return sources;
  }

  /** Round a component's points. Its leaves may reach much farther. */
  extentOf({ leaves }: Component): Box {
    return boxOfPoints(leaves.flatMap((leaf) => this.pointIn(leaf)));
  }

  addIfSmall(component: Component, field: SizeField): void {
    const box = this.extentOf(component);
    const size = diagonalOf(box) / SIZES_PER_DIAGONAL;
    if (size > 0 && 2 * size < field.at(...centreOf(box))) this.add(box, size);
  }

  /**
   * Asks for a smaller size wherever the boundary is far from the leaves' surface, as measured by
   * the width of the solid or the gap there, and wherever that width is very small.
   */
  addWhereMissed(
    leaves: Leaf[],
    boundary: TriangleSurface,
    field: SizeField,
    { strictness, thinnest, finest }: Criteria,
  ): void {
    const bvh = new Bvh(boundary);
    const search = new NearestPoint(boundary.vertices, boundary.triangles);
    for (const leaf of leaves) {
      if (this.count > MAX_REQUESTS) return;
      const point = this.pointIn(leaf);
      const present = field.at(...point);
      search.start(...point, present);
      const stray = bvh.findNearest(search) ? Math.sqrt(search.squaredDistance) : present;
      const reach = Math.max(strictness * stray, thinnest * present);
      const width = this.widthAt(point, Math.min(longestSide(leaf.box), present) / 8, reach);
      if (width >= reach) continue;
      // The width also falls to zero in the wedge at any sharp edge, but there the mesh is near.
      const least = stray < present ? finest * present : 0;
      const size = Math.max(least, Math.min(SIZE_PER_WIDTH * width, present / 2));
      this.add(intersection(leaf.box, boxAround(...point, size)), size);
    }
  }

  /** Requests of about one size and place count once. */
  private add(box: Box, size: number): void {
    const cell = 2 ** Math.floor(Math.log2(size));
    const key = `${cell} ${centreOf(box).map((value) => Math.floor(value / cell))}`;
    if (!this.requests.has(key)) this.requests.set(key, { box: grown(box, PLATEAU * size), size });
  }

  private pointIn({ crossing }: Leaf): Point {
    const { domain, hits } = this;
    const count = domain.crossings(Float64Array.from(crossing), Infinity, hits);
    return count > 0 ? hitPoint(hits, 0) : centreOf(crossing);
  }

  /** How far the normal runs, either way, before it meets the surface again; at least `least`. */
  private widthAt(point: Point, least: number, most: number): number {
    const normal = this.normalAt(point, least / 64) as Point;
    for (let width = least; width < most; width *= PROBE_GROWTH) {
      const ahead = this.domain.regionAt(...moved(point, normal, width));
      const behind = this.domain.regionAt(...moved(point, normal, -width));
      if (ahead > 0 || behind === 0) return width;
    }
    return Infinity;
  }

  private normalAt(point: Point, step: number): number[] {
    const side = this.domain.bounds.findIndex((value, i) => value === point[i % 3]);
    if (side >= 0) return [0, 1, 2].map((axis) => +(axis === side - 3) - +(axis === side));
    const valueAt = (axis: number, by: number): number =>
      this.f(...(point.with(axis, point[axis] + by) as Point));
    const slopes = [0, 1, 2].map((axis) => valueAt(axis, step) - valueAt(axis, -step));
    const length = Math.hypot(...slopes);
    return slopes.map((slope) => slope / length);
  }
}
