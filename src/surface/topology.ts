import { Buckets } from '../base/buckets.js';
import { DisjointSets } from '../base/disjoint-sets.js';
import { IntList } from '../base/arrays.js';

/** The corner after this one, in a flat list of triangles. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

export interface Topology {
  /** Sets of triangles that shared vertices connect. */
  shells: number;
  /** Vertices less edges plus triangles, if the surface is a closed manifold. */
  euler: number;
  /** The vertices whose triangles do not form one closed fan, in order of first use. */
  pinched: Int32Array;
}

/** Describes an oriented surface whose vertex indices are below `vertexCount`. */
export function topologyOf(triangles: Int32Array, vertexCount: number): Topology {
  const { first, next } = new Buckets(vertexCount, triangles);
  const sets = new DisjointSets(vertexCount);
  // Around the current vertex: the neighbour that follows each neighbour.
  const following = new Int32Array(vertexCount);
  const pinched = new IntList();
  let vertices = 0;
  for (let start = 0; start < triangles.length; start++) {
    if (first[triangles[start]] !== start) continue;
    vertices++;
    let count = 0;
    for (let corner = start; corner >= 0; corner = next[corner], count++) {
      following[triangles[previousCorner(corner)]] = -1;
    }
    for (let corner = start; corner >= 0; corner = next[corner]) {
      const neighbour = triangles[nextCorner(corner)];
      following[neighbour] = triangles[previousCorner(corner)];
      sets.unite(triangles[start], neighbour);
    }
    const origin = triangles[nextCorner(start)];
    let steps = 1;
    let at = following[origin];
    for (; at >= 0 && at !== origin && steps < count; steps++) at = following[at];
    if (at !== origin || steps !== count) pinched.push(triangles[start]);
  }
  return {
    shells: sets.setCount - (vertexCount - vertices),
    euler: vertices - triangles.length / 6,
    pinched: pinched.copy(),
  };
}
