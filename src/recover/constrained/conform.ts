import { IntList } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { normalAt } from '../../geometry/vectors.js';
import { findFaces } from '../../triangulation/find-faces.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { isOnSurface } from '../../triangulation/vertex-kind.js';
import { awayFromEnds, cutAbreast } from '../cuts.js';
import { NEW_TET_WORK, type Effort } from '../effort.js';
import { Runaway } from '../failure.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import { SurfaceInMesh } from '../facets/surface-in-mesh.js';
import type { SurfaceMesh } from '../facets/surface-mesh.js';

const MAX_SWEEPS = 100;
/** The most points that are added here, for each one given. */
const MAX_GROWTH = 4;
/** A mirrored vertex keeps this share of the missing edge from the others. */
const CLEARANCE = 1e-3;
/** A wall is thin below this share of the missing edge. */
const THIN = 0.25;

/**
 * Adapts the surface's own triangulation to the 3D Delaunay mesh, while its soft edges can still
 * give way; afterwards they are segments like any other. A missing hard edge is split. A soft one
 * takes the diagonal that the mesh has. Where a thin wall's other side is in the way, that side's
 * vertices are mirrored onto this one: the two sides then match, whereas splitting edges would go
 * on until they were as short as the wall is thin.
 */
export class Conformer extends SurfaceInMesh {
  private readonly normal = new Float64Array(3);

  constructor(
    mesh: ImplicitMesh,
    surface: SurfaceMesh,
    vertexOf: IntList,
    private readonly mayAddPoints: boolean,
    private readonly effort: Effort,
  ) {
    super(mesh, surface, vertexOf);
  }

  /**
   * Returns the pairs of mesh vertices that the surface joins and the mesh does not. It throws `Runaway`
   * once it has added more than `maxAdded` points.
   */
  run(maxAdded = Infinity): IntList {
    const { surface } = this;
    const budget = MAX_GROWTH * surface.vertexCount + 1e4;
    const runaway = surface.vertexCount + maxAdded;
    for (let sweep = 1, isDone = false; ; sweep++) {
      const sides = this.missingSides(sweep - 1);
      if (isDone || sweep === MAX_SWEEPS) {
        const missing = new IntList();
        for (const side of sides.view())
          missing.push2(this.vertexAt(side), this.vertexAt(nextCorner(side)));
        return missing;
      }
      const before = surface.vertexCount;
      for (let i = 0; i < sides.length && surface.vertexCount < budget; i++) {
        const count = surface.vertexCount;
        surface.changed.length = 0;
        this.mend(sides.data[i]);
        this.noteChanges(sweep);
        if (surface.vertexCount > runaway) throw new Runaway();
        if (surface.vertexCount === count) continue;
        this.effort.spend(NEW_TET_WORK * this.mesh.born.length, this.mesh.vertexCount - 1);
        for (const t of surface.changed.view()) sides.push3(3 * t, 3 * t + 1, 3 * t + 2);
      }
      isDone = surface.vertexCount === before;
    }
  }

  /** An edge can be missing only if both its ends were touched in the given sweep. */
  private missingSides(sweep: number): IntList {
    const { surface, sweepOf } = this;
    const sides = new IntList();
    const faces =
      sweep === 0 ? findFaces(this.mesh, surface.renumbered(this.vertexOf.data)) : undefined;
    for (let side = 0; side < 3 * surface.triangleCount; side++) {
      if (surface.rings[side] > side || (faces && faces[(side / 3) | 0] !== Index.None)) continue;
      const a = this.vertexAt(side);
      const b = this.vertexAt(nextCorner(side));
      if (sweepOf[a] < sweep || sweepOf[b] < sweep || this.hasEdge(side, nextCorner(side)))
        continue;
      sides.push(side);
      sweepOf[a] = sweepOf[b] = sweep + 1;
    }
    return sides;
  }

  private mend(side: number): void {
    const { surface } = this;
    if (surface.isLocked(side) || this.hasEdge(side, nextCorner(side))) return;
    if (this.flipToMatch(side) || !this.mayAddPoints) return;
    const encroacher = this.encroacherOf(side);
    if (!surface.isSoft(side)) this.split(side, encroacher);
    else if (isOnSurface(this.mesh.kinds[encroacher])) this.mirror(side, encroacher);
  }

  private split(side: number, encroacher: number): void {
    const { mesh, surface } = this;
    const a = this.vertexAt(side);
    const b = this.vertexAt(nextCorner(side));
    const known = this.surfaceVertexOf[encroacher] - 1;
    const cut =
      known >= 0 ? surface.cutFor(side, known) : cutAbreast(mesh.points, a, b, encroacher, -1);
    this.splitAt(side, awayFromEnds(cut, 0, 1));
  }

  private mirror(side: number, original: number): void {
    const { mesh, surface, locator, normal } = this;
    const a = this.vertexAt(side);
    const b = this.vertexAt(nextCorner(side));
    const p = mesh.points;
    const area = normalAt(p, 4 * a, 4 * b, 4 * this.vertexAt(previousCorner(side)), normal);
    let height = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += (normal[axis] / area) * (p[4 * original + axis] - p[4 * a + axis]);
    }
    const lengthSquared = mesh.distanceSquared(a, b);
    if (!(height * height <= THIN ** 2 * lengthSquared)) return;
    const drop = height / area;
    const at = 4 * original;
    surface.propose(
      p[at] - drop * normal[0],
      p[at + 1] - drop * normal[1],
      p[at + 2] - drop * normal[2],
    );
    locator.locate((side / 3) | 0);
    if (locator.holder < 0 || locator.nearestSquared() < CLEARANCE ** 2 * lengthSquared) return;
    if (locator.insert()) this.adopt(a, mesh.spacings[original]);
  }
}
