import type { EditableSurface } from './editable-surface.js';
import { heightOver } from './flat-faces.js';
import type { Trial } from './trial.js';

/** Two planes count as one if their normals differ by less than about 6°. */
const LEAST_SINE = 0.1;
/** The volume is not worth a move that runs this nearly along the surface. */
const LEAST_LEVERAGE = 0.2;

/**
 * Places the trial vertex: in the flat faces that it belongs to, and so that the solid keeps its
 * volume (Lindstrom and Turk, 1998). Chords would otherwise thin every strut and wall.
 */
export class Placement {
  /** Orthonormal directions in which the vertex may not move. */
  private readonly held = new Float64Array(9);
  private heldCount = 0;
  private readonly direction = new Float64Array(3);
  private readonly gradient = new Float64Array(3);

  constructor(
    private readonly surface: EditableSurface,
    private readonly trial: Trial,
    private readonly planes: Float64Array,
    private readonly noise: number,
  ) {}

  /** Starts at a share of the way from a to b. */
  startBetween(a: number, b: number, share: number): void {
    const { vertices: p, trialVertex } = this.surface;
    for (let axis = 0; axis < 3; axis++) {
      p[3 * trialVertex + axis] = p[3 * a + axis] + share * (p[3 * b + axis] - p[3 * a + axis]);
    }
    this.heldCount = 0;
  }

  /** Goes a share of the way to the mean of the heirs' other corners, along the surface. */
  relax(share: number): void {
    const { surface, direction, gradient } = this;
    const { vertices: p, triangles, trialVertex, trialTriangle } = surface;
    const { heirs } = this.trial;
    const at = 3 * trialVertex;
    direction.fill(0);
    for (let corner = 3 * trialTriangle; corner < 3 * (trialTriangle + heirs); corner++) {
      for (let axis = 0; axis < 3; axis++) {
        direction[axis] += p[3 * triangles[corner] + axis] - p[at + axis];
      }
    }
    const square = this.sumNormals();
    const rise = square > 0 ? dot(direction, gradient, 0) / square : 0;
    for (let axis = 0; axis < 3; axis++) {
      p[at + axis] += (share * (direction[axis] - rise * gradient[axis])) / (2 * heirs);
    }
  }

  /** Moves the least distance into the planes of the heirs' flat faces, as far as they agree. */
  enterFaces(): void {
    const { surface, planes, direction, held } = this;
    const { vertices: p, faces, trialVertex, trialTriangle } = surface;
    for (let heir = trialTriangle; heir < trialTriangle + this.trial.heirs; heir++) {
      const face = faces[heir];
      if (face < 0 || this.heldCount === 3) continue;
      for (let axis = 0; axis < 3; axis++) direction[axis] = planes[6 * face + axis];
      const sine = this.freePartOfDirection();
      if (sine < LEAST_SINE) continue;
      const height = heightOver(planes, face, p, 3 * trialVertex);
      // A vertex that is in the plane already keeps its exact coordinates.
      const step = Math.abs(height) > this.noise ? -height / sine : 0;
      for (let axis = 0; axis < 3; axis++) {
        held[3 * this.heldCount + axis] = direction[axis] / sine;
        p[3 * trialVertex + axis] += (step * direction[axis]) / sine;
      }
      this.heldCount++;
    }
  }

  /** Moves by at most `reach`, to make up what the trial loses and a `debt` of earlier edits. */
  keepVolume(debt: number, reach: number): void {
    const { direction, gradient } = this;
    const { vertices: p, trialVertex } = this.surface;
    const square = this.sumNormals();
    direction.set(gradient);
    const leverage = this.freePartOfDirection();
    if (!(leverage * leverage > LEAST_LEVERAGE * LEAST_LEVERAGE * square)) return;
    const wanted = (this.volumeLost() + debt) / leverage;
    if (Math.abs(wanted) < this.noise) return;
    const step = Math.max(-reach, Math.min(reach, wanted)) / leverage;
    for (let axis = 0; axis < 3; axis++) p[3 * trialVertex + axis] += step * direction[axis];
  }

  /** Six times the volume behind the former triangles but not the heirs: their cone from the hub. */
  volumeLost(): number {
    const { vertices: p, triangles, normals, areas } = this.surface;
    const { former, hub } = this.trial;
    let volume = 0;
    for (let i = 0; i < former.length; i++) {
      const t = former.data[i];
      const at = 3 * triangles[3 * t];
      for (let axis = 0; axis < 3; axis++) {
        volume += areas[t] * normals[3 * t + axis] * (p[at + axis] - p[3 * hub + axis]);
      }
    }
    return volume;
  }

  /** Sums the former triangles' normals, by area, into `gradient`, and returns its square. */
  private sumNormals(): number {
    const { normals, areas } = this.surface;
    const { gradient } = this;
    const { former } = this.trial;
    gradient.fill(0);
    for (let i = 0; i < former.length; i++) {
      const t = former.data[i];
      for (let axis = 0; axis < 3; axis++) gradient[axis] += areas[t] * normals[3 * t + axis];
    }
    return dot(gradient, gradient, 0);
  }

  /** Takes the held directions out of `direction`, and returns the length that is left. */
  private freePartOfDirection(): number {
    const { direction, held } = this;
    for (let at = 0; at < 3 * this.heldCount; at += 3) {
      const along = dot(direction, held, at);
      for (let axis = 0; axis < 3; axis++) direction[axis] -= along * held[at + axis];
    }
    return Math.sqrt(dot(direction, direction, 0));
  }
}

function dot(vector: Float64Array, others: Float64Array, at: number): number {
  return vector[0] * others[at] + vector[1] * others[at + 1] + vector[2] * others[at + 2];
}
