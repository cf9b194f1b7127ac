// The form in which a surface is mended. Every edit here keeps closed bodies closed.
import { IntList, resized } from '../../base/arrays.js';
import { TripleMap } from '../../base/triple-map.js';
import { boxOfPoints, diagonalOf } from '../../geometry/box.js';
import { dotAt } from '../../geometry/vectors.js';
import type { TriangleSurface } from '../surface.js';
import { NONE, splitTriangle } from './collinear-triangles.js';

/** In diagonals: parts this near touch, and faces this near coincide as far as a file can say. */
const TOUCH = 1e-5;
const PRECISION = 1e-6;
/** The rounding of single precision, with a margin. */
const SINGLE = 4 * 6e-8;

export const enum Flag {
  /** The triangles at the vertex may cross others. */
  Suspect = 1,
  /** Mending made the vertex, or moved it. */
  Altered = 2,
}

/** Triangles that may cross or coincide. */
export interface Soup extends TriangleSurface {
  /** For each triangle, a number that its pieces inherit. */
  tags: Int32Array;
  /** For each vertex. */
  flags: Uint8Array;
}

/** The lengths by which mending judges. */
export interface Reaches {
  /** How far the surface may move. */
  tolerance: number;
  /** Parts this near touch. */
  touch: number;
  /** Just above the rounding of the file's coordinates. */
  precision: number;
}

export function reachesFor(vertices: Float64Array, tolerance: number): Reaches {
  const bounds = boxOfPoints(vertices);
  const diagonal = diagonalOf(bounds);
  const isSingle = vertices.every((x) => Math.fround(x) === x);
  const rounding = (isSingle ? SINGLE : 64 * Number.EPSILON) * Math.max(...bounds.map(Math.abs));
  const precision = Math.max(PRECISION * diagonal, Math.min(rounding, tolerance / 16));
  return { tolerance, precision, touch: Math.max(TOUCH * diagonal, 2 * precision) };
}

/** A copy, tagged with its own indices. `crossing` lists the suspect triangles; by default, all. */
export function soupOf({ vertices, triangles }: TriangleSurface, crossing?: Int32Array): Soup {
  const flags = new Uint8Array(vertices.length / 3).fill(crossing ? 0 : Flag.Suspect);
  for (const t of crossing ?? []) flags[triangles[3 * t]] = Flag.Suspect;
  const tags = new Int32Array(triangles.length / 3).map((_, t) => t);
  return { vertices: vertices.slice(), triangles: triangles.slice(), tags, flags };
}

/** Collects a soup's triangles, and drops those that repeat a vertex. */
export class SoupTriangles {
  readonly corners: IntList;
  readonly tags: IntList;

  constructor(expected: number) {
    this.corners = new IntList(3 * expected);
    this.tags = new IntList(expected);
  }

  add(a: number, b: number, c: number, tag: number): void {
    if (a === b || b === c || c === a) return;
    this.corners.push3(a, b, c);
    this.tags.push(tag);
  }

  /** With the vertices of another soup. */
  over({ vertices, flags }: Pick<Soup, 'vertices' | 'flags'>): Soup {
    return { vertices, flags, triangles: this.corners.view(), tags: this.tags.view() };
  }
}

/** Puts each vertex's target in its place. */
export function mergeVertices(soup: Soup, targets: Int32Array): Soup {
  const { triangles, tags, flags } = soup;
  const merged = new SoupTriangles(tags.length);
  for (let vertex = 0; vertex < targets.length; vertex++) flags[targets[vertex]] |= flags[vertex];
  for (let at = 0; at < triangles.length; at += 3) {
    const a = targets[triangles[at]];
    merged.add(a, targets[triangles[at + 1]], targets[triangles[at + 2]], tags[at / 3]);
  }
  return merged.over(soup);
}

/** Appends vertices, which are suspect and altered. */
export function withVertices(soup: Soup, added: ArrayLike<number>): Soup {
  const vertices = resized(soup.vertices, soup.vertices.length + added.length);
  vertices.set(added, soup.vertices.length);
  const flags = resized(soup.flags, vertices.length / 3);
  flags.fill(Flag.Suspect | Flag.Altered, soup.flags.length);
  return { ...soup, vertices, flags };
}

/** Vertices that edges are to pass through. */
export class EdgeSplits {
  private readonly indices = new TripleMap();
  private readonly ends: number[] = [];
  private readonly lists: number[][] = [];

  add(a: number, b: number, vertex: number): void {
    if (this.indices.getEdge(a, b) < 0) this.indices.setEdge(a, b, this.lists.push([]) - 1);
    this.ends.push(a, b);
    const list = this.lists[this.indices.getEdge(a, b)];
    if (!list.includes(vertex)) list.push(vertex);
  }

  /** Splits every triangle on those edges. */
  applyTo(soup: Soup): Soup {
    const { vertices, triangles, tags, flags } = soup;
    const pieces = new SoupTriangles(tags.length);
    const isEnd = new Uint8Array(flags.length);
    for (const vertex of this.ends) isEnd[vertex] = 1;
    for (let t = 0; t < tags.length; t++) {
      const a = triangles[3 * t];
      const b = triangles[3 * t + 1];
      const c = triangles[3 * t + 2];
      if (isEnd[a] + isEnd[b] + isEnd[c] < 2) {
        pieces.add(a, b, c, tags[t]);
        continue;
      }
      const ab = this.within(vertices, a, b);
      const bc = this.within(vertices, b, c);
      const ca = this.within(vertices, c, a);
      const corners = new IntList();
      splitTriangle(a, b, c, ab, bc, ca, corners);
      for (let at = 0; at < corners.length; at += 3) {
        pieces.add(corners.data[at], corners.data[at + 1], corners.data[at + 2], tags[t]);
      }
      if (corners.length > 3) for (const vertex of corners.view()) flags[vertex] |= Flag.Suspect;
    }
    return pieces.over(soup);
  }

  /** In order from a to b, and exactly the reverse from b to a. */
  private within(p: Float64Array, a: number, b: number): readonly number[] {
    const index = this.indices.getEdge(a, b);
    if (index < 0) return NONE;
    const along = (vertex: number): number =>
      dotAt(p, 3 * Math.min(a, b), 3 * Math.max(a, b), 3 * vertex);
    const sorted = [...this.lists[index]].sort((u, v) => along(u) - along(v) || u - v);
    return a < b ? sorted : sorted.reverse();
  }
}

export function turnOver(triangles: Int32Array, t: number): void {
  const second = triangles[3 * t + 1];
  triangles[3 * t + 1] = triangles[3 * t + 2];
  triangles[3 * t + 2] = second;
}

export function hasFlag({ triangles, flags }: Soup, t: number, flag: Flag): boolean {
  const all = flags[triangles[3 * t]] | flags[triangles[3 * t + 1]] | flags[triangles[3 * t + 2]];
  return (all & flag) > 0;
}
