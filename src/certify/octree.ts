import { IntList } from '../base/arrays.js';
import {
  boxAround,
  centreOf,
  intersection,
  longestSide,
  octants,
  type Box,
  type Point,
} from '../geometry/box.js';
import { GRID_OFFSETS } from '../domain/sample-grid.js';
import { hasAscent } from './ascent.js';
import { DiscTest, type Disc } from './disc-test.js';
import { boxOfAll, clustersOf, type Obstacle } from './obstacles.js';
import type { BoundedSolid, CsgTree } from './solid.js';

/** In steps of the expression. */
const WORK_BUDGET = 4e8;
/** Bounds the memory, and soon ends a search that fails on a whole sheet. */
const MAX_WAITING = 300_000;
const WORK_PER_BOX = 60;
const WORK_PER_PAUSE = 2e6;
/** Where the budget ran out, this share more goes to the places with the fewest boxes left. */
const RESERVE = 0.1;
const FEW_BOXES = 20_000;
const MAX_CLUSTERS = 256;
const MAX_DEPTH = 44;
/** A box is not split below this share of its coordinates. */
const NARROWEST = 2 ** -MAX_DEPTH;
/** From this depth, a box whose centre is undefined is given up. */
const UNDEFINED_DEPTH = 7;
/** A place that uses up the budget though it is this small, in the root's sides, is singular. */
const POINTLIKE = 0.02;

/** A node is its first child's index, or one of these; below them come the discs. */
const enum Link {
  Empty = -1,
  Unresolved = -2,
  FirstDisc = -3,
}

export interface Leaf extends Disc {
  box: Box;
  depth: number;
}

/** A box that has failed the test, and waits to be split. */
interface Pending extends Obstacle {
  node: number;
  depth: number;
  csg: CsgTree;
}

/**
 * The octree of Plantinga and Vegter (2004): boxes are split until interval arithmetic shows that
 * each misses the surface, or holds one disc of it.
 */
export class IntervalOctree {
  readonly leaves: Leaf[] = [];
  /** The boxes on which nothing could be proven. */
  readonly obstacles: Obstacle[] = [];
  private readonly root: Box;
  private readonly links = new IntList();
  private readonly parents = new IntList();
  private readonly troubled = new Set<number>();
  private readonly discs: DiscTest;
  private nextPause = 0;

  /** `pause` is awaited now and then, and may throw to stop the work. */
  constructor(
    private readonly solid: BoundedSolid,
    private readonly pause: () => Promise<void>,
  ) {
    this.discs = new DiscTest(solid);
    // The test fails where a face of a box touches the surface, so no face is at a round number.
    const side = longestSide(solid.bounds);
    const low = GRID_OFFSETS.map((offset, axis) => solid.bounds[axis] - (offset * side) / 16);
    this.root = [...low, ...low.map((value) => value + (Math.PI / 2.9) * side)] as Box;
  }

  async build(budget = WORK_BUDGET): Promise<void> {
    const { meter, csg } = this.solid;
    const first: Pending[] = [];
    this.addNode(this.root, -1, 0, csg, first);
    const clusters = clustersOf(await this.deepen(first, budget), MAX_CLUSTERS);
    clusters.sort((a, b) => a.length - b.length);
    const end = meter.work + RESERVE * budget;
    for (const [i, cluster] of clusters.entries()) {
      const share = (end - meter.work) / (clusters.length - i);
      const left =
        cluster.length > FEW_BOXES ? cluster : await this.deepen(cluster, meter.work + share);
      const isPoint = longestSide(boxOfAll(left)) < POINTLIKE * longestSide(this.root);
      for (const pending of left) {
        if (pending.reason === 'singular' && !isPoint) pending.reason = 'budget';
        this.giveUp(pending);
      }
    }
  }

