import type { Assembly } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { findFarPoints, type FarPoint } from '../../../partition/far-points.js';
import { buildLeaves } from '../../../partition/octree.js';
import { Refinement } from '../../../partition/refinement.js';
import { SampleStore } from '../../../partition/sample-store.js';
import type { Point } from '../../geometry/box.js';
import { patchesBetweenCreases, unprotectedBend } from '../../refine/boundary-patches.js';
import type { Protection, Protector } from '../../refine/protector.js';
import { SampleList } from '../../refine/sample-list.js';
import { edgeRingsOf, eulerOf } from '../../surface/edge-rings.js';
import { endOfShortestEdge } from '../../surface/mesh-faces.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import { topologyOf, type Topology } from '../../surface/topology.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { Built } from './built.js';

/** What sampling could not do, as the start of a sentence that ends in a place. */
export interface Setback {
  reason: string;
  place: Point;
}

/** Smaller balls are worth another attempt only if no more places than this have failed. */
export const FEW_SETBACKS = 12;
const MAX_FAR_POINT_ROUNDS = 8;
/** In tolerances: a far point nearer than this is not worth another round of jobs. */
const NEGLIGIBLE = 1.08;

/** One attempt, with one set of protecting balls. */
export class Sampling {
  /** Where a function has a crease or a tip that no ball protects. */
  roundedPlace: Point | undefined;
  private readonly store: SampleStore;
  private readonly refinement: Refinement;
  private assembly!: Assembly;
  private patches!: Int32Array;
  /** The samples that were made of far points. */
  private readonly adopted: number[] = [];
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

  async run(mayGiveUp: boolean): Promise<void> {
    const { coordinator, refinement, protection } = this;
    const { context, extent, leafSize } = this.plan;
    const leaves = await coordinator.stage('partition', () =>
      buildLeaves(context, extent, leafSize),
    );
    if (protection) refinement.add(protection.samples);
    await coordinator.stage('seed', () => refinement.seed(leaves));
    await coordinator.stage('refine', () => refinement.refine(leaves));
    this.assembly = await coordinator.stage('stitch', () => refinement.stitch(mayGiveUp));
  }

  /** Makes samples of the input's points that the boundary misses, until it misses none. */
  async followInput(protector: Protector): Promise<void> {
    const { coordinator, refinement } = this;
    const { data } = this.input;
    if (data.kind !== 'surface') return;
    const surface = { vertices: data.vertices, triangles: data.triangles };
    await coordinator.stage('stitch', async () => {
      for (let round = 0; refinement.singularPlaces.length <= FEW_SETBACKS; round++) {
        const found = await findFarPoints(
          coordinator,
          this.assembly,
          surface,
          data.patchOf,
          this.plan.context.size,
        );
        this.farPoints = found.filter(({ distance }) => distance > NEGLIGIBLE);
        const free = found.filter(({ point }) => protector.ballsNear(point, 1.05).length === 0);
        if (round === MAX_FAR_POINT_ROUNDS || !(free[0]?.distance > NEGLIGIBLE)) return;
        const samples = new SampleList();
        for (const { point, patch } of free) samples.add(...point, Kind.Surface, patch);
        free.forEach((_, i) => this.adopted.push(this.store.count + i));
        this.assembly = await refinement.refineAround(samples.toArrays());
      }
    });
  }

  judge(isValid: boolean): Setback[] {
    const { store, assembly, protection } = this;
    const { patches, lostBall } = patchesBetweenCreases(
      assembly.constraints.triangles,
      store,
      this.plan.context.settings.balls,
    );
    this.patches = patches;
    const setbacks: Setback[] = [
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
      setbacks.push({ reason: 'A sharp edge is broken', place: store.pointOf(lostBall) });
    const { surface } = this.input;
    const bend =
      surface || setbacks.length > 0 ? -1 : unprotectedBend(assembly.outerBoundary(), store);
    if (bend >= 0) this.roundedPlace = store.pointOf(bend);
    if (isValid && surface && setbacks.length === 0 && !hasTopologyOf(surface, assembly)) {
      // The shortest edge is where refinement gave up on the topology.
      const place = store.pointOf(endOfShortestEdge(store.points, assembly.constraints.triangles));
      setbacks.push({ reason: 'A wall or a gap is too thin for the size', place });
    }
    return setbacks;
  }

  finish(): Pick<Built, 'store' | 'entries' | 'counts'> {
    const { store, refinement } = this;
    // They are the tips of details, which improvement would otherwise wear down again.
    for (const id of this.adopted) store.kinds[id] = Kind.Corner;
    const { leaves, reprocessed } = refinement;
    const entries = this.assembly.withPatches(this.patches);
    return { store, entries, counts: { leaves, reprocessed, steinerPoints: 0 } };
  }
}

function hasTopologyOf(surface: PreparedSurface, assembly: Assembly): boolean {
  const { triangles } = surface;
  const vertexCount = surface.vertices.length / 3;
  if (!surface.regionMasks) {
    const { shells, euler } = assembly.topology;
    return shells === surface.shellCount && euler === vertexCount - triangles.length / 6;
  }
  const wanted = complexTopologyOf(triangles, vertexCount);
  const found = complexTopologyOf(assembly.constraints.triangles, assembly.store.count);
  return found.shells === wanted.shells && found.euler === wanted.euler;
}

/** Any number of triangles may meet at an edge. */
function complexTopologyOf(triangles: Int32Array, vertexCount: number): Omit<Topology, 'pinched'> {
  const euler = eulerOf(triangles, edgeRingsOf(triangles, vertexCount));
  return { shells: topologyOf(triangles, vertexCount).shells, euler };
}
