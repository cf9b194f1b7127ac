import type { Assembly, Draft } from '../../partition/assembly.js';
import type { Coordinator } from '../../partition/coordinator.js';
import { buildLeaves } from '../../partition/octree.js';
import { Refinement } from '../../partition/refinement.js';
import { SampleStore } from '../../partition/sample-store.js';
import { findFarPoints, type FarPoint } from '../../partition/witnessing.js';
import type { Creases } from '../domain/creases.js';
import { formatPoint, type Point } from '../geometry/box.js';
import type { TriangleSurface } from '../geometry/surface.js';
import { nextCorner } from '../geometry/topology.js';
import { distanceSquaredAt } from '../geometry/vectors.js';
import { Protector, type Protection } from '../refine/protector.js';
import { SampleList } from '../refine/sample-list.js';
import { patchesBetweenCreases } from '../refine/wall-patches.js';
import { Kind } from '../triangulation/vertex-kind.js';
import type { LoadedDomain } from './load.js';
import type { Plan } from './plan.js';

export interface Built {
  store: SampleStore;
  /** In their final order. Those without an audit are new or have changed. */
  pieces: Draft[];
  leaves: number;
  reprocessed: number;
  steinerPoints: number;
}

/** What sampling could not do, as the start of a sentence that ends in a place. */
export interface Defeat {
  reason: string;
  place: Point;
}

const MOST_ATTEMPTS = 3;
/** Smaller balls are worth another attempt only if no more places than this have failed. */
const FEW_DEFEATS = 12;
const MOST_WITNESS_ROUNDS = 8;
/** In tolerances: a witness nearer than this is not worth another round of jobs. */
const NEGLIGIBLE = 1.08;

/**
 * Samples the surface anew and fills the interior: the restricted Delaunay mesh. With `isValid`,
 * the result is held against the input surface, and a defeat is returned in place of a poor mesh.
 */
export async function remesh(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  creases: Creases,
  isValid: boolean,
): Promise<Built | Defeat> {
  const { size, settings } = plan.context;
  const protector = new Protector(creases, size, settings.tolerance);
  for (let attempt = 1; ; attempt++) {
    const protection = await coordinator.stage('protect', () =>
      protector.run(20_000 + plan.expectedSamples),
    );
    const crowded = protector.crowdedPlace && {
      reason: 'Sharp edges are too close to each other for the size',
      place: protector.crowdedPlace,
    };
    if (crowded && isValid) return crowded;

    const sampling = new Sampling(coordinator, input, plan, protection);
    await sampling.run();
    if (isValid) await sampling.followInput(protector);
    const defeats = sampling.judge(isValid);
    const isLocal = !crowded && defeats.length <= FEW_DEFEATS;
    const culprits = new Set(
      isLocal ? defeats.flatMap(({ place }) => protector.ballsNear(place, 2)) : [],
    );
    if (culprits.size > 0 && attempt < MOST_ATTEMPTS) {
      for (const ball of culprits) protector.shrink(ball, 0.5 * ball.radius);
      continue;
    }
    if (isValid && defeats.length > 0) return defeats[0];
    if (crowded)
      coordinator.warnings.push(`${describe(crowded)}, so all creases were rounded off.`);
    if (defeats.length > 0)
      coordinator.warnings.push(`${describe(defeats[0])}; a smaller size may resolve it.`);
    return sampling.finish();
  }
}

export function describe({ reason, place }: Defeat): string {
  return `${reason} near ${formatPoint(...place)}`;
}

/** One attempt, with one set of protecting balls. */
class Sampling {
  private readonly store: SampleStore;
  private readonly refinement: Refinement;
  private assembly!: Assembly;
  private patches!: Int32Array;
  private farPoints: FarPoint[] = [];

