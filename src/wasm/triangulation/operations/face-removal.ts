import { Constraint, MUST_GAIN } from '../../../triangulation/codes';
import { Floats, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { gainOn } from './edge-removal';

const MAX_DEPTH = 3;

/**
 * Multi-face removal (de Cougny and Shephard, 1995; searched as by Shewchuk, 2002): the faces that
 * lie between two vertices give way to the edge that joins them. With one face it is the 2-3 flip.
 */
export class FaceRemoval {
  private a: i32 = 0;
  private b: i32 = 0;
  /** The worst quality of the tets that the latest `grow` replaces, and of those that it makes. */
  private readonly worst: Floats = zeros<f64>(2);
  private readonly used: IntList = new IntList();

  constructor(private readonly mesh: ConstrainedMesh) {}

  /** Goes ahead if every new tet exceeds `threshold`, which may be `MUST_GAIN`. */
  remove(face: i32, threshold: f64): bool {
    const mesh = this.mesh;
    const worst = this.worst;
    const used = this.used;
    const corners = mesh.corners;
    if (mesh.constraints[face] !== Constraint.None) return false;
    const behind = mesh.neighbours[face];
    this.a = corners[face];
    this.b = corners[behind];
    mesh.beginPlan();
    mesh.doomed.push2(face >> 2, behind >> 2);
    used.length = 0;
    used.push3(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
    let before = Math.min(mesh.qualityOf(face >> 2), mesh.qualityOf(behind >> 2));
    for (let k = 0; k < 3; k++) {
      const data = used.data;
      this.grow(face >> 2, behind >> 2, data[k], data[(k + 1) % 3], data[(k + 2) % 3], 0);
      // Later branches can only lower `before`, so this forgoes little.
      before = Math.min(before, worst[0]);
      if (worst[1] <= (threshold === MUST_GAIN ? gainOn(before) : threshold)) return false;
    }
    return mesh.replaceIfSound();
  }

  /** Plans the tet on the edge uw, or the removal of the face beyond it if that does better. */
  private grow(upper: i32, lower: i32, u: i32, w: i32, apex: i32, depth: i32): void {
    const mesh = this.mesh;
    const worst = this.worst;
    const used = this.used;
    const a = this.a;
    const b = this.b;
    const corners = mesh.corners;
    const neighbours = mesh.neighbours;
    const constraints = mesh.constraints;
    const doomed = mesh.doomed;
    const planned = mesh.planned;
    const direct = mesh.rate(a, b, u, w);
    const upperFace = mesh.cornerAt(upper, apex);
    const lowerFace = mesh.cornerAt(lower, apex);
    if (
      depth < MAX_DEPTH &&
      constraints[upperFace] === Constraint.None &&
      constraints[lowerFace] === Constraint.None
    ) {
      const above = neighbours[upperFace] >> 2;
      const below = neighbours[lowerFace] >> 2;
      const v = corners[neighbours[upperFace]];
      const isSandwiched = v === corners[neighbours[lowerFace]] && used.indexOf(v) < 0;
      if (isSandwiched && constraints[mesh.cornerAt(above, a)] === Constraint.None) {
        const doomedLength = doomed.length;
        const plannedLength = planned.length;
        used.push(v);
        doomed.push2(above, below);
        this.grow(above, below, u, v, w, depth + 1);
        const before = Math.min(worst[0], Math.min(mesh.qualityOf(above), mesh.qualityOf(below)));
        const after = worst[1];
        this.grow(above, below, v, w, u, depth + 1);
        worst[0] = Math.min(worst[0], before);
        worst[1] = Math.min(worst[1], after);
        if (worst[1] > direct) return;
        doomed.length = doomedLength;
        planned.length = plannedLength;
      }
    }
    mesh.plan(a, b, u, w, mesh.regions[upper]);
    worst[0] = 1;
    worst[1] = direct;
  }
}
