import { boxAround, centreOf, emptyBox, include, longestSide, type Box } from '../geometry/box.js';
import { normalAt } from '../geometry/vectors.js';
import { BoxSearch } from '../spatial/box-search.js';
import type { SizeSampler } from './size-tree.js';
import { NearestPoint } from '../geometry/triangle.js';
import { minus, pointOf } from '../geometry/points.js';

/** Sizes at the vertices of a mesh. Without tets, it is a cloud of points. */
export interface Background {
  points: Float64Array;
  sizes: Float64Array;
  tets: Int32Array;
}

/** Face k lies opposite corner k. */
const FACES = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];
/** The share by which a tree may miss the background's size. */
const FIT = 0.05;

/** Linear within each tet, and the nearest value outside them. */
export class BackgroundSampler implements SizeSampler {
  private readonly vertices: BoxSearch;
  private readonly cells: BoxSearch;
  private readonly faces = new Int32Array(12);
  private readonly nearest: NearestPoint;
  private readonly normal = new Float64Array(4);

  constructor(
    private readonly background: Background,
    private readonly largest: number,
  ) {
    const { points, sizes, tets } = background;
    this.vertices = BoxSearch.ofPoints(points, sizes);
    this.nearest = new NearestPoint(points, this.faces);
    this.cells =
      tets.length > 0
        ? new BoxSearch(boxesOfTets(background), new Float64Array(tets.length / 4))
        : BoxSearch.ofPoints(points, new Float64Array(sizes.length));
  }

  at(x: number, y: number, z: number): number {
    const { points, sizes, tets } = this.background;
    const place = boxAround(x, y, z, 0);
    let size = NaN;
    const within = (tet: number): number => {
      size = this.interpolate(tet, x, y, z, 1e-9);
      return Number.isNaN(size) ? Infinity : 0;
    };
    const nearTet = (tet: number, best: number): number => {
      const { nearest } = this;
      this.loadFaces(tet);
      nearest.start(x, y, z, best);
      for (let face = 0; face < 4; face++) nearest.offer(face);
      if (nearest.triangle < 0) return Infinity;
      const { point } = nearest;
      size = this.interpolate(tet, point[0], point[1], point[2], Infinity) || sizes[tets[4 * tet]];
      return Math.sqrt(nearest.squaredDistance);
    };
    const nearVertex = (vertex: number): number => {
      size = sizes[vertex];
      return Math.hypot(...minus(pointOf(points, vertex), [x, y, z]));
    };
    if (tets.length > 0) this.cells.lowest(place, Infinity, 1, within);
    if (Number.isNaN(size))
      this.cells.lowest(place, 1, Infinity, tets.length > 0 ? nearTet : nearVertex);
    return Math.min(size, this.largest);
  }

  isResolved(cell: Box, corners: number[]): boolean {
    const least = Math.min(...corners);
    const hidden = this.vertices.lowest(cell, Infinity, least);
    if (longestSide(cell) <= (hidden < (1 - FIT) * least ? 0.25 : 1) * hidden) return true;
    if (hidden < (1 - FIT) * least || Math.max(...corners) > 2 * least) return false;
    return (
      cell.every((bound, i) => {
        const middle = centreOf(cell);
        middle[i % 3] = bound;
        return this.fits(
          middle,
          corners.filter((_, n) => ((n >> (i % 3)) & 1) === +(i >= 3)),
        );
      }) && this.fits(centreOf(cell), corners)
    );
  }

  private fits([x, y, z]: number[], around: number[]): boolean {
    const mean = around.reduce((sum, size) => sum + size) / around.length;
    return Math.abs(this.at(x, y, z) - mean) < FIT * mean;
  }

  private loadFaces(tet: number): void {
    for (let i = 0; i < 12; i++) this.faces[i] = this.background.tets[4 * tet + FACES[i]];
  }

  /** NaN if the tet is flat, or a barycentric weight is below `-slack`. */
  private interpolate(tet: number, x: number, y: number, z: number, slack: number): number {
    const { points, sizes, tets } = this.background;
    const { faces, normal } = this;
    this.loadFaces(tet);
    let sum = 0;
    let total = 0;
    for (let k = 0; k < 4; k++) {
      const corner = tets[4 * tet + k];
      const base = 3 * faces[3 * k];
      normalAt(points, base, 3 * faces[3 * k + 1], 3 * faces[3 * k + 2], normal);
      const at = 3 * corner;
      const apex = this.height(base, points[at], points[at + 1], points[at + 2]);
      const weight = this.height(base, x, y, z) / apex;
      if (!(weight >= -slack)) return NaN;
      sum += Math.max(weight, 0) * sizes[corner];
      total += Math.max(weight, 0);
    }
    return sum / total;
  }

  private height(base: number, x: number, y: number, z: number): number {
    const { points } = this.background;
    const { normal } = this;
    return (
      normal[0] * (x - points[base]) +
      normal[1] * (y - points[base + 1]) +
      normal[2] * (z - points[base + 2])
    );
  }
}

function boxesOfTets({ points, tets }: Background): Float64Array {
  const boxes = new Float64Array(1.5 * tets.length);
  for (let at = 0; at < tets.length; at += 4) {
    const box = emptyBox();
    for (let i = at; i < at + 4; i++)
      include(box, points[3 * tets[i]], points[3 * tets[i] + 1], points[3 * tets[i] + 2]);
    boxes.set(box, 1.5 * at);
  }
  return boxes;
}
