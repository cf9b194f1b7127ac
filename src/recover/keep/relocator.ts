import { IntList } from '../../base/arrays.js';
import { normalAt } from '../../geometry/vectors.js';
import { Placer } from '../../triangulation/operations/placer.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import { capOf, fansAt, type Fan } from './cap.js';
import type { Triangle } from '../constrained/gift-wrap.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import type { Sectors } from './sectors.js';
import { Trial } from '../../triangulation/operations/trial.js';
import { Cavity } from '../../triangulation/operations/cavity.js';

const HALVINGS = 52;
/** The hole may grow by this many tets, to get past faces that the point does not see. */
const MAX_GROWTH = 64;
const PLACING_ROUNDS = 4;

/** Moves Steiner points off the surface and into the solid (Chen and others, 2017). */
export class Relocator {
  private readonly addition: Trial;
  private readonly move: Trial;
  private readonly placer: Placer;
  private readonly star = new IntList();
  private readonly hole: Cavity;

  constructor(
    private readonly mesh: ImplicitMesh,
    private readonly sectors: Sectors,
  ) {
    this.placer = new Placer(mesh);
    this.hole = new Cavity(mesh);
    this.addition = new Trial(mesh);
    this.move = new Trial(mesh);
  }

  /**
   * Covers the point's fans anew and puts a point beneath them in its place, if its tets then
   * exceed `threshold`. Returns that point, or `Index.None`.
   */
  moveInside(steiner: number, threshold: number): number {
    const { mesh, star } = this;
    mesh.star(steiner, star);
    const fans = fansAt(mesh, star);
    const caps = fans.map(({ link }) => capOf(mesh, this.sectors, link));
    if (fans.some(({ link }, i) => caps[i].length !== link.length - 2)) return Index.None;
    const cap = caps.flat();
    const origin = mesh.points.slice(4 * steiner, 4 * steiner + 3);
    const inward = this.inwardStep(steiner, fans, caps);
    this.addition.beginAdd();
    const vertex = mesh.addPoint(0, 0, 0);
    const fitAt = (share: number): number => {
      origin.forEach((x, axis) => (mesh.points[4 * vertex + axis] = x + share * inward[axis]));
      return this.openHole(vertex, cap, threshold) ? this.placer.worst(vertex, 0) : 0;
    };
    let best = 0;
    let bestShare = 0;
    for (let i = 0, share = 1; i < HALVINGS && share > bestShare / 16; i++, share /= 2) {
      const quality = fitAt(share);
      if (quality <= best) continue;
      best = quality;
      bestShare = share;
    }
    if (best > 0 && fitAt(bestShare) > 0 && this.centre(vertex) > threshold) {
      this.fillHole(vertex, fans, caps);
      mesh.kinds[steiner] = Kind.Deleted;
      mesh.spacings[vertex] = mesh.spacings[steiner];
      return vertex;
    }
    this.addition.undo();
    return Index.None;
  }

  /** Centres a point that is already inside. */
  smooth(vertex: number): void {
    const { mesh, star, placer } = this;
    mesh.star(vertex, star);
    placer.setFaces(star);
    for (const corner of star.view()) mesh.unrate(corner >> 2);
    this.centre(vertex);
  }

  /** Returns the worst quality on the placer's faces, which stays positive. */
  private centre(vertex: number): number {
    const { move, placer } = this;
    for (let round = 0; round < PLACING_ROUNDS; round++) {
      move.beginMove(vertex);
      const threshold = placer.worst(vertex, 0) / 2;
      placer.relax(vertex);
      if (placer.worst(vertex, threshold) > threshold) continue;
      move.undo();
      break;
    }
    return placer.climb(vertex, placer.worst(vertex, 0), 1);
  }

  /** Along the bisector of the two triangles, and as long as the point's longest edge on them. */
  private inwardStep(vertex: number, fans: Fan[], caps: Triangle[][]): Float64Array {
    const { mesh } = this;
    const step = new Float64Array(3);
    const normal = new Float64Array(3);
    // Rounding can leave a fan that is one flat triangle, and has no cap.
    for (const [a, b, c] of caps.flatMap((cap) => cap.slice(0, 1))) {
      const length = normalAt(mesh.points, 4 * a, 4 * b, 4 * c, normal);
      normal.forEach((value, axis) => (step[axis] -= value / length));
    }
    const reach = fans
      .flatMap(({ link }) => link)
      .reduce((most, other) => Math.max(most, mesh.distanceSquared(vertex, other)), 0);
    const scale = Math.sqrt(reach) / Math.hypot(...step);
    return step.map((value) => scale * value);
  }

  /** Grows the star until the point sees all its faces, and gives those to the placer. */
  private openHole(vertex: number, cap: Triangle[], threshold: number): boolean {
    const { mesh, star, hole } = this;
    const { cavity, neighbours, constraints } = mesh;
    if (!cap.every(([a, b, c]) => mesh.rate(vertex, a, b, c) > 0)) return false;
    hole.startAtStar(star);
    const faces = Array.from(star.view());
    for (const face of faces) {
      const quality = mesh.rateOn(vertex, face);
      const behind = neighbours[face];
      if (constraints[face] !== Constraint.None) {
        if (quality < 0) return false;
      } else if (quality < threshold * threshold + 1e-20 && !hole.holds(behind >> 2)) {
        if (cavity.length > star.length + MAX_GROWTH) return false;
        hole.take(behind >> 2);
        faces.push(behind ^ 1, behind ^ 2, behind ^ 3);
      }
    }
    this.placer.faces.length = 0;
    for (const face of faces) {
      if (constraints[face] !== Constraint.None || !hole.holds(neighbours[face] >> 2))
        this.placer.addFace(face);
    }
    for (const [a, b, c] of cap) this.placer.addTriangle(a, b, c);
    return cavity.length === star.length || this.keepsVertices();
  }

  private keepsVertices(): boolean {
    const { corners } = this.mesh;
    const kept = new Set(this.placer.faces.view()).add(corners[this.star.data[0]]);
    return this.mesh.cavity
      .view()
      .every((tet) => corners.subarray(4 * tet, 4 * tet + 4).every((v) => kept.has(v)));
  }

  private fillHole(vertex: number, fans: Fan[], caps: Triangle[][]): void {
    const { mesh } = this;
    const { data, length } = this.placer.faces;
    const region = mesh.regions[mesh.cavity.data[0]];
    mesh.beginPlan();
    for (const tet of mesh.cavity.view()) mesh.doomed.push(tet);
    for (let at = 0; at < length; at += 3)
      mesh.plan(vertex, data[at], data[at + 1], data[at + 2], region);
    fans.forEach(({ facet }, i) => {
      for (const triangle of caps[i]) mesh.plannedConstraints.push4(...triangle, facet);
    });
    mesh.replace();
    mesh.kinds[vertex] = Kind.Interior;
  }
}
