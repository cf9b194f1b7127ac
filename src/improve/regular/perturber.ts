import { orthocentre, Sphere } from '../../geometry/centres.js';
import { jitter, scramble } from '../../geometry/scramble.js';
import { Freedom } from '../../triangulation/wall-fan.js';
import type { WalledMesh } from '../../triangulation/walled-mesh.js';
import { Reconnector } from './reconnector.js';

const MOVES = 12;
const INSERTIONS = 16;
/** As shares of the way to a neighbour, and of the circumradius. */
const LONGEST_MOVE = 0.3;
const PICKING_RADIUS = 0.5;

/**
 * Removes slivers from a Delaunay mesh by moving their vertices (Tournois, Srinivasan and Alliez,
 * 2009), or by a point picked near the circumcentre (Li and Teng, 2001).
 */
export class Perturber {
  private readonly reconnector: Reconnector;
  private readonly sphere = new Float64Array(Sphere.Stride);
  private readonly place = new Float64Array(3);
  private draws = 0;

  /** No point is added once the mesh has `mostVertices`. */
  constructor(
    private readonly mesh: WalledMesh,
    private readonly mostVertices: number,
  ) {
    this.reconnector = new Reconnector(mesh);
  }

  mend(tet: number): boolean {
    const { mesh } = this;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      if (this.move(mesh.corners[corner])) return true;
    }
    return mesh.vertexCount < this.mostVertices && this.insert(tet);
  }

  private move(vertex: number): boolean {
    const { reconnector, place } = this;
    const { fan } = reconnector;
    const freedom = fan.gather(vertex);
    if (freedom === Freedom.None || (freedom === Freedom.Space && !fan.listWalls())) return false;
    reconnector.beginAtVertex(vertex);
    for (let i = 0; i < MOVES; i++) {
      this.pickNear(vertex, freedom);
      reconnector.offer(place[0], place[1], place[2], 0);
    }
    return reconnector.commit();
  }

  /** Between the vertex and neighbours on the same facet or segment, so that it stays on that. */
  private pickNear(vertex: number, freedom: Freedom): void {
    const { points, corners } = this.mesh;
    const { star, walls, creaseEnds } = this.reconnector.fan;
    const choice = scramble(++this.draws) >>> 1;
    const shares = scramble(~this.draws);
    for (let axis = 0; axis < 3; axis++) this.place[axis] = points[4 * vertex + axis];
    for (let k = 0; k < freedom; k++) {
      let towards = creaseEnds.data[choice & 1];
      if (freedom === Freedom.Space) towards = corners[star.data[choice % star.length] ^ (k + 1)];
      if (freedom === Freedom.Surface) towards = walls.data[3 * (choice % (walls.length / 3)) + k];
      const share = (LONGEST_MOVE * Math.abs(jitter(shares, k))) / Math.sqrt(freedom);
      for (let axis = 0; axis < 3; axis++) {
        this.place[axis] += share * (points[4 * towards + axis] - points[4 * vertex + axis]);
      }
    }
  }

  private insert(tet: number): boolean {
    const { mesh, reconnector, sphere } = this;
    orthocentre(mesh.points, mesh.corners, tet, sphere, 0);
    const reach = PICKING_RADIUS * Math.sqrt(sphere[Sphere.RadiusSquared]);
    if (!(reach < Infinity)) return false;
    reconnector.beginAtTet(tet);
    for (let i = 0; i < INSERTIONS; i++) {
      const hash = scramble(++this.draws);
      const x = sphere[0] + reach * jitter(hash, 0);
      reconnector.offer(
        x,
        sphere[1] + reach * jitter(hash, 1),
        sphere[2] + reach * jitter(hash, 2),
        0,
      );
    }
    return reconnector.commit();
  }
}