  /** Splits level by level until the meter reads `limit`. Returns the boxes that still wait. */
  private async deepen(level: Pending[], limit: number): Promise<Pending[]> {
    const { meter } = this.solid;
    while (level.length > 0) {
      const next: Pending[] = [];
      for (let i = 0; i < level.length; i++) {
        if (meter.work > limit || next.length > MAX_WAITING) return level.slice(i).concat(next);
        if (meter.work > this.nextPause) {
          this.nextPause = meter.work + WORK_PER_PAUSE;
          await this.pause();
        }
        const { node, box, depth, csg } = level[i];
        this.links.data[node] = this.links.length;
        for (const child of octants(box)) this.addNode(child, node, depth + 1, csg, next);
      }
      level = next;
    }
    return level;
  }

  private addNode(
    box: Box,
    parent: number,
    depth: number,
    outer: CsgTree,
    failed: Pending[],
  ): void {
    const { solid, links } = this;
    const node = links.length;
    links.push(Link.Empty);
    this.parents.push(parent);
    solid.meter.work += WORK_PER_BOX;
    const view = solid.view(outer, box);
    if (typeof view === 'number') return;
    const ascends = hasAscent(view.gradients, box);
    const disc = ascends ? this.discs.run(box, view) : undefined;
    if (disc === 'empty') return;
    if (disc) {
      links.data[node] = Link.FirstDisc - this.leaves.length;
      const { faces, euler, crossing } = disc;
      this.leaves.push({ box, depth, faces, euler, crossing });
      return;
    }
    const isKinked = !ascends && view.gradients.length !== 6;
    const reason = view.maybeUndefined ? 'undefined' : isKinked ? 'kink' : 'singular';
    const pending: Pending = { box, reason, node, depth, csg: view.csg };
    if (this.isHopeless(pending)) this.giveUp(pending);
    else failed.push(pending);
  }

  private isHopeless({ box, depth, reason }: Pending): boolean {
    const farthest = Math.max(-box[0], -box[1], -box[2], box[3], box[4], box[5]);
    if (depth === MAX_DEPTH || longestSide(box) < NARROWEST * farthest) return true;
    if (reason !== 'undefined' || depth < UNDEFINED_DEPTH) return false;
    return this.solid.isUndefinedAt(boxAround(...centreOf(box), 0));
  }

  private giveUp({ node, box, reason }: Pending): void {
    this.links.data[node] = Link.Unresolved;
    this.obstacles.push({ box: intersection(box, this.solid.bounds), reason });
    for (; node >= 0 && !this.troubled.has(node); node = this.parents.data[node]) {
      this.troubled.add(node);
    }
  }

  /** The leaf whose box holds the point, or -1 if that box has no disc. */
  leafAt(point: Point): number {
    return this.leafOf(this.descend(point, -1, MAX_DEPTH));
  }

  /** The leaf beyond a face; -1 if there are smaller ones, which in turn find this one. */
  beyond({ box, depth }: Leaf, face: number): { leaf: number; isTroubled: boolean } {
    const point = centreOf(box);
    point[face % 3] = box[face];
    const node = this.descend(point, face, depth);
    return { leaf: this.leafOf(node), isTroubled: this.troubled.has(node) };
  }

  private leafOf(node: number): number {
    return Math.max(-1, Link.FirstDisc - this.links.data[node]);
  }

  /** A point between two nodes goes to the upper one, except along the axis `lowAxis`. */
  private descend(point: Point, lowAxis: number, depth: number): number {
    const links = this.links.data;
    const box = this.root.slice();
    let node = 0;
    for (; depth > 0 && links[node] >= 0; depth--) {
      node = links[node];
      for (let axis = 0; axis < 3; axis++) {
        const middle = (box[axis] + box[axis + 3]) / 2;
        const isUpper = axis === lowAxis ? point[axis] > middle : point[axis] >= middle;
        box[isUpper ? axis : axis + 3] = middle;
        if (isUpper) node += 1 << axis;
      }
    }
    return node;
  }
}
