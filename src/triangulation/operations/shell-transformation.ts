import { IntList } from '../../base/arrays.js';
import type { EdgeRemoval } from './edge-removal.js';
import { Index } from '../tet-mesh.js';
import type { ConstrainedMesh } from '../constrained-mesh.js';

const MAX_RESTARTS = 8;
/** Where one face is to go, only the links this near it in the ring are attacked. */
const NEAR_GOAL = 2;

/**
 * The recursive shell transformation of Chen and others (2017): an edge that cannot be removed has
 * its shell made smaller, by removing the reflex edges that join its ends to its ring.
 */
export class ShellTransformation {
  /** The ends of the edges under attack, outermost first. */
  private readonly ancestors = new IntList();
  /** For each of them, the link edges left to try. */
  private readonly links = new IntList();
  /** The quality that new tets must exceed, if they need not be a gain. */
  private threshold: number | undefined = undefined;

  constructor(
    private readonly mesh: ConstrainedMesh,
    private readonly edges: EdgeRemoval,
  ) {}

  /** True if the edge is gone. Steps on the way are kept either way, as each is a gain. */
  remove(tet: number, a: number, b: number, depth: number, apex: number = Index.None): boolean {
    const { mesh, edges, ancestors, threshold } = this;
    ancestors.push2(a, b);
    if (threshold !== undefined) edges.spared.push2(a, b);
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
    if (threshold !== undefined) edges.spared.length -= 2;
    return tet === Index.None;
  }

  /**
   * The same for recovery: a step need not be a gain, but no shell under attack may grow. Given
   * `apex`, it is enough that the face from the edge to that vertex goes.
   */
  force(
    tet: number,
    a: number,
    b: number,
    depth: number,
    threshold: number,
    apex?: number,
  ): boolean {
    this.threshold = threshold;
    const isGone = this.remove(tet, a, b, depth, apex);
    this.threshold = undefined;
    return isGone;
  }

  private removeFace(tet: number, a: number, b: number, apex: number): boolean {
    const { edges, threshold } = this;
    return (
      threshold !== undefined && apex !== Index.None && edges.cutPocket(tet, a, b, threshold, apex)
    );
  }

  private shrink(tet: number, a: number, b: number, apex: number): boolean {
    const { edges, threshold } = this;
    if (threshold === undefined) return edges.shrink(tet, a, b);
    return apex === Index.None && edges.cutPocket(tet, a, b, threshold);
  }

  private removeLink(tet: number, a: number, b: number, depth: number, goal: number): boolean {
    const { mesh, links } = this;
    const { shell } = this.edges;
    if (!shell.gather(tet, a, b)) return false;
    const first = links.length;
    const ring = shell.ring.data;
    const count = shell.tets.length;
    const place = shell.ring.indexOf(goal);
    for (let i = shell.isClosed ? 0 : 1; i < count; i++) {
      const gap = Math.abs(i - place);
      if (place >= 0 && Math.min(gap, count - gap) > NEAR_GOAL) continue;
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
      const apex = this.threshold === undefined ? Index.None : a + b - end;
      isGone = holder === Index.None || this.remove(holder, end, other, depth - 1, apex);
    }
    links.length = first;
    return isGone;
  }

  private isAncestor(a: number, b: number): boolean {
    const { data, length } = this.ancestors;
    for (let at = 0; at < length; at++) {
      if (data[at] === a && data[at ^ 1] === b) return true;
    }
    return false;
  }
}
