import type { Box } from '../geometry/box.js';
import { depthIn } from '../geometry/periodic-cell.js';
import type { PointSet } from '../geometry/point-set.js';
import { toleranceAt, type RefineContext } from '../refine/settings.js';

/** Answers what the kernel's `CurvedConstraints` ask about a remeshed boundary. */
export class TrueSurface {
  private readonly hit = new Float64Array(4);

  constructor(
    private readonly mesh: PointSet,
    private readonly context: RefineContext,
    private readonly cellBox?: Box,
  ) {}

  /** Moves the vertex onto the surface, if that is within reach. */
  project(vertex: number, reach: number): boolean {
    const { hit } = this;
    const { points } = this.mesh;
    const at = 4 * vertex;
    if (!this.context.domain.project(points[at], points[at + 1], points[at + 2], reach, hit))
      return false;
    if (this.cellBox && depthIn(this.cellBox, [hit[0], hit[1], hit[2]]) <= 0) return false;
    for (let axis = 0; axis < 3; axis++) points[at + axis] = hit[axis];
    return true;
  }

  isClear(x: number, y: number, z: number, radius: number): boolean {
    return this.context.domain.isClear(x, y, z, radius);
  }

  toleranceAt(vertex: number): number {
    const p = this.mesh.points;
    return toleranceAt(this.context, p[4 * vertex], p[4 * vertex + 1], p[4 * vertex + 2]);
  }
}
