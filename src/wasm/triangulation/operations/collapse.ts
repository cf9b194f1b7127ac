import { Constraint, Index } from '../../../triangulation/codes';
import { Kind } from '../../../triangulation/vertex-kind';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';

/**
 * The worst quality that would be left if the vertex whose `star` is given were merged into a
 * neighbour. It stops at the first that does not exceed `threshold`.
 */
export function rateCollapse(mesh: ConstrainedMesh, star: IntList, onto: i32, threshold: f64): f64 {
  const constraints = mesh.constraints;
  let worst: f64 = 1;
  for (let i = 0; i < star.length && worst > threshold; i++) {
    const corner = star.data[i];
    const target = mesh.cornerAt(corner >> 2, onto);
    if (target === Index.None) {
      worst = Math.min(worst, mesh.rateOn(onto, corner));
    } else if (constraints[corner] !== Constraint.None && constraints[target] !== Constraint.None) {
      // Two constrained faces would fold into one.
      return -1;
    }
  }
  return worst;
}

/** The caller has seen to it that the edge lies on every constrained face that the vertex does. */
export function collapse(mesh: ConstrainedMesh, star: IntList, onto: i32): bool {
  const corners = mesh.corners;
  const constraints = mesh.constraints;
  const regions = mesh.regions;
  const vertex = corners[star.data[0]];
  mesh.beginPlan();
  for (let i = 0; i < star.length; i++) {
    const corner = star.data[i];
    const tet = corner >> 2;
    mesh.doomed.push(tet);
    if (mesh.cornerAt(tet, onto) === Index.None) {
      mesh.plan(onto, corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3], regions[tet]);
    }
    for (let k = 1; k < 4; k++) {
      const next = (k % 3) + 1;
      const b = corners[corner ^ next];
      const c = corners[corner ^ next ^ k];
      if (constraints[corner ^ k] < 0 || b === onto || c === onto) continue;
      mesh.plannedConstraints.push4(onto, b, c, constraints[corner ^ k]);
    }
  }
  if (!mesh.replaceIfSound()) return false;
  mesh.kinds[vertex] = u8(Kind.Deleted);
  return true;
}
