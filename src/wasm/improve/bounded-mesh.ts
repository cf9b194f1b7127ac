import { FaceMap } from '../base/face-map';
import { radiusEdgeSquared } from '../geometry/tet-quality';
import { BlockMesh } from './block-mesh';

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
  private readonly boundSquared: f64;
  private readonly target: f64;
  private readonly excused: FaceMap = new FaceMap();

  /** `target` is the quality that improvement aims for. */
  constructor(boundSquared: f64, target: f64) {
    super();
    this.boundSquared = boundSquared;
    this.target = target;
  }

  excuse(face: i32): void {
    this.excused.setAt(this.corners, face, face);
  }

  override rate(a: i32, b: i32, c: i32, d: i32): f64 {
    const quality = super.rate(a, b, c, d);
    if (quality <= 0) return quality;
    const slack = this.boundSquared / radiusEdgeSquared(this.points, a, b, c, d);
    if (slack >= 1) return quality;
    if (!this.isExcused(a, b, c, d)) return FORBIDDEN * (slack + 1e-9);
    return Math.min(quality, this.target * (LEAST_SHARE + (1 - LEAST_SHARE) * slack));
  }

  private isExcused(a: i32, b: i32, c: i32, d: i32): bool {
    const excused = this.excused;
    return (
      excused.get(b, c, d) >= 0 ||
      excused.get(a, d, c) >= 0 ||
      excused.get(d, a, b) >= 0 ||
      excused.get(c, b, a) >= 0
    );
  }
}
