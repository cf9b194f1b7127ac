// A surface's adjacency. A side of a triangle is named by the corner that it leaves. The sides on
// one edge, whichever way they run, form a ring: `rings[side]` is the next. The lowest side links
// to the highest, and each other one to the one below it. A side that is alone links to itself.
import { shared } from '../base/arrays.js';
import { Buckets } from '../base/buckets.js';
import type { LinkedSurface, TriangleSurface } from './surface.js';
import { nextCorner } from './topology.js';

/** On a shared buffer. */
export function edgeRingsOf(triangles: Int32Array, vertexCount: number): Int32Array {
  const lowerEnds = new Int32Array(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    lowerEnds[side] = Math.min(triangles[side], triangles[nextCorner(side)]);
  }
  const { first, next } = new Buckets(vertexCount, lowerEnds);
  const rings = shared(Int32Array, triangles.length);
  const sideTo = new Int32Array(vertexCount).fill(-1);
  for (let lower = 0; lower < vertexCount; lower++) {
    for (let side = first[lower]; side >= 0; side = next[side]) {
      const upper = triangles[side] + triangles[nextCorner(side)] - lower;
      const earlier = sideTo[upper];
      if (earlier >= 0 && lowerEnds[earlier] === lower) {
        rings[side] = rings[earlier];
        rings[earlier] = side;
      } else {
        rings[side] = sideTo[upper] = side;
      }
    }
  }
  return rings;
}

export function linked({ vertices, triangles }: TriangleSurface): LinkedSurface {
  return { vertices, triangles, rings: edgeRingsOf(triangles, vertices.length / 3) };
}

/** True for one side of each edge: its lowest. */
export function isFirstOfRing(rings: Int32Array, side: number): boolean {
  return rings[side] >= side;
}

/** All the sides on a side's edge, from that one on. */
export function ringOf(rings: Int32Array, side: number): number[] {
  const sides = [side];
  for (let other = rings[side]; other !== side; other = rings[other]) sides.push(other);
  return sides;
}

/** Vertices less edges plus triangles. Any number of triangles may meet at an edge. */
export function eulerOf(triangles: Int32Array, rings: Int32Array): number {
  let edges = 0;
  for (let side = 0; side < rings.length; side++) edges += Number(isFirstOfRing(rings, side));
  return new Set(triangles).size - edges + triangles.length / 3;
}
