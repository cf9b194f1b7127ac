import { IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../topology.js';
import type { Collisions } from './collisions.js';
import type { EditableSurface } from './editable-surface.js';
import type { Envelope } from './envelope.js';
import { heightOver } from './flat-faces.js';
import { FULL_REACH, GENTLE_REACH, Licence } from './limits.js';
import type { Trial } from './trial.js';

/** For each licence: the least cosine between a triangle's normals before and after. */
const LEAST_AGREEMENT = [0.5, 0.2, -0.2];
/** For each licence: the cosine of the sharpest fold that may be made where there was none. */
const SHARPEST_FOLD = [0.3, -0.3, -0.6];
/** A fold beyond this, a wedge of 40°, may not get sharper at all. */
const WEDGE = -0.77;
/** The chord of 3°, the sharpest wedge that features may merge into. */
const NARROWEST_WEDGE = 0.05;
/** A wedge with this chord for each unit of a triangle's shape makes better tets than that does. */
const WEDGE_PER_SHAPE = 1.2;
const SAME_PLANE = 1 - 1e-9;
/** In sizes: the longest triangle of a flat face that may bend. */
const LONGEST_BENT = 2;
/** In tolerances: the spacing of the points of a new edge that are looked up in the input. */
const PROBE_SPACING = 6;
const MAX_PROBES = 5;

export interface Scales {
  size: number;
  tolerance: number;
  /** How far from its plane a flat face may be. */
  noise: number;
}

/** Decides whether a trial keeps the surface near the input, and clear of itself. */
export class Referee {
  private readonly isReplaced: Uint8Array;
  private readonly onEdge = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly trial: Trial,
    private readonly envelope: Envelope,
    private readonly collisions: Collisions,
    private readonly planes: Float64Array,
    private readonly scales: Scales,
  ) {
    this.isReplaced = new Uint8Array(surface.sources.length);
  }

  /** The trial's heirs must have been measured. The cheapest tests come first. */
  allows(licence: Licence, mayBend: boolean): boolean {
    const { trial, envelope } = this;
    const { former, heirs } = trial;
    const agreement = this.leastAgreement();
    if (agreement < LEAST_AGREEMENT[licence] || !this.keepsFaces(mayBend)) return false;
    const share = licence === Licence.Gentle ? GENTLE_REACH : FULL_REACH;
    if (!envelope.canHandOver(former, heirs, share * this.scales.tolerance)) return false;
    if (agreement > SAME_PLANE && this.isOneSided()) return true;
    this.markFormer(1);
    const isAllowed =
      this.keepsFolds(this.sharpestFold(licence)) &&
      this.staysNear() &&
      !this.collisions.any(heirs, this.isReplaced);
    this.markFormer(0);
    return isAllowed;
  }

  /** A feature may merge into a wedge, as long as that is blunter than the triangles it ends. */
  private sharpestFold(licence: Licence): number {
    if (licence !== Licence.Free) return SHARPEST_FOLD[licence];
    const chord = Math.max(NARROWEST_WEDGE, WEDGE_PER_SHAPE * this.trial.worstBefore());
    return Math.min(SHARPEST_FOLD[licence], (chord * chord) / 2 - 1);
  }

  private markFormer(value: number): void {
    const { former } = this.trial;
    for (let i = 0; i < former.length; i++) this.isReplaced[former.data[i]] = value;
  }

  /** Between the normals of each heir and its parent. In a flip, the larger triangle is both's. */
  private leastAgreement(): number {
    const { surface } = this;
    const { former, heirs, moved } = this.trial;
    const isFlip = moved < 0 && former.length === heirs;
    const larger = former.data[+(surface.areas[former.data[1]] > surface.areas[former.data[0]])];
    let least = 1;
    for (let i = 0; i < heirs; i++) {
      const parent = isFlip ? larger : former.data[i];
      least = Math.min(least, surface.agreement(parent, surface.trialTriangle + i));
    }
    return least;
  }

  /** Whether all the former triangles lie in one plane, or in the two beside a straight crease. */
  private isOneSided(): boolean {
    const { surface } = this;
    const { former } = this.trial;
    let other = -1;
    for (let i = 1; i < former.length; i++) {
      const t = former.data[i];
      if (surface.agreement(t, former.data[0]) > SAME_PLANE) continue;
      if (other < 0) other = t;
      if (!(surface.agreement(t, other) > SAME_PLANE)) return false;
    }
    return other < 0 || former.length > 2;
  }

  /** An heir that may leave its flat face is taken out of it. */
  private keepsFaces(mayBend: boolean): boolean {
    const { surface, planes } = this;
    const { vertices, triangles, faces, trialTriangle } = surface;
    const { former, heirs } = this.trial;
    const { size, noise } = this.scales;
    for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
      const face = faces[heir];
      let height = 0;
      for (let corner = 3 * heir; face >= 0 && corner < 3 * heir + 3; corner++) {
        height = Math.max(
          height,
          Math.abs(heightOver(planes, face, vertices, 3 * triangles[corner])),
        );
      }
      const isKept =
        face >= 0 ? height <= 1.01 * noise : faces[former.data[heir - trialTriangle]] < 0;
      if (isKept) continue;
      if (!mayBend || surface.lengthOf(surface.longestSide(heir)) > LONGEST_BENT * size)
        return false;
      faces[heir] = -1;
    }
    return true;
  }

  /** No fold may be sharper than both the limit and the sharpest that there was. */
  private keepsFolds(limit: number): boolean {
    const after = this.sharpestAfter();
    if (after >= limit) return true;
    const before = this.sharpestBefore();
    // A crease may get a little sharper as it coarsens.
    return after >= Math.min(before - 1e-9, Math.max(before - 0.25, WEDGE));
  }

  private sharpestBefore(): number {
    const { triangles } = this.surface;
    const { former } = this.trial;
    let least = 1;
    for (let i = 0; i < former.length; i++) {
      const t = former.data[i];
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const a = triangles[side];
        least = Math.min(least, this.sharpestOn(t, a, triangles[nextCorner(side)], false));
      }
    }
    return least;
  }

  private sharpestAfter(): number {
    const { surface } = this;
    const { triangles, trialTriangle, trialVertex } = surface;
    const { heirs, hub } = this.trial;
    let least = 1;
    for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
      const corner = surface.cornerOf(heir, hub);
      const a = triangles[nextCorner(corner)];
      const b = triangles[previousCorner(corner)];
      least = Math.min(least, this.sharpestOn(heir, a, b, true));
      if (hub !== trialVertex) {
        least = Math.min(least, this.sharpestOn(heir, hub, a, true));
        least = Math.min(least, this.sharpestOn(heir, hub, b, true));
      }
      for (let other = trialTriangle; other < heir; other++) {
        const end = surface.cornerOf(other, a) >= 0 ? a : surface.cornerOf(other, b) >= 0 ? b : -1;
        if (end >= 0) least = Math.min(least, surface.foldCosine(heir, other, hub, end));
      }
    }
    return least;
  }

  /** The sharpest fold from a triangle to the surface's others on the edge ab. */
  private sharpestOn(t: number, a: number, b: number, isAfter: boolean): number {
    const { surface, onEdge } = this;
    let least = 1;
    for (let i = surface.trianglesOn(a, b, onEdge) - 1; i >= 0; i--) {
      const u = onEdge.data[i];
      if (u === t || (isAfter && this.isReplaced[u])) continue;
      least = Math.min(least, surface.foldCosine(t, u, a, b));
    }
    return least;
  }

  /** Looks up the hub, and points along the edges from it, in the input. */
  private staysNear(): boolean {
    const { surface, envelope } = this;
    const { triangles, faces, trialTriangle } = surface;
    const { heirs, hub, moved } = this.trial;
    const { tolerance } = this.scales;
    const reach = FULL_REACH * tolerance;
    if (moved >= 0 && !envelope.holds(hub, moved, 0, reach)) return false;
    for (let heir = trialTriangle; heir < trialTriangle + heirs; heir++) {
      const to = triangles[nextCorner(surface.cornerOf(heir, hub))];
      if (faces[heir] >= 0 && this.isFlatBeyond(heir, to)) continue;
      const length = surface.distance(hub, to);
      if (length < tolerance / 2) continue;
      const probes = Math.min(MAX_PROBES, Math.ceil(length / (PROBE_SPACING * tolerance)));
      for (let i = 1; i <= probes; i++) {
        if (!envelope.holds(hub, to, i / (probes + 1), reach)) return false;
      }
    }
    return true;
  }

  /** Whether another heir at the vertex lies in a flat face. */
  private isFlatBeyond(heir: number, vertex: number): boolean {
    const { surface } = this;
    for (
      let other = surface.trialTriangle;
      other < surface.trialTriangle + this.trial.heirs;
      other++
    ) {
      if (other !== heir && surface.cornerOf(other, vertex) >= 0) return surface.faces[other] >= 0;
    }
    return false;
  }
}
