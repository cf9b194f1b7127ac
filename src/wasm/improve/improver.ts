import { Kind } from '../../triangulation/vertex-kind';
import { Ints, resized, zeros } from '../base/arrays';
import { IntList } from '../base/int-list';
import { BlockMesh } from './block-mesh';
import { ConstraintRules } from './constraint-rules';
import { Remedies } from './remedies';

const MAX_PASSES = 6;
/** Polishing stops once no more than this share of the tets is left for it. */
const POLISHED_SHARE = 0.02;
const MAX_ROUNDS = 10;
/** So few bad tets are worth all rounds, whether their number falls or not. */
const FEW = 20;
/** So few tets that stay bad get further rounds, with a budget in ratings of their own. */
const LAST_FEW = 40;
const LAST_ROUNDS = 4;
const LAST_WORK = 600_000;
/** In each of those rounds, the quality that counts as poor grows by this share. */
const AIM_GROWTH = 0.25;
/** Where the input's needles put the target out of reach, these shares of its quality are tried. */
const LESSER_AIMS: StaticArray<f64> = [0.45, 0.28, 0.07, 0.005];

/**
 * Budgets, in ratings of a tet for each tet of the block. A tidy block takes about ten to polish,
 * and under one to mend, so only work on tets that the boundary forces is ever cut short.
 */
const POLISH_WORK = 25;
const MENDING_WORK = 12;
/** The lesser aims are for the worst tets, which matter most. */
const LESSER_WORK = 25;
const THOROUGH_WORK = 100;
/** Any block may spend so many more on mending: enough for some hundred tets. */
const LEAST_WORK = 200_000;
/** Polishing may overrun its budget while each pass leaves less than this share of its tets. */
const PAYING_SHARE = 0.9;

const enum Visit {
  Centre,
  Raise,
  Suppress,
}

/** The schedule. Every step raises the worst quality among the tets that it changes. */
export class Improver {
  private readonly remedies: Remedies;
  private readonly bad: IntList = new IntList(1024);
  private readonly star: IntList = new IntList();
  /** Per vertex: the last of the `sweeps` that visited it. */
  private visits: Ints = zeros<i32>(0);
  private sweeps: i32 = 0;

  constructor(
    private readonly mesh: BlockMesh,
    rules: ConstraintRules | null,
    addsNoPoints: bool,
  ) {
    this.remedies = new Remedies(mesh, rules, addsNoPoints);
  }

  /**
   * Below the quality `target` a tet gets every remedy; below `polish`, the cheap ones. False if
   * the target had to be given up.
   */
  run(target: f64, polish: f64, isThorough: bool): bool {
    // A thorough run adds points, and those that it took away first would strand slivers at the boundary.
    this.polish(polish, !isThorough);
    if (isThorough) this.mend(polish, 1.1 * polish, 0.6, THOROUGH_WORK, false);
    const isTractable = this.mend(target, polish, 0.8, MENDING_WORK);
    for (let i = 0; i < LESSER_AIMS.length; i++) {
      const share = LESSER_AIMS[i];
      this.mend(share * target, Math.min(1, 4 * share) * target, 1.2, LESSER_WORK);
    }
    if (isTractable) this.persist(target, polish);
    return isTractable;
  }

  /**
   * The last few bad tets decide the least angle, and sit where no one step helps. Mending the poor
   * tets round them changes what there is to work with.
   */
  private persist(target: f64, polish: f64): void {
    const mesh = this.mesh;
    const bad = this.bad;
    const around = new IntList();
    const limit = mesh.ratings + LAST_WORK;
    for (let round = 0; round < LAST_ROUNDS && mesh.ratings < limit; round++) {
      this.listBad(target, 0);
      if (bad.length > LAST_FEW) return;
      this.sortWorstFirst();
      around.length = 0;
      for (let i = 0; i < bad.length; i++) this.listAround(bad.data[i], around);
      if (around.length === 0) return;
      const aim = polish * (1 + AIM_GROWTH * round);
      this.remedies.smoother.threshold = aim;
      for (let i = 0; i < around.length && mesh.ratings < limit; i++) {
        if (mesh.isBad(around.data[i], aim))
          this.remedies.mend(around.data[i], aim, 1.1 * aim, true);
      }
      this.mend(target, polish, 1.2, 0);
    }
  }

