import { radiusEdgeSquared, radiusEdgeSquaredOf, SAFE_SHARE } from '../geometry/radius-edge.js';
import { PartMesh } from './part-mesh.js';

/** Below the quality of any valid tet, yet with a slope that smoothing can climb. */
const FORBIDDEN = 1e-40;
/** However bad its ratio, an exception is not traded for less than this share of the target. */
const LEAST_SHARE = 0.8;

/**
 * A part whose qualities keep a radius-edge bound. A tet above it is rated below every other, so
 * no step that raises the worst quality makes one. The exceptions that were there at the start
 * may stay and move, but are rated just short of the target, so that they get every remedy.
 */
export class BoundedMesh extends PartMesh {
  private boundSquared = Infinity;
  private target = 1;
  /** For each vertex: the four vertices of each exception whose least vertex it is. */
  private readonly exceptions = new Map<number, number[]>();

  /** Must follow each `load`. `target` is the quality that improvement aims for. */
  setBound(bound: number, target: number): void {
    const { corners, points, exceptions } = this;
    this.boundSquared = (SAFE_SHARE * bound) ** 2;
    this.target = target;
    exceptions.clear();
    for (let at = 0; at < 4 * this.tetCount; at += 4) {
      if (radiusEdgeSquaredOf(points, corners, at) <= this.boundSquared) continue;
      const vertices = corners.subarray(at, at + 4);
      const least = Math.min(...vertices);
      exceptions.set(least, [...(exceptions.get(least) ?? []), ...vertices]);
    }
  }

  override rate(a: number, b: number, c: number, d: number): number {
    const quality = super.rate(a, b, c, d);
    if (quality <= 0) return quality;
    const room = this.boundSquared / radiusEdgeSquared(this.points, 4 * a, 4 * b, 4 * c, 4 * d);
    if (room >= 1) return quality;
    if (!this.isException(a, b, c, d)) return FORBIDDEN * (room + 1e-9);
    return Math.min(quality, this.target * (LEAST_SHARE + (1 - LEAST_SHARE) * room));
  }

  private isException(a: number, b: number, c: number, d: number): boolean {
    const listed = this.exceptions.get(Math.min(a, b, c, d));
    for (let at = 0; listed && at < listed.length; at += 4) {
      let shared = 0;
      for (let i = at; i < at + 4; i++) {
        shared += +(listed[i] === a || listed[i] === b || listed[i] === c || listed[i] === d);
      }
      if (shared === 4) return true;
    }
    return false;
  }
}