  constructor(
    private readonly coordinator: Coordinator,
    private readonly input: LoadedDomain,
    private readonly plan: Plan,
    private readonly protection: Protection | undefined,
  ) {
    const { context, extent, leafSize } = plan;
    context.settings.balls = protection?.samples.kinds.length ? protection.table : undefined;
    coordinator.renew();
    this.store = new SampleStore(extent, 2 * plan.expectedSamples);
    this.refinement = new Refinement(coordinator, context, this.store, extent, leafSize);
  }

  async run(): Promise<void> {
    const { coordinator, refinement, protection } = this;
    const { context, extent, leafSize } = this.plan;
    const leaves = await coordinator.stage('partition', () =>
      buildLeaves(context, extent, leafSize),
    );
    if (protection) refinement.add(protection.samples);
    await coordinator.stage('seed', () => refinement.seed(leaves));
    await coordinator.stage('refine', () => refinement.refine(leaves));
    this.assembly = await coordinator.stage('stitch', () => refinement.stitch());
  }

  /** Makes samples of the input's points that the boundary misses, until it misses none. */
  async followInput(protector: Protector): Promise<void> {
    const { coordinator, refinement } = this;
    const { data } = this.input;
    if (data.kind !== 'surface') return;
    const surface = { vertices: data.vertices, triangles: data.triangles };
    await coordinator.stage('stitch', async () => {
      for (let round = 0; refinement.singularPlaces.length <= FEW_DEFEATS; round++) {
        const found = await findFarPoints(
          coordinator,
          this.assembly,
          surface,
          data.patchOf,
          this.plan.context.size,
        );
        this.farPoints = found.filter(({ distance }) => distance > NEGLIGIBLE);
        const free = found.filter(({ point }) => protector.ballsNear(point, 1.05).length === 0);
        if (round === MOST_WITNESS_ROUNDS || !(free[0]?.distance > NEGLIGIBLE)) return;
        const samples = new SampleList();
        for (const { point, patch } of free) samples.add(...point, Kind.Surface, patch);
        this.assembly = await refinement.refineAround(samples.toArrays());
      }
    });
  }

  judge(isValid: boolean): Defeat[] {
    const { store, assembly, protection } = this;
    const { patches, lostBall } = patchesBetweenCreases(
      assembly.walls.triangles,
      store,
      this.plan.context.settings.balls,
    );
    this.patches = patches;
    const defeats: Defeat[] = [
      ...this.refinement.singularPlaces.map((place) => ({
        reason: 'The surface touches itself, or has a singular point,',
        place,
      })),
      ...this.farPoints.map(({ point }) => ({
        reason: 'A detail is too fine for the size',
        place: point,
      })),
    ];
    // The balls are the store's first samples.
    if (lostBall >= 0 && protection)
      defeats.push({ reason: 'A sharp edge is broken', place: store.pointOf(lostBall) });
    const { surface } = this.input;
    if (isValid && surface && defeats.length === 0) {
      const { shells, euler } = assembly.topology;
      if (shells !== surface.shellCount || euler !== eulerOf(surface)) {
        defeats.push({
          reason: 'A wall or a gap is too thin for the size',
          place: this.finestPlace(),
        });
      }
    }
    return defeats;
  }

  /** The shortest edge of the walls is where refinement gave up on the topology. */
  private finestPlace(): Point {
    const { triangles } = this.assembly.walls;
    let finest = 0;
    let least = Infinity;
    for (let side = 0; side < triangles.length; side++) {
      const length = distanceSquaredAt(
        this.store.points,
        4 * triangles[side],
        4 * triangles[nextCorner(side)],
      );
      if (length < least) [least, finest] = [length, triangles[side]];
    }
    return this.store.pointOf(finest);
  }

  finish(): Built {
    const { store, refinement } = this;
    const pieces = this.assembly.withPatches(this.patches);
    return {
      store,
      pieces,
      leaves: refinement.leaves,
      reprocessed: refinement.reprocessed,
      steinerPoints: 0,
    };
  }
}

function eulerOf({ vertices, triangles }: TriangleSurface): number {
  return vertices.length / 3 - triangles.length / 6;
}
