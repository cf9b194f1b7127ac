import { setImmediate } from 'node:timers/promises';
import type { Coordinator } from '../../partition/coordinator.js';
import { InputError, LimitError, UsageError } from '../base/errors.js';
import { GaveUp } from '../base/gave-up.js';
import { compareShells, type Mismatch } from '../certify/comparison.js';
import { componentsOfLeaves, type Component } from '../certify/components.js';
import { mergeObstacles, type Obstacle } from '../certify/obstacles.js';
import { IntervalOctree, type Leaf } from '../certify/octree.js';
import { MAX_REQUESTS, SizeRequests } from '../certify/size-requests.js';
import { BoundedSolid } from '../certify/solid.js';
import { compileExpression } from '../domain/function/expression/compile.js';
import type { FunctionDomainData } from '../domain/open-domain.js';
import { anyHolds, centreOf, formatPoint, grown, type Point } from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { collectVertices, type MeshSource } from '../triangulation/mesh-source.js';
import type { Outcome } from './finish/result.js';
import type { DomainInput, ImplicitInput } from './input/load.js';
import type { LoadedDomain } from './input/loaded.js';
import { planRun, type Plan, type PlanSettings } from './plan/plan.js';
import type { Run } from './routes/built.js';
import { hasGivenUp, isGeometric, type Way } from './routes/way.js';

const MAX_MESHES = 5;
/** The budget of refinement: the cells of all the size fields together, each good for a few tets. */
const MAX_SIZE_CELLS = 200_000;
const MAX_LEVELS = 8;
/** In sizes: near its floor, the refiner leaves holes in a wall, and new ones in each mesh. */
const UNRELIABLE_WIDTH = 0.1;
/** Where the topology is unknown, only what is plainly missing is refined. */
const PLAINLY_MISSING = { strictness: 0.25, thinnest: 0, finest: 1 / 4 };
const NO_BOUNDARY = { vertices: new Float64Array(), triangles: new Int32Array() };

const CAUSES: Record<Obstacle['reason'], string> = {
  singular: 'the surface is singular, or nearly so,',
  kink: 'the surface touches itself, or the expression has a jump or a kink that cannot be passed,',
  undefined: 'the expression may be undefined',
  budget: 'the surface is singular, or too intricate for the budget of the proof,',
  mesh: 'the mesh did not reach the proven topology within the budget of refinement',
};

export function refuseUncertifiable(given: DomainInput): void {
  const functions = [given].flat().flatMap((input) => (input as ImplicitInput)?.implicit);
  if (functions.some((f) => typeof f !== 'string')) {
    throw new UsageError(
      'Only an implicit expression can be certified, not a surface, an image or a JavaScript function; leave out "certify".',
    );
  }
  if (functions.length > 1) {
    throw new UsageError(
      'Several regions cannot be certified; certify each alone, or their union as min(f, g).',
    );
  }
}

/**
 * Proves the surface's topology. Each way then has `mesh` make a mesh, and gives up if that lacks
 * the topology and a finer size may mend it.
 */
export async function certifiedWays(
  run: Run,
  settings: PlanSettings,
  mesh: (run: Run) => Promise<Outcome>,
): Promise<Way<Outcome>[]> {
  const certifier = new Certifier(run.coordinator, run.input, settings, run.plan);
  await run.coordinator.stage('certify', () => certifier.prove());
  return Array.from({ length: MAX_MESHES }, (_, i) => ({
    name: `compare mesh ${i + 1} with the proof`,
    follows: hasGivenUp,
    attempt: () => certifier.attempt(mesh, i + 1),
  }));
}

interface Attempt {
  outcome: Outcome;
  warnings: string[];
  mismatch: Mismatch;
}

class Certifier {
  private readonly octree: IntervalOctree;
  private readonly requests: SizeRequests;
  private ofLeaves: Component[] = [];
  private components: Component[] = [];
  private obstacles: Obstacle[] = [];
  private sizeCells = 0;
  private latest: Attempt | undefined;
  private failure: unknown;

  constructor(
    private readonly coordinator: Coordinator,
    private readonly input: LoadedDomain,
    private readonly settings: PlanSettings,
    private plan: Plan,
  ) {
    const { expression, bounds } = input.data as FunctionDomainData;
    this.requests = new SizeRequests(plan.context.domain, compileExpression(expression));
    this.octree = new IntervalOctree(new BoundedSolid(expression, bounds), async () => {
      await setImmediate();
      coordinator.throwIfAborted();
    });
  }

  async prove(): Promise<void> {
    await this.octree.build();
    this.obstacles = mergeObstacles(this.octree.obstacles);
    this.ofLeaves = componentsOfLeaves(this.octree);
    this.components = [...new Set(this.ofLeaves)];
    for (const component of this.components) {
      if (component.isProven) this.requests.addIfSmall(component, this.plan.context.size);
    }
    if (this.requests.count > 0) await this.replan();
  }

