import { Constraint, Freedom } from '../../../triangulation/codes';
import { Kind } from '../../../triangulation/vertex-kind';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { Shell } from './shell';

/** The star of one vertex, and the constrained faces in it. */
export class ConstraintFan {
  /** The vertex's corner in each of its tets. */
  readonly star: IntList = new IntList();
  /** For each such face: its two other vertices, in order from outside, and its patch. */
  readonly constraints: IntList = new IntList();
  /** The neighbours along creases: the edges that do not lie within one patch. */
  readonly creaseEnds: IntList = new IntList();

  constructor(private readonly mesh: ConstrainedMesh) {}

  gather(vertex: i32): Freedom {
    const mesh = this.mesh;
    const star = this.star;
    const constraints = this.constraints;
    const creaseEnds = this.creaseEnds;
    const kind = i32(mesh.kinds[vertex]);
    if (kind >= Kind.Corner && kind <= Kind.Pinned) return Freedom.None;
    const isClosed = mesh.star(vertex, star);
    constraints.length = 0;
    creaseEnds.length = 0;
    if (kind >= Kind.Interior) return isClosed ? Freedom.Space : Freedom.None;
    if (!this.listConstraints()) return Freedom.None;
    if (constraints.length === 0) return Freedom.Space;
    this.listCreaseEnds();
    if (creaseEnds.length === 0) return Freedom.Surface;
    return creaseEnds.length === 2 ? Freedom.Line : Freedom.None;
  }

  /** The same for a vertex that would split the shell's edge. `star` is left as it is. */
  gatherMidpoint(shell: Shell): Freedom {
    const constraints = this.constraints;
    const creaseEnds = this.creaseEnds;
    constraints.length = 0;
    creaseEnds.length = 0;
    for (let at = 0; at < shell.constraints.length; at += 2) {
      const third = shell.ring.data[shell.constraints.data[at]];
      constraints.push3(shell.a, third, shell.constraints.data[at + 1]);
      constraints.push3(third, shell.b, shell.constraints.data[at + 1]);
    }
    if (constraints.length === 0) return Freedom.Space;
    if (shell.patch !== Constraint.None) return Freedom.Surface;
    creaseEnds.push2(shell.a, shell.b);
    return Freedom.Line;
  }

  /** Fills `constraints` from `star`. False if the star has a frozen face. */
  listConstraints(): bool {
    const star = this.star;
    const constraints = this.constraints;
    constraints.length = 0;
    const corners = this.mesh.corners;
    const neighbours = this.mesh.neighbours;
    const regions = this.mesh.regions;
    const tags = this.mesh.constraints;
    for (let i = 0; i < star.length; i++) {
      const corner = star.data[i];
      for (let k = 1; k < 4; k++) {
        const face = corner ^ k;
        if (tags[face] === Constraint.None) continue;
        if (tags[face] === Constraint.Frozen) return false;
        const behind = neighbours[face];
        // An interface is listed once, from its higher region.
        if (behind >= 0) {
          const rise = i32(regions[behind >> 2]) - i32(regions[face >> 2]);
          if (rise > 0 || (rise === 0 && behind > face)) continue;
        }
        const next = (k % 3) + 1;
        constraints.push3(corners[corner ^ next ^ k], corners[corner ^ next], tags[face]);
      }
    }
    return true;
  }

  private listCreaseEnds(): void {
    const constraints = this.constraints;
    const creaseEnds = this.creaseEnds;
    const data = constraints.data;
    const length = constraints.length;
    for (let at = 0; at < length; at++) {
      if (at % 3 === 2) continue;
      const neighbour = data[at];
      const patch = data[at - (at % 3) + 2];
      let count = 0;
      for (let other = 0; other < length; other += 3) {
        if (data[other] !== neighbour && data[other + 1] !== neighbour) continue;
        count += data[other + 2] === patch ? 1 : 3;
      }
      if (count !== 2 && creaseEnds.indexOf(neighbour) < 0) creaseEnds.push(neighbour);
    }
  }
}
