import { MeshingError } from '../src/base/errors.js';
import { formatPoint, grown, octants, type Box, type Point } from '../src/geometry/box.js';
import { isOnSurface, Kind } from '../src/triangulation/vertex-kind.js';
import { hasPlainLattice, RADIUS_PER_SIZE, type RefineContext } from '../src/refine/settings.js';
import type { SampleArrays } from '../src/refine/samples.js';
import { allowanceOf } from '../src/refine/shape-bound.js';
import { tetsToUnpinch } from '../src/refine/unpinch.js';
import { zonesAround } from '../src/refine/zones.js';
import type { Assembly } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import { canSplit, leavesAround, type Leaf } from './octree.js';
import type { SampleStore } from './sample-store.js';
import { independentTurns, planRound, runRound } from './schedule.js';
import { Stitcher } from './stitcher.js';

interface Task extends Leaf {
  /** Whether the leaf takes over from one that overflowed. */
  suspect?: boolean;
}

/** Work that jobs pass on dies out quickly; the limits only guarantee an end. */
const MAX_ROUNDS = 64;
const MAX_MENDINGS = 8;
const HOPELESS_PINCHES = 300;

/** Localized Delaunay refinement (Dey and Slatton, 2011), in rounds of leaves. */
export class Refinement {
  leaves = 0;
  reprocessed = 0;
  /** Where the last stitching had to drop tets to make the boundary a manifold. */
  singularPlaces: Point[] = [];
  private readonly stitcher: Stitcher;
  private jobsPlanned = 0;
  /** The points added for the radius-edge bound. */
  private spent = 0;

  constructor(
    private readonly coordinator: Coordinator,
    private readonly context: RefineContext,
    private readonly store: SampleStore,
    private readonly extent: Box,
    private readonly capacity: number,
    private readonly coreOnly = false,
  ) {
    this.stitcher = new Stitcher(coordinator, store, extent);
  }

  /** Commits samples that no job has made. */
  add(samples: SampleArrays): void {
    this.store.addRun(samples, grown(this.extent, this.context.size.largest), this.jobsPlanned++);
  }

  /** Adds samples to a stitched mesh, and stitches it again. */
  async refineAround(samples: SampleArrays): Promise<Assembly> {
    this.add(samples);
    const places = samples.points.filter((_, i) => i % 4 < 3);
    const leaves = leavesAround(this.context, places).map((leaf) => ({ ...leaf, suspect: true }));
    this.reprocessed += leaves.length;
    await this.refineUntilQuiet(leaves);
    return this.stitch();
  }

  async seed(leaves: Leaf[]): Promise<void> {
    const { coordinator, store } = this;
    const { pins } = this.context.settings;
    if (pins) this.add(pins);
    const reachOf = ({ box, radius }: Leaf): Box => grown(box, radius / RADIUS_PER_SIZE);
    // Only seeds on the surface have to keep their distance from a neighbour's.
    const turns = this.coreOnly
      ? independentTurns(leaves)
      : planRound(leaves, (leaf) => ({ read: reachOf(leaf), write: leaf.box }));
    const first = this.takeOrders(turns.length);
    await runRound(turns, coordinator, async ({ item: leaf, rank }) => {
      const { box, radius } = leaf;
      const job = {
        samples: store.view(reachOf(leaf)),
        box,
        largestSize: radius / RADIUS_PER_SIZE,
        coreOnly: this.coreOnly,
      };
      store.addRun(await coordinator.run('seed', job), box, first + rank);
    });
  }

  async refine(leaves: Leaf[]): Promise<void> {
    this.leaves += leaves.length;
    await this.refineUntilQuiet(leaves);
  }

  /** The leaves' tets as they are. */
  gather(): Promise<Assembly> {
    return this.stitcher.stitch();
  }

  /**
   * Joins the leaves' tets, and reprocesses the places where they do not form a manifold. With
   * `mayGiveUp`, a great many such places are just listed as singular, and the result is invalid.
   */
  async stitch(mayGiveUp = false): Promise<Assembly> {
    const { store, context } = this;
    const tried = new Set<number>();
    for (let mending = 0; ; mending++) {
      const assembly = await this.stitcher.stitch();
      const unmatched = assembly.unmatchedVertices();
      const faults = [...unmatched, ...assembly.constraints.clashes, ...assembly.topology.pinched];
      if (mayGiveUp && assembly.topology.pinched.length > HOPELESS_PINCHES) {
        this.singularPlaces = Array.from(assembly.topology.pinched, (id) => store.pointOf(id));
        return assembly;
      }
      const untried = faults.filter((id) => !tried.has(id));
      if (untried.length === 0 || mending === MAX_MENDINGS) {
        return this.unpinch(
          unmatched.length === 0 ? assembly : await this.acceptOnSurface(unmatched),
        );
      }
      for (const id of untried) tried.add(id);
      const places = untried.flatMap((id) => store.pointOf(id));
      const leaves = leavesAround(context, places);
      this.reprocessed += leaves.length;
      await this.refineUntilQuiet(leaves);
    }
  }

