import { IntList } from '../base/arrays.js';
import type { Box } from '../geometry/box.js';
import { depthIn } from '../geometry/periodic-cell.js';
import { distanceBetween, pointAlong, pointOf } from '../geometry/points.js';
import { qualityOfAngle } from '../geometry/tet-quality.js';
import { toleranceAt, type RefineContext } from '../refine/settings.js';
import { Placer } from '../triangulation/operations/placer.js';
import { Trial } from '../triangulation/operations/trial.js';
import { isOnSurface } from '../triangulation/vertex-kind.js';
import type { BlockMesh } from './block-mesh.js';

/** In degrees: only a tet below this is worth a vertex that is off its surface. */
const LEAST_ANGLE = 15;
const MAX_PASSES = 4;
/** In tolerances: the longest move at a time. */
const MAX_STEP = 0.5;

/**
 * The last resort in a periodic cell, whose fixed sides leave some tets no other remedy: their
 * vertices may leave the surfaces, within the tolerance.
 */
export class Nudger {
  private readonly placer: Placer;
  private readonly trial: Trial;
  private readonly star = new IntList();

  constructor(
    private readonly mesh: BlockMesh,
    private readonly context: RefineContext,
    private readonly cellBox: Box,
  ) {
    this.placer = new Placer(mesh);
    this.trial = new Trial(mesh);
  }

  run(minAngle: number): void {
    const { mesh } = this;
    const goal = qualityOfAngle(Math.min(minAngle, LEAST_ANGLE));
    for (let pass = 0, hasMoved = true; pass < MAX_PASSES && hasMoved; pass++) {
      hasMoved = false;
      for (let corner = 0; corner < 4 * mesh.tetCount; corner++) {
        if (mesh.isBad(corner >> 2, goal) && this.nudge(mesh.corners[corner], goal))
          hasMoved = true;
      }
    }
  }

  private nudge(vertex: number, goal: number): boolean {
    const { mesh, placer, trial, star, context } = this;
    if (mesh.isFrozen(vertex) || !isOnSurface(mesh.kinds[vertex])) return false;
    mesh.star(vertex, star);
    placer.setFaces(star);
    trial.beginMove(vertex);
    const from = pointOf(mesh.points, vertex, 4);
    const before = placer.worst(vertex, 0);
    placer.climb(vertex, before, goal);

    const wanted = pointOf(mesh.points, vertex, 4);
    const tolerance = toleranceAt(context, ...from);
    const share = Math.min(1, (MAX_STEP * tolerance) / distanceBetween(from, wanted));
    const to = pointAlong(from, wanted, share);
    mesh.points.set(to, 4 * vertex);
    const isBetter = placer.worst(vertex, before) > before;
    if (!isBetter || depthIn(this.cellBox, to) <= 0 || context.domain.isClear(...to, tolerance)) {
      trial.undo();
      return false;
    }
    mesh.noteMove(vertex);
    for (let i = 0; i < star.length; i++) mesh.unrate(star.data[i] >> 2);
    return true;
  }
}
