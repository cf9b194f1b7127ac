import { IntList } from '../base/arrays.js';

/** Lists items by an integer key, as linked lists in two flat arrays. */
export class Buckets {
  /** The last item added under each key, or -1. */
  readonly first: Int32Array;
  /** The item added before each one, under the same key, or -1. */
  readonly next: Int32Array;

  constructor(keyCount: number, keys: ArrayLike<number>) {
    this.first = new Int32Array(keyCount).fill(-1);
    this.next = new Int32Array(keys.length);
    for (let item = keys.length - 1; item >= 0; item--) {
      this.next[item] = this.first[keys[item]];
      this.first[keys[item]] = item;
    }
  }
}

export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let i = 0; i < count; i++) this.parents[i] = i;
  }

  /** The lowest member of the item's set. */
  find(item: number): number {
    const parents = this.parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** True if the sets were different. */
  unite(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }
}

/** The corner after this one, in a flat list of triangles. */
export function nextCorner(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previousCorner(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

/** Whether the three vertices at this offset are a, b and c, in some rotation. */
export function isSameFace(list: Int32Array, at: number, a: number, b: number, c: number): boolean {
  const q = list[at + 1];
  const r = list[at + 2];
  if (list[at] === a) return q === b && r === c;
  return list[at] === b ? q === c && r === a : list[at] === c && q === a && r === b;
}

/**
 * For each corner, which also names the side that leaves it: the same side in the triangle beyond,
 * which runs the other way. -1 where there is none.
 */
export function twinsOf(triangles: Int32Array, vertexCount: number): Int32Array {
  const { first, next } = new Buckets(vertexCount, triangles);
  const twins = new Int32Array(triangles.length).fill(-1);
  const arriving = new Int32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      arriving[triangles[previousCorner(corner)]] = previousCorner(corner);
    }
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      const to = triangles[nextCorner(corner)];
      const twin = arriving[to];
      if (triangles[twin] === to && triangles[nextCorner(twin)] === vertex) twins[corner] = twin;
    }
  }
  return twins;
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
  let unions = 0;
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
      if (sets.unite(triangles[start], neighbour)) unions++;
    }
    const origin = triangles[nextCorner(start)];
    let steps = 1;
    let at = following[origin];
    for (; at >= 0 && at !== origin && steps < count; steps++) at = following[at];
    if (at !== origin || steps !== count) pinched.push(triangles[start]);
  }
  return {
    shells: vertices - unions,
    euler: vertices - triangles.length / 6,
    pinched: pinched.copy(),
  };
}
