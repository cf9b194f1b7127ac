import { orthocentre, Sphere } from '../../geometry/centres.js';
import { jitter, scramble } from '../../base/scramble.js';
import { Shell } from '../../triangulation/operations/shell.js';
import { Freedom } from '../../triangulation/operations/constraint-fan.js';
import type { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import { Reconnector } from './reconnector.js';
import type { Mender } from './schedule.js';

const MOVES = 8;
const INSERTIONS = 16;
const SPLITS = 4;
/** As shares of the way to a neighbour, and of the circumradius. */
const LONGEST_MOVE = 0.3;
const PICKING_RADIUS = 0.5;

/**
 * Removes slivers from a Delaunay mesh by moving their vertices (Tournois, Srinivasan and Alliez,
 * 2009), or by a point picked near the circumcentre (Li and Teng, 2001).
 */
export class Perturber implements Mender {
  readonly patience = 3;
  readonly reconnector: Reconnector;
  private readonly shell: Shell;
  private readonly sphere = new Float64Array(Sphere.Stride);
  private readonly place = new Float64Array(3);
  private draws = 0;

  constructor(
    private readonly mesh: ConstrainedMesh,
    bound?: number,
  ) {
    this.reconnector = new Reconnector(mesh, bound);
    this.shell = new Shell(mesh);
  }

  atVertex(vertex: number): boolean {
    const { reconnector, place } = this;
    const { fan } = reconnector;
    const freedom = fan.gather(vertex);
    if (freedom === Freedom.None || (freedom === Freedom.Space && !fan.listConstraints()))
      return false;
    if (!reconnector.beginAtVertex(vertex)) return false;
    for (let i = 0; i < MOVES; i++) {
      this.pickNear(vertex, freedom);
      reconnector.offer(place[0], place[1], place[2], 0);
    }
    return reconnector.commit();
  }

  /** Between the vertex and neighbours on the same facet or segment, so that it stays on that. */
  private pickNear(vertex: number, freedom: Freedom): void {
    const { points, corners } = this.mesh;
    const { star, constraints, creaseEnds } = this.reconnector.fan;
    const choice = scramble(++this.draws) >>> 1;
    const shares = scramble(~this.draws);
    for (let axis = 0; axis < 3; axis++) this.place[axis] = points[4 * vertex + axis];
    // A freedom counts its dimensions.
    for (let k = 0; k < freedom; k++) {
      let towards = creaseEnds.data[choice & 1];
      if (freedom === Freedom.Space) towards = corners[star.data[choice % star.length] ^ (k + 1)];
      if (freedom === Freedom.Surface)
        towards = constraints.data[3 * (choice % (constraints.length / 3)) + k];
      const share = (LONGEST_MOVE * Math.abs(jitter(shares, k))) / Math.sqrt(freedom);
      for (let axis = 0; axis < 3; axis++) {
        this.place[axis] += share * (points[4 * towards + axis] - points[4 * vertex + axis]);
      }
    }
  }

  atTet(tet: number): boolean {
    return this.insert(tet) || this.splitConstrainedEdge(tet);
  }

  /** A sliver on the boundary has its centre outside, so points are picked beside it too. */
  private insert(tet: number): boolean {
    const { mesh, reconnector, sphere, place } = this;
    orthocentre(mesh.points, mesh.corners, tet, sphere, 0);
    reconnector.beginAtTet(tet);
    this.offerAround(sphere, PICKING_RADIUS * Math.sqrt(sphere[Sphere.RadiusSquared]));
    let longest = 0;
    place.fill(0);
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = mesh.corners[corner];
      longest = Math.max(longest, mesh.distanceSquared(vertex, mesh.corners[4 * tet]));
      for (let axis = 0; axis < 3; axis++) place[axis] += mesh.points[4 * vertex + axis] / 4;
    }
    this.offerAround(place, PICKING_RADIUS * Math.sqrt(longest));
    return reconnector.commit();
  }

  private offerAround(centre: Float64Array, reach: number): void {
    for (let i = 0; i < INSERTIONS && reach < 1e30; i++) {
      const hash = scramble(++this.draws);
      const x = centre[0] + reach * jitter(hash, 0);
      const y = centre[1] + reach * jitter(hash, 1);
      this.reconnector.offerInBall(x, y, centre[2] + reach * jitter(hash, 2));
    }
  }

  private splitConstrainedEdge(tet: number): boolean {
    const { mesh, reconnector, shell } = this;
    for (let corner = 4 * tet; corner < 4 * tet + 3; corner++) {
      for (let other = corner + 1; other < 4 * tet + 4; other++) {
        const a = mesh.corners[corner];
        const b = mesh.corners[other];
        if (!shell.gather(tet, a, b) || shell.constraints.length === 0) continue;
        reconnector.beginOnEdge(shell);
        for (let i = 0; i < SPLITS; i++) {
          const p = mesh.points;
          const share = 0.5 + 0.3 * jitter(scramble(++this.draws), 0);
          const x = p[4 * a] + share * (p[4 * b] - p[4 * a]);
          const y = p[4 * a + 1] + share * (p[4 * b + 1] - p[4 * a + 1]);
          reconnector.offer(x, y, p[4 * a + 2] + share * (p[4 * b + 2] - p[4 * a + 2]), 0);
        }
        if (reconnector.commit()) return true;
      }
    }
    return false;
  }
}
