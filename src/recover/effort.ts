import { LONG_TEST_WORK } from '../geometry/point-set.js';
import { Exhausted, failureAt } from './failure.js';
import type { ImplicitMesh } from './implicit-mesh.js';

/** In visits to a tet: the usual budget has so many, and so many more for each vertex of the gap. */
const BASE_WORK = 1e8;
const WORK_PER_VERTEX = 10_000;
/** What a test on implicit points costs, and what a rating does. */
const IMPLICIT_TEST_WORK = 400;
const RATING_WORK = 2;
/** What a new tet costs, with the searches for the edges that it may have taken away. */
export const NEW_TET_WORK = 20;

/** The budget of one attempt at recovery. Work is counted, never timed, so every run ends alike. */
export class Effort {
  private left: number;

  constructor(
    private readonly mesh: ImplicitMesh,
    budgets: number,
  ) {
    this.left = budgets * (BASE_WORK + WORK_PER_VERTEX * mesh.vertexCount) + this.countedByMesh();
  }

  /** Adds work that the mesh does not count itself, and fails at the vertex if that is too much. */
  spend(work: number, vertex: number): void {
    this.left -= work;
    if (this.countedByMesh() <= this.left) return;
    const problem = 'it takes too much work there, as where two parts all but touch';
    throw failureAt(this.mesh, vertex, problem, Exhausted);
  }

  private countedByMesh(): number {
    const { visits, longTests, implicitTests, ratings } = this.mesh;
    const tests = LONG_TEST_WORK * longTests + IMPLICIT_TEST_WORK * implicitTests;
    return visits + tests + RATING_WORK * ratings;
  }
}
