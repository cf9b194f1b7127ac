import { IntList } from '../base/arrays.js';
import { qualityOfAngle } from '../geometry/tet-quality.js';
import type { BlockMesh } from './block-mesh.js';
import { Remedies } from './remedies.js';
import type { ConstraintRules } from './constraint-rules.js';

const MAX_PASSES = 6;
/** Polishing stops once no more than this share of the tets is left for it. */
const POLISHED_SHARE = 0.02;
const MAX_ROUNDS = 10;
/** So few bad tets are worth all rounds, whether their number falls or not. */
const FEW = 20;
/** Where the input's needles put the target out of reach, these shares of its quality are tried. */
const LESSER_AIMS = [0.45, 0.28, 0.07, 0.005];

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

/** Below the first quality a tet gets every remedy; below the second, the cheap ones. */
export function qualityThresholds(minAngle: number): { target: number; polish: number } {
  return {
    target: qualityOfAngle(minAngle + 0.01),
    polish: qualityOfAngle(Math.min(1.5 * minAngle, Math.max(30, minAngle + 5)) + 0.01),
  };
}

/** The schedule. Every step raises the worst quality among the tets that it changes. */
export class Improver {
  private readonly remedies: Remedies;
  private readonly bad = new IntList(1024);

  constructor(
    private readonly mesh: BlockMesh,
    rules: ConstraintRules | undefined,
    addsNoPoints = false,
  ) {
    this.remedies = new Remedies(mesh, rules, addsNoPoints);
  }

  /** False if the target had to be given up. */
  run(minAngle: number, isThorough = false): boolean {
    const { target, polish } = qualityThresholds(minAngle);
    this.polish(polish);
    if (isThorough) this.mend(polish, 1.1 * polish, 0.9, THOROUGH_WORK);
    const isTractable = this.mend(target, polish, 0.8, MENDING_WORK);
    for (const share of LESSER_AIMS)
      this.mend(share * target, Math.min(1, 4 * share) * target, 1.2, LESSER_WORK);
    return isTractable;
  }

  private polish(threshold: number): void {
    const { mesh, bad, remedies } = this;
    remedies.smoother.threshold = threshold;
    const limit = mesh.ratings + POLISH_WORK * mesh.tetCount;
    let count = Infinity;
    for (let pass = 0, since = 0; pass < MAX_PASSES; pass++, since = mesh.time) {
      this.listBad(threshold, since);
      if (pass > 0 && bad.length < POLISHED_SHARE * mesh.tetCount) break;
      if (pass > 1 && mesh.ratings > limit && bad.length > PAYING_SHARE * count) break;
      count = bad.length;
      mesh.time++;
      const goal = pass === 0 ? 0 : 1.1 * threshold;
      this.forBadVertices(threshold, (vertex) => remedies.smoother.smooth(vertex, goal));
      this.listBad(threshold, since);
      for (let i = 0; i < bad.length; i++) {
        if (mesh.isBad(bad.data[i], threshold)) remedies.flip(bad.data[i]);
      }
      if (pass > 0)
        this.forBadVertices(threshold, (vertex) => remedies.suppressor.suppress(vertex, 1.01, 0));
    }
  }

  /** Returns false once the budget is spent, or a round leaves more than `share` of many bad tets. */
  private mend(threshold: number, goal: number, share: number, work: number): boolean {
    const { mesh, bad, remedies } = this;
    remedies.smoother.threshold = threshold;
    const limit = mesh.ratings + LEAST_WORK + work * mesh.tetCount;
    let count = Infinity;
    for (let round = 0, since = 0; round < MAX_ROUNDS && count > 0; round++, since = mesh.time) {
      this.listBad(threshold, since);
      if (mesh.ratings > limit || (bad.length > FEW && bad.length > share * count)) return false;
      count = bad.length;
      mesh.time++;
      bad.view().sort((a, b) => mesh.qualityOf(a) - mesh.qualityOf(b) || a - b);
      for (let i = 0; i < count && mesh.ratings <= limit; i++) {
        if (mesh.isBad(bad.data[i], threshold)) remedies.tryAll(bad.data[i], threshold, goal);
      }
    }
    return true;
  }

  /** The tets below the threshold with a vertex at which something has changed since that time. */
  private listBad(threshold: number, since: number): void {
    const { mesh, bad } = this;
    bad.length = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (mesh.isBad(tet, threshold) && mesh.hasChangedSince(tet, since)) bad.push(tet);
    }
  }

  /** Visits each vertex of the listed tets once, for as long as they stay bad. */
  private forBadVertices(threshold: number, visit: (vertex: number) => void): void {
    const { mesh, bad } = this;
    const isVisited = new Uint8Array(mesh.vertexCount);
    for (let i = 0; i < bad.length; i++) {
      const tet = bad.data[i];
      for (let corner = 4 * tet; corner < 4 * tet + 4 && mesh.isBad(tet, threshold); corner++) {
        const vertex = mesh.corners[corner];
        if (isVisited[vertex]) continue;
        isVisited[vertex] = 1;
        visit(vertex);
      }
    }
  }
}
