import { orthocentre, Sphere } from '../../geometry/centres.js';
import { Constraint, type ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import { Reconnector } from './reconnector.js';
import type { Mender } from './schedule.js';

/** A weight's radius stays below this share of the distance to any neighbour, so none is hidden. */
export const MAX_WEIGHT_RADIUS = 0.49;
const MAX_STEPS = 24;
/** How far past a threshold a weight is put, as a share of the largest. */
const MARGIN = 1e-3;

/** Sliver exudation (Cheng, Dey, Edelsbrunner, Facello and Teng, 2000). */
export class Exuder implements Mender {
  readonly patience = 1;
  readonly reconnector: Reconnector;
  private readonly sphere = new Float64Array(Sphere.Stride);

  constructor(
    private readonly mesh: ConstrainedMesh,
    bound?: number,
  ) {
    this.reconnector = new Reconnector(mesh, bound);
  }

  /** Raises the weight from each flip to the next, and keeps the one with the best star. */
  atVertex(vertex: number): boolean {
    const { mesh, reconnector } = this;
    const { fan, cavity } = reconnector;
    mesh.star(vertex, fan.star);
    if (!fan.listConstraints()) return false;
    const largest = MAX_WEIGHT_RADIUS ** 2 * mesh.shortestEdgeSquared(fan.star);
    if (!reconnector.beginAtVertex(vertex)) return false;
    cavity.startAtStar(fan.star);
    cavity.listFaces();
    for (let step = 0; step < MAX_STEPS; step++) {
      const weight = this.nextThreshold(vertex) + MARGIN * largest;
      if (!(weight < largest && weight > mesh.points[4 * vertex + 3])) break;
      const { points } = mesh;
      reconnector.offer(points[4 * vertex], points[4 * vertex + 1], points[4 * vertex + 2], weight);
    }
    return reconnector.commit();
  }

  /** The weight at which another tet joins the cavity; infinite if a constraint would go first. */
  private nextThreshold(vertex: number): number {
    const { sphere } = this;
    const { points, corners, neighbours, constraints } = this.mesh;
    const { data, length } = this.reconnector.cavity.faces;
    let least = Infinity;
    let isConstrained = false;
    for (let i = 0; i < length; i++) {
      if (neighbours[data[i]] < 0) continue;
      orthocentre(points, corners, neighbours[data[i]] >> 2, sphere, 0);
      const x = points[4 * vertex] - sphere[0];
      const y = points[4 * vertex + 1] - sphere[1];
      const z = points[4 * vertex + 2] - sphere[2];
      const power = x * x + y * y + z * z - sphere[Sphere.RadiusSquared];
      if (!(power < least)) continue;
      least = power;
      isConstrained = constraints[data[i]] !== Constraint.None;
    }
    return isConstrained ? Infinity : Math.max(least, points[4 * vertex + 3]);
  }
}
