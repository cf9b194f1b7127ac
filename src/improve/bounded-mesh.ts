import { triangleCentre } from '../geometry/centres.js';
import { radiusEdgeSquared, radiusEdgeSquaredOf } from '../geometry/radius-edge.js';
import { FaceMap } from '../base/face-map.js';
import { pursuedSquared } from '../refine/shape-bound.js';
import { BlockMesh } from './block-mesh.js';

/** Below the quality of any valid tet, yet with a slope that smoothing can climb. */
const FORBIDDEN = 1e-40;
/** However bad its ratio, an exception is not traded for less than this share of the target. */
const LEAST_SHARE = 0.9;

/**
 * A block whose qualities keep a radius-edge bound. A tet above it is rated below every other, so
 * no step that raises the worst quality makes one.
 *
 * An exception that was there at the start must still be rid of its small angles. So one side of
 * its thinnest face is excused: only one tet can stand there, and the count cannot grow. That tet
 * is rated just short of the target, so that it gets every remedy.
 */
export class BoundedMesh extends BlockMesh {
  private boundSquared = Infinity;
  private target = 1;
  private readonly excused = new FaceMap();
  private readonly circle = new Float64Array(7);

  /** Must follow each `load`. `target` is the quality that improvement aims for. */
  setBound(bound: number, target: number): void {
    const { corners, points, excused } = this;
    this.boundSquared = pursuedSquared(bound);
    this.target = target;
    excused.clear();
    for (let tet = 0; tet < this.tetCount; tet++) {
      if (radiusEdgeSquaredOf(points, corners, 4 * tet) <= this.boundSquared) continue;
      const face = this.thinnestFace(tet);
      excused.setAt(corners, face, tet);
    }
  }

  override rate(a: number, b: number, c: number, d: number): number {
    const quality = super.rate(a, b, c, d);
    if (quality <= 0) return quality;
    const slack = this.boundSquared / radiusEdgeSquared(this.points, 4 * a, 4 * b, 4 * c, 4 * d);
    if (slack >= 1) return quality;
    if (!this.isExcused(a, b, c, d)) return FORBIDDEN * (slack + 1e-9);
    return Math.min(quality, this.target * (LEAST_SHARE + (1 - LEAST_SHARE) * slack));
  }

  private isExcused(a: number, b: number, c: number, d: number): boolean {
    const { excused } = this;
    return (
      excused.get(b, c, d) >= 0 ||
      excused.get(a, d, c) >= 0 ||
      excused.get(d, a, b) >= 0 ||
      excused.get(c, b, a) >= 0
    );
  }

  /** Any tet on a face has at least that face's ratio. */
  private thinnestFace(tet: number): number {
    const { corners, points, circle } = this;
    let thinnest = 4 * tet;
    let largest = 0;
    for (let face = 4 * tet; face < 4 * tet + 4; face++) {
      triangleCentre(points, corners[face ^ 1], corners[face ^ 2], corners[face ^ 3], circle);
      const shortest = this.shortestSideSquared(face);
      if (circle[3] / shortest <= largest) continue;
      largest = circle[3] / shortest;
      thinnest = face;
    }
    return thinnest;
  }
}
