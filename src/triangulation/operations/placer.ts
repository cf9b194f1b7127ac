import { IntList, resized } from '../../base/arrays.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';
import { Freedom } from './constraint-fan.js';
import { Trial } from './trial.js';

/** Per face, about the point's first place: see `prepareEnergy`. */
const enum Term {
  Normal = 0,
  Height = 3,
  Centre = 4,
  Spread = 7,
  Stride = 8,
}

const NEWTON_STEPS = 2;
const CLIMBING_STEPS = 6;
const MAX_ACTIVE = 4;
/** Tets within this factor of the worst quality steer the climb. */
const ACTIVE_SPREAD = 1.25;

/**
 * What a tet costs for falling short of a threshold. A change must lower this sum as well as raise
 * the worst quality, or one hopeless tet beside a needle of the input would drag down all round it.
 */
export function deficitOf(quality: number, threshold: number): number {
  return quality < threshold ? threshold / quality - 1 : 0;
}

/**
 * Finds a good place for a point that is to be joined to some faces. The point is moved in the
 * mesh, but its tets need not exist, so that a change can be judged before it is made.
 */
export class Placer {
  /** Three vertices for each face; the point lies on their inner side. */

  readonly faces = new IntList();
  /** The quality on each face, as of the last `worst` that cleared its threshold. */
  qualities: Float64Array = new Float64Array(64);
  /** The surface's normal or the line's direction, of length one. */
  readonly axis = new Float64Array(3);
  freedom: Freedom = Freedom.Space;

  private readonly trial: Trial;
  private terms: Float64Array = new Float64Array(64 * Term.Stride);
  private pending: Float64Array = new Float64Array(64);
  private readonly offset = new Float64Array(3);
  private readonly step = new Float64Array(3);
  private readonly gradients = new Float64Array(3 * MAX_ACTIVE);
  /** The energy at `offset`. */
  private readonly state = new Float64Array(1);

  constructor(private readonly mesh: ConstrainedMesh) {
    this.trial = new Trial(mesh);
  }

  /** Starts afresh, with the faces opposite these corners. */
  setFaces(corners: IntList): void {
    this.faces.length = 0;
    for (let i = 0; i < corners.length; i++) this.addFace(corners.data[i]);
  }

