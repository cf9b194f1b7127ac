import { openKernel } from '../kernel/instance.js';
import { clampToTriangleBox } from './triangle.js';
import { turn } from './turn.js';

/** Bounds the rounding error of a 3 by 3 determinant of differences, relative to its permanent. */
const ERROR_BOUND = 4 * Number.EPSILON;

/**
 * Exact tests of one segment against triangles. Ties are broken as if the segment were moved by
 * (ε, ε², ε³). The move is the same for every segment, so none meets an edge or a vertex or ends on
 * a triangle, and crossing counts add up along any path.
 */
export class SegmentProbe {
  /** x, y, z of the start, then of the end. */
  readonly ends = new Float64Array(6);
  /** How far along the segment the last `locate` found its point, from 0 to 1. */
  fraction = NaN;
  /** The determinants behind the last `side` of each end. */
  private readonly heights = new Float64Array(6);

  constructor(
    private readonly vertices: Float64Array,
    private readonly triangles: Int32Array,
  ) {}

  crosses(t: number): boolean {
    return this.lineCrosses(t) && this.side(t, 0) !== this.side(t, 3);
  }

  /** Whether the whole line through the ends passes through the triangle. */
  lineCrosses(t: number): boolean {
    const triangles = this.triangles;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const turn = this.turn(a, b);
    return turn !== 0 && turn === this.turn(b, c) && turn === this.turn(c, a);
  }

  /** Writes where the segment meets the triangle for which `crosses` was just true. */
  locate(t: number, points: Float64Array, at: number): void {
    const { ends, heights } = this;
    const heightA = Math.abs(heights[0]);
    const heightB = Math.abs(heights[3]);
    // Interpolating from the nearer end keeps its precision when the other is remote.
    const near = heightA <= heightB ? 0 : 3;
    const share = Math.min(heightA, heightB) / (heightA + heightB);
    for (let axis = 0; axis < 3; axis++) {
      points[at + axis] = ends[near + axis] + share * (ends[3 - near + axis] - ends[near + axis]);
    }
    clampToTriangleBox(this.vertices, this.triangles, t, points, at);
    this.fraction = near === 0 ? share : 1 - share;
  }

  /** 1 if the end at offset 0 or 3 is on the normal's side, else -1; 0 if there is no normal. */
  side(t: number, end: number): number {
    const { vertices, triangles, ends } = this;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const ux = vertices[b] - vertices[a];
    const uy = vertices[b + 1] - vertices[a + 1];
    const uz = vertices[b + 2] - vertices[a + 2];
    const vx = vertices[c] - vertices[a];
    const vy = vertices[c + 1] - vertices[a + 1];
    const vz = vertices[c + 2] - vertices[a + 2];
    const px = ends[end] - vertices[a];
    const py = ends[end + 1] - vertices[a + 1];
    const pz = ends[end + 2] - vertices[a + 2];
    const height = px * (uy * vz - uz * vy) + py * (uz * vx - ux * vz) + pz * (ux * vy - uy * vx);
    const permanent =
      Math.abs(px) * (Math.abs(uy * vz) + Math.abs(uz * vy)) +
      Math.abs(py) * (Math.abs(uz * vx) + Math.abs(ux * vz)) +
      Math.abs(pz) * (Math.abs(ux * vy) + Math.abs(uy * vx));
    if (!(Math.abs(height) > ERROR_BOUND * permanent)) return this.exactSide(a, b, c, end);
    this.heights[end] = height;
    return height > 0 ? 1 : -1;
  }

  /** The sense in which the edge from p to q winds round the line; 0 if they are parallel. */
  private turn(p: number, q: number): number {
    const { vertices, ends } = this;
    const ux = vertices[p] - ends[0];
    const uy = vertices[p + 1] - ends[1];
    const uz = vertices[p + 2] - ends[2];
    const vx = vertices[q] - vertices[p];
    const vy = vertices[q + 1] - vertices[p + 1];
    const vz = vertices[q + 2] - vertices[p + 2];
    const dx = ends[3] - ends[0];
    const dy = ends[4] - ends[1];
    const dz = ends[5] - ends[2];
    const volume = dx * (uy * vz - uz * vy) + dy * (uz * vx - ux * vz) + dz * (ux * vy - uy * vx);
    const permanent =
      Math.abs(dx) * (Math.abs(uy * vz) + Math.abs(uz * vy)) +
      Math.abs(dy) * (Math.abs(uz * vx) + Math.abs(ux * vz)) +
      Math.abs(dz) * (Math.abs(ux * vy) + Math.abs(uy * vx));
    if (!(Math.abs(volume) > ERROR_BOUND * permanent)) return this.exactTurn(p, q);
    return volume > 0 ? 1 : -1;
  }

  private exactSide(a: number, b: number, c: number, end: number): number {
    const { vertices: v, ends } = this;
    // prettier-ignore
    let height = openKernel().orientation(
      v[a], v[a + 1], v[a + 2],
      v[b], v[b + 1], v[b + 2],
      v[c], v[c + 1], v[c + 2],
      ends[end], ends[end + 1], ends[end + 2],
    );
    this.heights[end] = height;
    // On the plane, the first component of the normal that is not zero decides.
    for (let axis = 0; axis < 3 && height === 0; axis++) height = turn(v, axis, a, b, c);
    return Math.sign(height) | 0;
  }

  private exactTurn(p: number, q: number): number {
    const { vertices: v, ends } = this;
    // prettier-ignore
    let volume = openKernel().orientation(
      ends[0], ends[1], ends[2],
      ends[3], ends[4], ends[5],
      v[p], v[p + 1], v[p + 2],
      v[q], v[q + 1], v[q + 2],
    );
    // Where the lines meet, segment × edge decides. Each of its components is the volume between
    // the two, projected along that axis and held one unit apart.
    for (let axis = 0; axis < 3 && volume === 0; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      // prettier-ignore
      volume = -openKernel().orientation(
        ends[i], ends[j], 0,
        ends[3 + i], ends[3 + j], 0,
        v[p + i], v[p + j], 1,
        v[q + i], v[q + j], 1,
      );
    }
    return Math.sign(volume) | 0;
  }
}
