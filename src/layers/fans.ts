// The boundary as the layers see it. A wall has a face for each region beside it, whose normal points
// into that region. Any other triangle is one face, a side. The faces that join round a vertex within
// a region are a fan, and each fan with a wall in it grows one column.
import { IntList } from '../base/arrays.js';
import { Buckets } from '../base/buckets.js';
import { DisjointSets } from '../base/disjoint-sets.js';
import type { Point } from '../geometry/box.js';
import { pointOf } from '../geometry/points.js';
import { normalAt } from '../geometry/vectors.js';
import { edgeRingsOf } from '../surface/edge-rings.js';
import type { TriangleSurface } from '../surface/surface.js';
import { nextCorner } from '../surface/topology.js';

export interface Boundary extends TriangleSurface {
  /** For each triangle, the region behind it and the one that its normal points into. */
  regions: Int32Array;
  markers: Int32Array;
  /** 1 for a triangle that is to get layers. */
  isWall: Uint8Array;
}

export class Fans {
  readonly count: number;
  /** The walls' faces come first. */
  readonly wallCount: number;
  readonly faceCount: number;
  /** For each face: its three vertices, its triangle, its two regions or one and 0, its unit normal. */
  readonly corners: Int32Array;
  readonly triangleOf: Int32Array;
  readonly regions: Int32Array;
  readonly normals: Float64Array;
  readonly rings: Int32Array;
  /** The fan of each corner, and the corners of each fan. */
  readonly fanOf: Int32Array;
  readonly members: Buckets;
  readonly vertexOf: Int32Array;

  constructor(readonly boundary: Boundary) {
    const { vertices, triangles, regions, isWall } = boundary;
    const [corners, sources, beside] = [new IntList(), new IntList(), new IntList()];
    const add = (t: number, isTurned: boolean, region: number, other: number): void => {
      const at = 3 * t;
      corners.push3(triangles[at], triangles[at + 1 + +isTurned], triangles[at + 2 - +isTurned]);
      sources.push(t);
      beside.push2(region, other);
    };
    isWall.forEach((flag, t) => {
      if (flag && regions[2 * t] > 0) add(t, true, regions[2 * t], 0);
      if (flag && regions[2 * t + 1] > 0) add(t, false, regions[2 * t + 1], 0);
    });
    this.wallCount = sources.length;
    isWall.forEach((flag, t) => flag || add(t, false, regions[2 * t], regions[2 * t + 1]));
    this.faceCount = sources.length;
    this.corners = corners.view();
    this.triangleOf = sources.view();
    this.regions = beside.view();
    this.rings = edgeRingsOf(this.corners, vertices.length / 3);
    this.normals = unitNormals(vertices, this.corners);

    const sets = this.joinCorners();
    this.count = sets.setCount;
    this.fanOf = sets.labels();
    this.members = new Buckets(this.count, this.fanOf);
    this.vertexOf = this.members.first.map((corner) => this.corners[corner]);
  }

  isOnWall(corner: number): boolean {
    return corner < 3 * this.wallCount;
  }

  hasWall(fan: number): boolean {
    return this.isOnWall(this.members.first[fan]);
  }

  placeOf(fan: number): Point {
    return pointOf(this.boundary.vertices, this.vertexOf[fan]);
  }

  normalAt(corner: number): Point {
    return pointOf(this.normals, faceOf(corner));
  }

  cornersOf(fan: number): number[] {
    const { first, next } = this.members;
    const corners = [];
    for (let corner = first[fan]; corner >= 0; corner = next[corner]) corners.push(corner);
    return corners;
  }

  /** Of the edge that leaves a corner: the same edge in the other faces that share a region. */
  across(corner: number): number[] {
    const { rings, regions } = this;
    const at = 2 * faceOf(corner);
    const isShared = (region: number): boolean =>
      region > 0 && (region === regions[at] || region === regions[at + 1]);
    const others = [];
    for (let other = rings[corner]; other !== corner; other = rings[other]) {
      const face = faceOf(other);
      if (isShared(regions[2 * face]) || isShared(regions[2 * face + 1])) others.push(other);
    }
    return others;
  }

  private joinCorners(): DisjointSets {
    const { corners } = this;
    const sets = new DisjointSets(corners.length);
    for (let corner = 0; corner < corners.length; corner++) {
      for (const other of this.across(corner)) {
        sets.unite(corner, corners[other] === corners[corner] ? other : nextCorner(other));
      }
    }
    return sets;
  }
}

export function faceOf(corner: number): number {
  return (corner / 3) | 0;
}

function unitNormals(vertices: Float64Array, corners: Int32Array): Float64Array {
  const normals = new Float64Array(corners.length);
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [3 * corners[at], 3 * corners[at + 1], 3 * corners[at + 2]];
    const length = normalAt(vertices, a, b, c, normals, at);
    for (let i = at; i < at + 3; i++) normals[i] /= length || 1;
  }
  return normals;
}