  addFace(corner: number): void {
    const { corners } = this.mesh;
    this.addTriangle(corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
  }

  addTriangle(a: number, b: number, c: number): void {
    this.faces.push3(a, b, c);
    if (this.faces.length > 3 * this.qualities.length) this.grow();
  }

  private grow(): void {
    this.qualities = resized(this.qualities, this.faces.length);
    this.pending = resized(this.pending, this.faces.length);
    this.terms = resized(this.terms, Term.Stride * this.faces.length);
  }

  /** The worst quality on the faces, or the first that does not exceed `threshold`. */
  worst(vertex: number, threshold: number): number {
    const { pending, mesh } = this;
    const { data, length } = this.faces;
    let worst = 1;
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
  deficit(threshold: number): number {
    let deficit = 0;
    for (let i = 0; 3 * i < this.faces.length; i++)
      deficit += deficitOf(this.qualities[i], threshold);
    return deficit;
  }

  /**
   * Newton's method on the tets' summed ratios of edge length to volume. Like Laplacian smoothing
   * it is cheap and centres the point, but it is repelled by slivers.
   */
  relax(vertex: number): void {
    const { offset, step, state } = this;
    this.prepareEnergy(vertex);
    offset.fill(0);
    for (let i = 0; i < NEWTON_STEPS && this.findNewtonStep(); i++) {
      // Beside a sliver Newton's step is far too short, so longer ones are tried.
      let best = 0;
      for (let scale = 1; scale < 100; scale *= 2.5) {
        const energy = this.energyAt(scale);
        if (!(energy < state[0])) break;
        state[0] = energy;
        best = scale;
      }
      if (best === 0 && this.energyAt(0.3) < state[0]) best = 0.3;
      for (let axis = 0; axis < 3; axis++) offset[axis] += best * step[axis];
      if (best === 0) break;
    }
    for (let axis = 0; axis < 3; axis++) this.mesh.points[4 * vertex + axis] += offset[axis];
  }

  /** At offset x, 6·volume = height + normal·x, and Σ edge² = spread + 3|x - centre|². */
  private prepareEnergy(vertex: number): void {
    const { terms } = this;
    const p = this.mesh.points;
    const { data, length } = this.faces;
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
      const nx = (terms[to + Term.Normal] = uz * vy - uy * vz);
      const ny = (terms[to + Term.Normal + 1] = ux * vz - uz * vx);
      const nz = (terms[to + Term.Normal + 2] = uy * vx - ux * vy);
      const cx = (terms[to + Term.Centre] = p[a] - x + (ux + vx) * (1 / 3));
      const cy = (terms[to + Term.Centre + 1] = p[a + 1] - y + (uy + vy) * (1 / 3));
      const cz = (terms[to + Term.Centre + 2] = p[a + 2] - z + (uz + vz) * (1 / 3));
      terms[to + Term.Height] = -(nx * cx + ny * cy + nz * cz);
      const squares =
        ux * (ux - vx) + uy * (uy - vy) + uz * (uz - vz) + vx * vx + vy * vy + vz * vz;
      terms[to + Term.Spread] = (8 / 3) * squares;
    }
  }

  /** At `offset`, plus so many times `step`. */
  private energyAt(scale: number): number {
    const { terms, offset, step } = this;
    const x = offset[0] + scale * step[0];
    const y = offset[1] + scale * step[1];
    const z = offset[2] + scale * step[2];
    let energy = 0;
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

  private findNewtonStep(): boolean {
    const { terms, offset, step, state } = this;
    let energy = 0;
    let gx = 0;
    let gy = 0;
    let gz = 0;
    let xx = 0;
    let yy = 0;
    let zz = 0;
    let xy = 0;
    let xz = 0;
    let yz = 0;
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
    state[0] = energy;
    const scale = 1 / (xx + yy + zz);
    step[0] = -gx * scale;
    step[1] = -gy * scale;
    step[2] = -gz * scale;
    return this.solve(xx * scale, yy * scale, zz * scale, xy * scale, xz * scale, yz * scale);
  }

  /** Multiplies `step` by the inverse of this symmetric matrix, within the point's freedom. */
  private solve(xx: number, yy: number, zz: number, xy: number, xz: number, yz: number): boolean {
    const { step, axis, freedom } = this;
    const x = axis[0];
    const y = axis[1];
    const z = axis[2];
    if (freedom === Freedom.Line) {
      const curvature =
        xx * x * x + yy * y * y + zz * z * z + 2 * (xy * x * y + xz * x * z + yz * y * z);
      for (let i = 0; i < 3; i++) step[i] /= curvature;
    } else {
      // A stiff spring holds the point to its plane.
      const stiffness = freedom === Freedom.Surface ? 1e4 : 0;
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

  private constrain(vector: Float64Array, at: number): void {
    const { axis, freedom } = this;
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
  climb(vertex: number, worst: number, goal: number): number {
    const { trial, step, mesh } = this;
    const { points } = mesh;
    const { data, length: count } = this.faces;
    let nearest = Infinity;
    for (let at = 0; at < count; at += 3)
      nearest = Math.min(nearest, mesh.distanceSquared(vertex, data[at]));
    const scale = Math.sqrt(nearest);
    let length = 0.12 * scale;
    for (let i = 0; i < CLIMBING_STEPS && worst < goal && length > 0.004 * scale; i++) {
      if (!this.findAscent(vertex, worst, 1e-4 * scale)) break;
      trial.beginMove(vertex);
      let reached = 0;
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
  private findAscent(vertex: number, worst: number, delta: number): boolean {
    const { qualities, gradients, step } = this;
    let count = 0;
    for (let spread = 1.02, from = 0; from < ACTIVE_SPREAD * worst; spread *= 1.11) {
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

  private differentiate(vertex: number, face: number, delta: number, to: number): void {
    const { mesh, gradients } = this;
    const { points } = mesh;
    const { data } = this.faces;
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