  /** Appends the tets that share a vertex with one, unless that waits for another block. */
  private listAround(tet: i32, around: IntList): void {
    const mesh = this.mesh;
    const star = this.star;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      if (mesh.isFrozen(mesh.corners[corner])) return;
    }
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      mesh.star(mesh.corners[corner], star);
      for (let i = 0; i < star.length; i++) around.push(star.data[i] >> 2);
    }
  }

  private polish(threshold: f64, maySuppress: bool): void {
    const mesh = this.mesh;
    const bad = this.bad;
    const remedies = this.remedies;
    remedies.smoother.threshold = threshold;
    const limit = mesh.ratings + POLISH_WORK * i64(mesh.tetCount);
    let count = i32.MAX_VALUE;
    for (let pass = 0, since = 0; pass < MAX_PASSES; pass++, since = mesh.time) {
      this.listBad(threshold, since);
      if (pass > 0 && f64(bad.length) < POLISHED_SHARE * mesh.tetCount) break;
      if (pass > 1 && mesh.ratings > limit && f64(bad.length) > PAYING_SHARE * count) break;
      count = bad.length;
      mesh.time++;
      this.visitBadVertices(threshold, pass === 0 ? Visit.Centre : Visit.Raise);
      this.listBad(threshold, since);
      for (let i = 0; i < bad.length; i++) {
        if (mesh.isBad(bad.data[i], threshold)) remedies.flip(bad.data[i]);
      }
      if (pass > 0 && maySuppress) this.visitBadVertices(threshold, Visit.Suppress);
    }
  }

  /** False once the budget is spent, or a round leaves more than `share` of many bad tets. */
  private mend(threshold: f64, goal: f64, share: f64, work: i32, triesAll: bool = true): bool {
    const mesh = this.mesh;
    const bad = this.bad;
    const remedies = this.remedies;
    remedies.smoother.threshold = threshold;
    const limit = mesh.ratings + LEAST_WORK + work * i64(mesh.tetCount);
    let count = i32.MAX_VALUE;
    for (let round = 0, since = 0; round < MAX_ROUNDS && count > 0; round++, since = mesh.time) {
      this.listBad(threshold, since);
      if (mesh.ratings > limit || (bad.length > FEW && f64(bad.length) > share * count))
        return false;
      count = bad.length;
      mesh.time++;
      this.sortWorstFirst();
      for (let i = 0; i < count && mesh.ratings <= limit; i++) {
        if (mesh.isBad(bad.data[i], threshold))
          remedies.mend(bad.data[i], threshold, goal, triesAll);
      }
    }
    return true;
  }

  /** The tets below the threshold with a vertex at which something has changed since that time. */
  private listBad(threshold: f64, since: i32): void {
    const mesh = this.mesh;
    const bad = this.bad;
    bad.length = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.isBad(tet, threshold) && mesh.hasChangedSince(tet, since)) bad.push(tet);
    }
  }

  /** Visits each vertex of the listed tets once, for as long as they stay bad. */
  private visitBadVertices(threshold: f64, visit: Visit): void {
    const mesh = this.mesh;
    const bad = this.bad;
    const remedies = this.remedies;
    if (this.visits.length < mesh.vertexCount)
      this.visits = resized<i32>(this.visits, mesh.vertexCapacity);
    const visits = this.visits;
    const sweep = ++this.sweeps;
    for (let i = 0; i < bad.length; i++) {
      const tet = bad.data[i];
      for (let corner = 4 * tet; corner < 4 * tet + 4 && mesh.isBad(tet, threshold); corner++) {
        const vertex = mesh.corners[corner];
        if (visits[vertex] === sweep) continue;
        visits[vertex] = sweep;
        if (visit === Visit.Suppress) remedies.suppressor.suppress(vertex, 1.01, 0);
        else remedies.smoother.smooth(vertex, visit === Visit.Raise ? 1.1 * threshold : 0);
      }
    }
  }

  /** By heapsort: the library's sort takes a comparison that cannot see the mesh. */
  private sortWorstFirst(): void {
    const data = this.bad.data;
    const length = this.bad.length;
    for (let root = (length >> 1) - 1; root >= 0; root--) this.sink(data[root], root, length);
    for (let end = length - 1; end > 0; end--) {
      const tet = data[end];
      data[end] = data[0];
      this.sink(tet, 0, end);
    }
  }

  private sink(tet: i32, root: i32, end: i32): void {
    const heap = this.bad.data;
    for (let child = 2 * root + 1; child < end; child = 2 * root + 1) {
      if (child + 1 < end && this.isWorse(heap[child], heap[child + 1])) child++;
      if (!this.isWorse(tet, heap[child])) break;
      heap[root] = heap[child];
      root = child;
    }
    heap[root] = tet;
  }

  private isWorse(tet: i32, other: i32): bool {
    const difference = this.mesh.qualityOf(tet) - this.mesh.qualityOf(other);
    return difference < 0 || (difference === 0 && tet < other);
  }
}

/** The vertices of the tets below `least` that other blocks kept a job from mending. */
export function listDeferred(mesh: BlockMesh, target: f64, least: f64): IntList {
  const corners = mesh.corners;
  const deferred = new IntList();
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isBad(tet, least)) continue;
    const missesTarget = mesh.qualityOf(tet) < target;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = corners[corner];
      if (!mesh.isFrozen(vertex)) continue;
      if (missesTarget)
        deferred.push4(vertex, corners[corner ^ 1], corners[corner ^ 2], corners[corner ^ 3]);
      // Stamped blocks are opened only for tets that miss the target.
      else if (i32(mesh.kinds[vertex]) < Kind.Lattice) deferred.push(vertex);
    }
  }
  return deferred;
}