  private async unpinch(assembly: Assembly): Promise<Assembly> {
    for (let pass = 0; pass < MAX_ROUNDS && assembly.topology.pinched.length > 0; pass++) {
      const { pinched } = assembly.topology;
      if (pass === 0) this.singularPlaces = Array.from(pinched, (id) => this.store.pointOf(id));
      const blocks = assembly.entries.map(({ block }) => block).filter((block) => !block.stamped);
      this.stitcher.drop(tetsToUnpinch(this.store.points, blocks, pinched));
      assembly = await this.stitcher.stitch();
    }
    return assembly;
  }

  /** Where refinement stopped at its floor, the boundary may pass through an interior sample. */
  private acceptOnSurface(unmatched: Int32Array): Promise<Assembly> {
    const { store, context } = this;
    for (const id of unmatched) {
      if (isOnSurface(store.kinds[id])) continue;
      const point = store.pointOf(id);
      if (context.domain.isClear(...point, 0.5 * context.size.at(...point))) {
        throw new MeshingError(
          `The leaves do not fit together near ${formatPoint(...point)}; try another size.`,
        );
      }
    }
    this.stitcher.putOnSurface(unmatched);
    return this.stitcher.stitch();
  }

  private async refineUntilQuiet(tasks: Task[]): Promise<void> {
    for (let round = 0; tasks.length > 0; round++) {
      const { overflowed, deferred } = await this.refineRound(tasks);
      const children = overflowed.flatMap(({ box, radius }) =>
        octants(box).map((child) => ({ box: child, radius, suspect: true })),
      );
      const followUps = round < MAX_ROUNDS ? leavesAround(this.context, deferred) : [];
      this.leaves += children.length - overflowed.length;
      this.reprocessed += followUps.length;
      tasks = [...children, ...followUps];
    }
  }

  private async refineRound(tasks: Task[]): Promise<{ overflowed: Task[]; deferred: number[] }> {
    const { coordinator, store, stitcher } = this;
    const zoned = tasks.map((task) => ({
      task,
      zones: zonesAround(task.box, task.radius, this.context.settings),
    }));
    const turns = planRound(zoned, ({ zones }) => zones);
    const first = this.takeOrders(turns.length);
    for (const { item } of turns) stitcher.release(item.zones.emit);
    const overflowed = new Set<Task>();
    const deferred: number[][] = turns.map(() => []);
    const { pointBudget = 0 } = this.context.settings;
    // Shared out ahead, so that no job's share depends on which others have finished.
    const allowance = allowanceOf(pointBudget - this.spent, turns.length);

    // Leaves that only stamp still share their seams out by colour, but need not wait for each other.
    const isFree = this.coreOnly && hasPlainLattice(this.context);
    const scheduled = isFree ? independentTurns(turns.map(({ item }) => item)) : turns;

    await runRound(scheduled, coordinator, async ({ rank }) => {
      const { item, later } = turns[rank];
      const { task, zones } = item;
      const result = await coordinator.run('refine', {
        samples: store.view(zones.read),
        box: task.box,
        zones,
        later: later.map((turn) => turn.item.zones),
        capacity: canSplit(task) ? this.capacity : Infinity,
        allowance,
        suspect: task.suspect ?? false,
        coreOnly: this.coreOnly,
      });
      const firstAdded = store.addRun(result.added, zones.write, first + rank);
      for (const id of result.deleted) store.kinds[id] = Kind.Deleted;
      this.spent += result.spent ?? 0;
      deferred[rank] = [...result.deferred];
      if (!result.blocks) overflowed.add(task);
      result.blocks?.forEach((block, i) =>
        stitcher.add({ block, audit: result.audits?.[i] }, zones.emit, first + rank, firstAdded),
      );
    });
    return { overflowed: tasks.filter((task) => overflowed.has(task)), deferred: deferred.flat() };
  }

  private takeOrders(count: number): number {
    this.coordinator.expect(count);
    this.jobsPlanned += count;
    return this.jobsPlanned - count;
  }
}
