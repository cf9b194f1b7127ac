import { Freedom } from '../../../triangulation/codes';
import { Floats, resized, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { Trial } from './trial';

/** Per face, about the point's first place: see `prepareEnergy`. */
const enum Term {
  Normal = 0,
  Height = 3,
  Centre = 4,
  Spread = 7,
  Stride = 8,
}

const THIRD = f64(1) / 3;
const EIGHT_THIRDS = f64(8) / 3;

const NEWTON_STEPS = 2;
const CLIMBING_STEPS = 6;
const MAX_ACTIVE = 4;
/** Tets within this factor of the worst quality steer the climb. */
const ACTIVE_SPREAD = 1.25;

/**
 * What a tet costs for falling short of a threshold. A change must lower this sum as well as raise
 * the worst quality, or one hopeless tet beside a needle of the input would drag down all round it.
 */
export function deficitOf(quality: f64, threshold: f64): f64 {
  return quality < threshold ? threshold / quality - 1 : 0;
}

/**
 * Finds a good place for a point that is to be joined to some faces. The point is moved in the
 * mesh, but its tets need not exist, so that a change can be judged before it is made.
 */
export class Placer {
  /** Three vertices for each face; the point lies on their inner side. */
  readonly faces: IntList = new IntList();
  /** The quality on each face, as of the last `worst` that cleared its threshold. */
  qualities: Floats = zeros<f64>(64);
  /** The surface's normal or the line's direction, of length one. */
  readonly axis: Floats = zeros<f64>(3);
  freedom: Freedom = Freedom.Space;

  private readonly trial: Trial;
  private terms: Floats = zeros<f64>(64 * Term.Stride);
  private pending: Floats = zeros<f64>(64);
  private readonly offset: Floats = zeros<f64>(3);
  private readonly step: Floats = zeros<f64>(3);
  private readonly gradients: Floats = zeros<f64>(3 * MAX_ACTIVE);
  /** The energy at `offset`. */
  private energy: f64 = 0;

  constructor(private readonly mesh: ConstrainedMesh) {
    this.trial = new Trial(mesh);
  }

  /** Starts afresh, with the faces opposite these corners. */
  setFaces(corners: IntList): void {
    this.faces.length = 0;
    for (let i = 0; i < corners.length; i++) this.addFace(corners.data[i]);
  }

  addFace(corner: i32): void {
    const corners = this.mesh.corners;
    this.addTriangle(corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
  }

  addTriangle(a: i32, b: i32, c: i32): void {
    this.faces.push3(a, b, c);
    if (this.faces.length > 3 * this.qualities.length) this.grow();
  }

  private grow(): void {
    this.qualities = resized<f64>(this.qualities, this.faces.length);
    this.pending = resized<f64>(this.pending, this.faces.length);
    this.terms = resized<f64>(this.terms, Term.Stride * this.faces.length);
  }

  /** The worst quality on the faces, or the first that does not exceed `threshold`. */
  worst(vertex: i32, threshold: f64): f64 {
    const pending = this.pending;
    const mesh = this.mesh;
    const data = this.faces.data;
    const length = this.faces.length;
    let worst: f64 = 1;
    for (let at = 0, i = 0; at < length; at += 3, i++) {
      const quality = mesh.rate(vertex, data[at], data[at + 1], data[at + 2]);
      if (quality <= threshold) return quality;
      if (quality < worst) worst = quality;
      pending[i] = quality;
    }
    this.pending = this.qualities;
    this.qualities = pending;
    return worst;
  }

  /** Of the `qualities`. */
  deficit(threshold: f64): f64 {
    let deficit: f64 = 0;
    for (let i = 0; 3 * i < this.faces.length; i++)
      deficit += deficitOf(this.qualities[i], threshold);
    return deficit;
  }

  /**
   * Newton's method on the tets' summed ratios of edge length to volume. Like Laplacian smoothing
   * it is cheap and centres the point, but it is repelled by slivers.
   */
  relax(vertex: i32): void {
    const offset = this.offset;
    const step = this.step;
    this.prepareEnergy(vertex);
    offset.fill(0);
    for (let i = 0; i < NEWTON_STEPS && this.findNewtonStep(); i++) {
      // Beside a sliver Newton's step is far too short, so longer ones are tried.
      let best: f64 = 0;
      for (let scale: f64 = 1; scale < 100; scale *= 2.5) {
        const energy = this.energyAt(scale);
        if (!(energy < this.energy)) break;
        this.energy = energy;
        best = scale;
      }
      if (best === 0 && this.energyAt(0.3) < this.energy) best = 0.3;
      for (let axis = 0; axis < 3; axis++) offset[axis] += best * step[axis];
      if (best === 0) break;
    }
    for (let axis = 0; axis < 3; axis++) this.mesh.points[4 * vertex + axis] += offset[axis];
  }

  /** At offset x, 6·volume = height + normal·x, and Σ edge² = spread + 3|x - centre|². */
  private prepareEnergy(vertex: i32): void {
    const terms = this.terms;
    const p = this.mesh.points;
    const data = this.faces.data;
    const length = this.faces.length;
    const x = p[4 * vertex];
    const y = p[4 * vertex + 1];
    const z = p[4 * vertex + 2];
    for (let at = 0, to = 0; at < length; at += 3, to += Term.Stride) {
      const a = 4 * data[at];
      const b = 4 * data[at + 1];
      const c = 4 * data[at + 2];
      const ux = p[b] - p[a];
      const uy = p[b + 1] - p[a + 1];
      const uz = p[b + 2] - p[a + 2];
      const vx = p[c] - p[a];
      const vy = p[c + 1] - p[a + 1];
      const vz = p[c + 2] - p[a + 2];
      const nx = uz * vy - uy * vz;
      const ny = ux * vz - uz * vx;
      const nz = uy * vx - ux * vy;
      const cx = p[a] - x + (ux + vx) * THIRD;
      const cy = p[a + 1] - y + (uy + vy) * THIRD;
      const cz = p[a + 2] - z + (uz + vz) * THIRD;
      terms[to + Term.Normal] = nx;
      terms[to + Term.Normal + 1] = ny;
      terms[to + Term.Normal + 2] = nz;
      terms[to + Term.Centre] = cx;
      terms[to + Term.Centre + 1] = cy;
      terms[to + Term.Centre + 2] = cz;
      terms[to + Term.Height] = -(nx * cx + ny * cy + nz * cz);
      const squares =
        ux * (ux - vx) + uy * (uy - vy) + uz * (uz - vz) + vx * vx + vy * vy + vz * vz;
      terms[to + Term.Spread] = EIGHT_THIRDS * squares;
    }
  }

  /** At `offset`, plus so many times `step`. */
  private energyAt(scale: f64): f64 {
    const terms = this.terms;
    const offset = this.offset;
    const step = this.step;
    const x = offset[0] + scale * step[0];
    const y = offset[1] + scale * step[1];
    const z = offset[2] + scale * step[2];
    let energy: f64 = 0;
    for (let at = 0, end = (Term.Stride * this.faces.length) / 3; at < end; at += Term.Stride) {
      const height =
        terms[at + Term.Height] + terms[at] * x + terms[at + 1] * y + terms[at + 2] * z;
      if (height <= 0) return Infinity;
      const dx = x - terms[at + Term.Centre];
      const dy = y - terms[at + Term.Centre + 1];
      const dz = z - terms[at + Term.Centre + 2];
      const sum = terms[at + Term.Spread] + 3 * (dx * dx + dy * dy + dz * dz);
      const ratio = (sum * sum * sum) / (height * height);
      energy += ratio * ratio;
    }
    return energy;
  }

  private findNewtonStep(): bool {
    const terms = this.terms;
    const offset = this.offset;
    const step = this.step;
    let energy: f64 = 0;
    let gx: f64 = 0;
    let gy: f64 = 0;
    let gz: f64 = 0;
    let xx: f64 = 0;
    let yy: f64 = 0;
    let zz: f64 = 0;
    let xy: f64 = 0;
    let xz: f64 = 0;
    let yz: f64 = 0;
    for (let at = 0, end = (Term.Stride * this.faces.length) / 3; at < end; at += Term.Stride) {
      const height =
        terms[at + Term.Height] +
        terms[at] * offset[0] +
        terms[at + 1] * offset[1] +
        terms[at + 2] * offset[2];
      if (height <= 0) return false;
      const dx = offset[0] - terms[at + Term.Centre];
      const dy = offset[1] - terms[at + Term.Centre + 1];
      const dz = offset[2] - terms[at + Term.Centre + 2];
      const sum = terms[at + Term.Spread] + 3 * (dx * dx + dy * dy + dz * dz);
      const perHeight = 2 / height;
      const perSum = 18 / sum;
      const ratio = 0.25 * sum * sum * sum * perHeight * perHeight;
      const weight = ratio * ratio;
      // The gradient of the ratio's logarithm; the Hessian keeps only terms that are positive.
      const x = perSum * dx - perHeight * terms[at];
      const y = perSum * dy - perHeight * terms[at + 1];
      const z = perSum * dz - perHeight * terms[at + 2];
      const outer = 2.5 * weight;
      energy += weight;
      gx += weight * x;
      gy += weight * y;
      gz += weight * z;
      xx += outer * x * x + weight * perSum;
      yy += outer * y * y + weight * perSum;
      zz += outer * z * z + weight * perSum;
      xy += outer * x * y;
      xz += outer * x * z;
      yz += outer * y * z;
    }
    this.energy = energy;
    const scale = 1 / (xx + yy + zz);
    step[0] = -gx * scale;
    step[1] = -gy * scale;
    step[2] = -gz * scale;
    return this.solve(xx * scale, yy * scale, zz * scale, xy * scale, xz * scale, yz * scale);
  }

  /** Multiplies `step` by the inverse of this symmetric matrix, within the point's freedom. */
  private solve(xx: f64, yy: f64, zz: f64, xy: f64, xz: f64, yz: f64): bool {
    const step = this.step;
    const axis = this.axis;
    const freedom = this.freedom;
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    if (freedom === Freedom.Line) {
      const curvature =
        xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z);
      for (let i = 0; i < 3; i++) step[i] /= curvature;
    } else {
      // A stiff spring holds the point to its plane.
      const stiffness: f64 = freedom === Freedom.Surface ? 1e4 : 0;
      const a = xx + stiffness * x * x;
      const b = yy + stiffness * y * y;
      const c = zz + stiffness * z * z;
      const d = xy + stiffness * x * y;
      const e = xz + stiffness * x * z;
      const f = yz + stiffness * y * z;
      const ab = e * f - d * c;
      const ac = d * f - e * b;
      const bc = d * e - a * f;
      const inverse = 1 / (a * (b * c - f * f) + d * ab + e * ac);
      const u = step[0] * inverse;
      const v = step[1] * inverse;
      const w = step[2] * inverse;
      step[0] = (b * c - f * f) * u + ab * v + ac * w;
      step[1] = ab * u + (a * c - e * e) * v + bc * w;
      step[2] = ac * u + bc * v + (a * b - d * d) * w;
    }
    this.constrain(step, 0);
    return Math.abs(step[0] + step[1] + step[2]) < Infinity;
  }

  private constrain(vector: Floats, at: i32): void {
    const axis = this.axis;
    const freedom = this.freedom;
    if (freedom === Freedom.Space) return;
    const along = axis[0] * vector[at] + axis[1] * vector[at + 1] + axis[2] * vector[at + 2];
    for (let i = 0; i < 3; i++) {
      vector[at + i] =
        freedom === Freedom.Line ? along * axis[i] : vector[at + i] - along * axis[i];
    }
  }

  /**
   * Raises the worst quality towards `goal`, after Freitag and Ollivier-Gooch (1997). `worst` must
   * be the result of the last successful call of that method. Returns the new worst.
   */
  climb(vertex: i32, worst: f64, goal: f64): f64 {
    const trial = this.trial;
    const step = this.step;
    const mesh = this.mesh;
    const points = mesh.points;
    const data = this.faces.data;
    const count = this.faces.length;
    let nearest: f64 = Infinity;
    for (let at = 0; at < count; at += 3)
      nearest = Math.min(nearest, mesh.distanceSquared(vertex, data[at]));
    const scale = Math.sqrt(nearest);
    let length = 0.12 * scale;
    for (let i = 0; i < CLIMBING_STEPS && worst < goal && length > 0.004 * scale; i++) {
      if (!this.findAscent(vertex, worst, 1e-4 * scale)) break;
      trial.beginMove(vertex);
      let reached: f64 = 0;
      for (; length > 0.004 * scale; length *= 0.4) {
        for (let axis = 0; axis < 3; axis++)
          points[4 * vertex + axis] = trial.origin[axis] + length * step[axis];
        reached = this.worst(vertex, worst);
        if (reached > worst) break;
      }
      if (reached > worst) worst = reached;
      else trial.undo();
    }
    return worst;
  }

  /** Leaves in `step` the direction of the shortest vector among the worst tets' gradients. */
  private findAscent(vertex: i32, worst: f64, delta: f64): bool {
    const qualities = this.qualities;
    const gradients = this.gradients;
    const step = this.step;
    let count = 0;
    for (let spread: f64 = 1.02, from: f64 = 0; from < ACTIVE_SPREAD * worst; spread *= 1.11) {
      for (let i = 0; 3 * i < this.faces.length && count < MAX_ACTIVE; i++) {
        if (qualities[i] > from && qualities[i] <= spread * worst)
          this.differentiate(vertex, i, delta, 3 * count++);
      }
      from = spread * worst;
    }
    for (let axis = 0; axis < 3; axis++) step[axis] = gradients[axis];
    // Gilbert's (1966) iteration towards the hull's nearest point.
    for (let round = 0; round < 4 * (count - 1); round++) {
      const at = 3 * ((round + 1) % count);
      const x = step[0] - gradients[at];
      const y = step[1] - gradients[at + 1];
      const z = step[2] - gradients[at + 2];
      const share = Math.min(
        1,
        (x * step[0] + y * step[1] + z * step[2]) / (x * x + y * y + z * z),
      );
      if (!(share > 0)) continue;
      step[0] -= share * x;
      step[1] -= share * y;
      step[2] -= share * z;
    }
    const norm = Math.sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
    for (let axis = 0; axis < 3; axis++) step[axis] /= norm;
    return norm > 1e-6 * worst;
  }

  private differentiate(vertex: i32, face: i32, delta: f64, to: i32): void {
    const mesh = this.mesh;
    const gradients = this.gradients;
    const points = mesh.points;
    const data = this.faces.data;
    for (let axis = 0; axis < 3; axis++) {
      const saved = points[4 * vertex + axis];
      points[4 * vertex + axis] = saved + delta;
      const quality = mesh.rate(vertex, data[3 * face], data[3 * face + 1], data[3 * face + 2]);
      points[4 * vertex + axis] = saved;
      gradients[to + axis] = quality - this.qualities[face];
    }
    this.constrain(gradients, to);
  }
}