  async attempt(mesh: (run: Run) => Promise<Outcome>, round: number): Promise<Outcome> {
    const { coordinator, input, plan } = this;
    const earlier = coordinator.warnings.length;
    const outcome = await mesh({ coordinator, input, plan }).catch((error: unknown) => {
      // A solid that is too thin for the size may give no mesh at all, until it is refined.
      if (!(error instanceof InputError || isGeometric(error))) throw error;
      this.failure = error;
    });
    const warnings = coordinator.warnings.splice(earlier);
    const isRefined = await coordinator.stage('certify', () => {
      const boundary = outcome ? boundaryOf(outcome.result) : NO_BOUNDARY;
      const mismatch = compareShells(boundary, this.components, (at) => this.componentAt(at));
      if (outcome) this.latest = { outcome, warnings, mismatch };
      return round < MAX_MESHES && this.refineFor(mismatch, boundary, round);
    });
    if (isRefined)
      throw new GaveUp('The mesh misses some of the surface, so the size is lowered there');
    if (this.latest) return this.conclude(this.latest);
    if (isGeometric(this.failure) || this.components.length === 0) throw this.failure;
    const place = formatPoint(...centreOf(this.octree.leaves[0].crossing));
    throw new LimitError(
      `The solid near ${place} is too thin to mesh within the budget of "certify"; choose a smaller size.`,
    );
  }

  private componentAt(point: Point): Component | undefined {
    return this.ofLeaves[this.octree.leafAt(point)];
  }

  /** False if nothing is left to mend, or no budget to do it with. */
  private async refineFor(
    { components }: Mismatch,
    boundary: TriangleSurface,
    round: number,
  ): Promise<boolean> {
    const { requests } = this;
    const { size } = this.plan.context;
    const before = requests.count;
    const leaves = components.flatMap((component) => component.leaves);
    for (let level = round - 1; leaves.length > 0 && level < MAX_LEVELS; level++) {
      requests.addWhereMissed(leaves, boundary, size, {
        strictness: 2 * 2 ** level,
        thinnest: Math.min(1, UNRELIABLE_WIDTH * 2 ** level),
        finest: round === 1 ? 1 / 8 : 1 / 4,
      });
      if (requests.count > before) break;
    }
    if (round === 1 && this.obstacles.length > 0) {
      requests.addWhereMissed(this.unprovenLeaves(), boundary, size, PLAINLY_MISSING);
    }
    return requests.count > before && this.replan();
  }

  /** Not those within a size of an obstacle, where widths fall to zero. */
  private unprovenLeaves(): Leaf[] {
    const { size } = this.plan.context;
    const zones = this.obstacles.map(({ box }) => grown(box, size.at(...centreOf(box))));
    return this.octree.leaves.filter(({ crossing }, i) => {
      return !this.ofLeaves[i].isProven && !anyHolds(zones, ...centreOf(crossing));
    });
  }

  private async replan(): Promise<boolean> {
    const { coordinator, input, settings, requests } = this;
    if (requests.count > MAX_REQUESTS) return false;
    let plan: Plan;
    try {
      plan = await planRun(input, this.plan.context.domain, settings, requests.toSources());
    } catch (error) {
      if (error instanceof LimitError) return false;
      throw error;
    }
    this.sizeCells += plan.sizeData.trees!.at(-1)!.corners.length / 8;
    if (this.sizeCells > MAX_SIZE_CELLS) return false;
    this.plan = plan;
    coordinator.data = {
      ...coordinator.data,
      size: plan.sizeData,
      settings: plan.context.settings,
    };
    coordinator.renew();
    return true;
  }

  private conclude({ outcome, warnings, mismatch }: Attempt): Outcome {
    const { obstacles } = this;
    // Beside an obstacle, a shell may well lie on a part of the surface that has no leaves.
    const strays = obstacles.length > 0 ? [] : mismatch.strays;
    const missed = [...mismatch.components.map((it) => this.requests.extentOf(it)), ...strays];
    const uncertified = [
      ...obstacles,
      ...mergeObstacles(missed.map((box) => ({ box, reason: 'mesh' }))),
    ];
    this.coordinator.warnings.push(...warnings);
    const certified = uncertified.length === 0;
    if (!certified) this.coordinator.warnings.push(warningOf(uncertified));
    const genera = this.components.map(({ euler }) => 1 - euler / 2).sort((a, b) => b - a);
    const verdict = certified ? { certified, genera } : { certified, uncertified };
    return { result: outcome.result, figures: { ...outcome.figures, ...verdict } };
  }
}

function boundaryOf(result: MeshSource): TriangleSurface {
  const { triangles, order } = result;
  const corners = order === 2 ? triangles.filter((_, i) => i % 6 < 3) : triangles;
  return { vertices: collectVertices(result), triangles: corners };
}

function warningOf([{ box, reason }, ...others]: Obstacle[]): string {
  const [x0, y0, z0, x1, y1, z1] = box;
  const [from, to] = [formatPoint(x0, y0, z0), formatPoint(x1, y1, z1)];
  const place = from === to ? `at ${from}` : `in the box from ${from} to ${to}`;
  const more = others.length > 0 ? ` The report names ${others.length} more.` : '';
  return `The topology is not certified: ${CAUSES[reason]} ${place}.${more}`;
}
