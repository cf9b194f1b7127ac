// Triangles that span closed loops of vertices. They run along each loop in its own direction.
import type { Point } from '../../geometry/box.js';
import { PlanarMesh, type PlanePoint } from '../../geometry/planar-mesh.js';
import { cross, dot, minus, moved, pointOf, unit } from '../../geometry/points.js';
import { distanceSquaredAt, normalAt } from '../../geometry/vectors.js';

/** The search for the least area takes cubic time, so longer loops are cut in two first. */
const MAX_SEARCHED = 100;
const CHORD_CANDIDATES = 200;
/** Among spans of about the same area, this weight on squared sides picks the better shaped. */
const SIDE_WEIGHT = 1e-3;

/** Twice the area that a loop shows along each axis. */
export function loopNormal(p: Float64Array, loop: number[]): Point {
  const normal = new Float64Array(3);
  let sum: Point = [0, 0, 0];
  for (let i = 1; i + 1 < loop.length; i++) {
    normalAt(p, 3 * loop[0], 3 * loop[i], 3 * loop[i + 1], normal);
    sum = moved(sum, pointOf(normal, 0), 1);
  }
  return sum;
}

/** Coordinates across a unit normal, in which a loop with that normal runs anticlockwise. */
export function projection(p: Float64Array, normal: Point): (vertex: number) => PlanePoint {
  const across = unit(cross(normal, Math.abs(normal[0]) < 0.6 ? [1, 0, 0] : [0, 1, 0]));
  const up = cross(normal, across);
  return (vertex) => [dot(pointOf(p, vertex), across), dot(pointOf(p, vertex), up)];
}

/** How far a loop's vertices are from the plane through a point. */
export function heightOfLoop(p: Float64Array, loop: number[], at: Point, normal: Point): number {
  const heightOf = (vertex: number): number => Math.abs(dot(minus(pointOf(p, vertex), at), normal));
  return loop.reduce((most, vertex) => Math.max(most, heightOf(vertex)), 0);
}

/** Fills an outline round its holes. Undefined if the loops cross, as seen along the normal. */
export function spanFlat(p: Float64Array, loops: number[][], normal: Point): number[] | undefined {
  const vertices = loops.flat();
  const points = vertices.map(projection(p, normal));
  if (new Set(points.map(String)).size < points.length) return undefined;
  const mesh = new PlanarMesh(points);
  let first = 0;
  for (const { length } of loops) {
    for (let i = 0; i < length; i++) {
      if (!mesh.addSegment(first + i, first + ((i + 1) % length))) return undefined;
    }
    first += length;
  }
  const triangles = mesh.leftOf([[0, 1]]);
  // A vertex that lies on another's segment pinches the outline, which changes the count.
  const isWhole = triangles?.length === 3 * (vertices.length + 2 * loops.length - 4);
  return isWhole ? Array.from(triangles, (i) => vertices[i]) : undefined;
}

/** The span of least area, by dynamic programming (Barequet and Sharir, 1995). */
export function spanBent(p: Float64Array, whole: number[]): number[] {
  const corners: number[] = [];
  const loops = [whole];
  for (const loop of loops) {
    if (loop.length <= MAX_SEARCHED) {
      searchSpan(p, loop, corners);
    } else {
      const [i, j] = narrowestChord(p, loop);
      loops.push(loop.slice(i, j + 1), [...loop.slice(j), ...loop.slice(0, i + 1)]);
    }
  }
  return corners;
}

/** Of the chords that leave a quarter of the vertices on either side. */
function narrowestChord(p: Float64Array, loop: number[]): [number, number] {
  const count = loop.length;
  let best: [number, number] = [0, count >> 1];
  let least = Infinity;
  for (let i = 0; i < count; i += Math.ceil(count / CHORD_CANDIDATES)) {
    for (let j = i + (count >> 2); j < Math.min(count, i + count - (count >> 2)); j++) {
      const square = distanceSquaredAt(p, 3 * loop[i], 3 * loop[j]);
      if (square >= least) continue;
      least = square;
      best = [i, j];
    }
  }
  return best;
}

function searchSpan(p: Float64Array, loop: number[], corners: number[]): void {
  const count = loop.length;
  const costs = new Float64Array(count * count);
  const apexes = new Int32Array(count * count);
  const normal = new Float64Array(3);
  for (let width = 2; width < count; width++) {
    for (let i = 0, j = width; j < count; i++, j++) {
      let least = Infinity;
      for (let k = i + 1; k < j; k++) {
        const parts = costs[i * count + k] + costs[k * count + j];
        if (parts >= least) continue;
        const cost = parts + normalAt(p, 3 * loop[i], 3 * loop[k], 3 * loop[j], normal);
        if (cost >= least) continue;
        least = cost;
        apexes[i * count + j] = k;
      }
      costs[i * count + j] = least + SIDE_WEIGHT * distanceSquaredAt(p, 3 * loop[i], 3 * loop[j]);
    }
  }
  const chords = [[0, count - 1]];
  for (const [i, j] of chords) {
    if (j - i < 2) continue;
    const k = apexes[i * count + j];
    corners.push(loop[i], loop[k], loop[j]);
    chords.push([i, k], [k, j]);
  }
}
