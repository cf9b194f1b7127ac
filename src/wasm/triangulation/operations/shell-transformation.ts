import { Index, MUST_GAIN } from '../../../triangulation/codes';
import { IntList } from '../../base/int-list';
import { ConstrainedMesh } from '../constrained-mesh';
import { EdgeRemoval } from './edge-removal';

const MAX_RESTARTS = 8;
/** Where one face is to go, only the links this near it in the ring are attacked. */
const NEAR_GOAL = 2;

/**
 * The recursive shell transformation of Chen and others (2017): an edge that cannot be removed has
 * its shell made smaller, by removing the reflex edges that join its ends to its ring.
 */
export class ShellTransformation {
  /** The ends of the edges under attack, outermost first. */
  private readonly ancestors: IntList = new IntList();
  /** For each of them, the link edges left to try. */
  private readonly links: IntList = new IntList();
  /** The quality that new tets must exceed, if they need not be a gain. */
  private threshold: f64 = MUST_GAIN;

  constructor(
    private readonly mesh: ConstrainedMesh,
    private readonly edges: EdgeRemoval,
  ) {}

  /** True if the edge is gone. Steps on the way are kept either way, as each is a gain. */
  remove(tet: i32, a: i32, b: i32, depth: i32, apex: i32): bool {
    const mesh = this.mesh;
    const edges = this.edges;
    const ancestors = this.ancestors;
    const threshold = this.threshold;
    ancestors.push2(a, b);
    if (threshold !== MUST_GAIN) edges.spared.push2(a, b);
    for (let restart = 0; restart < MAX_RESTARTS && tet !== Index.None; restart++) {
      if (edges.remove(tet, a, b, threshold) || this.removeFace(tet, a, b, apex)) tet = Index.None;
      else if (
        this.shrink(tet, a, b, apex) ||
        (depth > 0 && this.removeLink(tet, a, b, depth, apex))
      )
        tet = mesh.findTet(a, b, apex === Index.None ? b : apex);
      else break;
    }
    ancestors.length -= 2;
    if (threshold !== MUST_GAIN) edges.spared.length -= 2;
    return tet === Index.None;
  }

  /**
   * The same for recovery: a step need not be a gain, but no shell under attack may grow. Given
   * `apex`, it is enough that the face from the edge to that vertex goes.
   */
  force(tet: i32, a: i32, b: i32, depth: i32, threshold: f64, apex: i32): bool {
    this.threshold = threshold;
    const isGone = this.remove(tet, a, b, depth, apex);
    this.threshold = MUST_GAIN;
    return isGone;
  }

  private removeFace(tet: i32, a: i32, b: i32, apex: i32): bool {
    const edges = this.edges;
    const threshold = this.threshold;
    return (
      threshold !== MUST_GAIN && apex !== Index.None && edges.cutPocket(tet, a, b, threshold, apex)
    );
  }

  private shrink(tet: i32, a: i32, b: i32, apex: i32): bool {
    const edges = this.edges;
    const threshold = this.threshold;
    if (threshold === MUST_GAIN) return edges.shrink(tet, a, b);
    return apex === Index.None && edges.cutPocket(tet, a, b, threshold, Index.None);
  }

  private removeLink(tet: i32, a: i32, b: i32, depth: i32, goal: i32): bool {
    const mesh = this.mesh;
    const links = this.links;
    const shell = this.edges.shell;
    if (!shell.gather(tet, a, b)) return false;
    const first = links.length;
    const ring = shell.ring.data;
    const count = shell.tets.length;
    const place = shell.ring.indexOf(goal);
    for (let i = shell.isClosed ? 0 : 1; i < count; i++) {
      const gap = abs(i - place);
      if (place >= 0 && min(gap, count - gap) > NEAR_GOAL) continue;
      const before = ring[(i + count - 1) % count];
      if (mesh.orient(a, before, ring[i], ring[i + 1]) <= 0) links.push2(a, ring[i]);
      else if (mesh.orient(b, before, ring[i + 1], ring[i]) <= 0) links.push2(b, ring[i]);
    }
    let isGone = false;
    for (let at = first; at < links.length && !isGone; at += 2) {
      const end = links.data[at];
      const other = links.data[at + 1];
      if (this.isAncestor(end, other)) continue;
      const holder = mesh.findTet(a, b, other);
      const apex = this.threshold === MUST_GAIN ? Index.None : a + b - end;
      isGone = holder === Index.None || this.remove(holder, end, other, depth - 1, apex);
    }
    links.length = first;
    return isGone;
  }

  private isAncestor(a: i32, b: i32): bool {
    const data = this.ancestors.data;
    const length = this.ancestors.length;
    for (let at = 0; at < length; at++) {
      if (data[at] === a && data[at ^ 1] === b) return true;
    }
    return false;
  }
}
