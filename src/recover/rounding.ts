import { jitter, scramble } from '../base/scramble.js';
import { collapse, rateCollapse } from '../triangulation/operations/collapse.js';
import { EdgeRemoval, type FlipRule } from '../triangulation/operations/edge-removal.js';
import { FaceRemoval } from '../triangulation/operations/face-removal.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import { Freedom, ConstraintFan } from '../triangulation/operations/constraint-fan.js';
import { failureAt } from './failure.js';
import { flipAway } from './flip-away.js';
import type { ImplicitMesh } from './implicit-mesh.js';
import { Trial } from '../triangulation/operations/trial.js';

const MAX_SWEEPS = 12;
/** A tet below this quality, about a hundred-thousandth of a degree, is flat but for rounding. */
export const NEARLY_FLAT = 1e-14;
const MAX_NUDGES = 200;

/**
 * Rounds the Steiner points, and mends the tets that this flattens or inverts (Diazzi and others,
 * 2023): by flips, by removing a Steiner point, or by moving one to a neighbouring double.
 */
export class Rounding {
  private readonly trial: Trial;
  private readonly edges: EdgeRemoval;
  private readonly faces: FaceRemoval;
  private readonly fan: ConstraintFan;

  constructor(
    private readonly mesh: ImplicitMesh,
    mayFlip: FlipRule = () => true,
  ) {
    this.edges = new EdgeRemoval(mesh, mayFlip);
    this.faces = new FaceRemoval(mesh);
    this.fan = new ConstraintFan(mesh);
    this.trial = new Trial(mesh);
  }

  run(): void {
    const { mesh } = this;
    mesh.round();
    mesh.mayBeInverted = true;
    for (let sweep = 0, invalid; (invalid = this.sweep(sweep)) >= 0; sweep++) {
      if (sweep === MAX_SWEEPS)
        throw failureAt(mesh, invalid, 'it is too thin for double precision');
    }
    mesh.mayBeInverted = false;
  }

  /** Returns a vertex of a tet that was found invalid, or -1. */
  private sweep(sweep: number): number {
    const { mesh } = this;
    let invalid = -1;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (!mesh.isAlive(tet) || !this.mayBeFlat(tet)) continue;
      const quality = mesh.qualityOf(tet);
      if (quality > NEARLY_FLAT) continue;
      if (quality < 0) invalid = mesh.corners[4 * tet];
      if (flipAway(mesh, this.edges, this.faces, tet) || quality > 0 || sweep === 0) continue;
      for (let k = 0; k < 4; k++) {
        const vertex = mesh.corners[4 * tet + k];
        if (mesh.isOnSegment(vertex) && (this.remove(vertex) || this.nudge(vertex))) break;
      }
    }
    return invalid;
  }

  /** Only a tet with a Steiner point, or four vertices on the surface, can be that flat. */
  private mayBeFlat(tet: number): boolean {
    const { corners, kinds } = this.mesh;
    let isOnSurfaces = true;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      if (this.mesh.isOnSegment(corners[corner])) return true;
      isOnSurfaces &&= isOnSurface(kinds[corners[corner]]);
    }
    return isOnSurfaces;
  }

  private remove(vertex: number): boolean {
    const { mesh, fan } = this;
    const freedom = fan.gather(vertex);
    if (freedom === Freedom.None) return false;
    const targets =
      freedom === Freedom.Line
        ? fan.creaseEnds.view()
        : fan.constraints.view().filter((_, i) => i % 3 === 0);
    const onto = targets.find((target) => rateCollapse(mesh, fan.star, target, 0) > 0);
    return onto !== undefined && collapse(mesh, fan.star, onto);
  }

  /** Tries places a few units of rounding away, and keeps the one with the fewest invalid tets. */
  private nudge(vertex: number): boolean {
    const { mesh, fan } = this;
    if (mesh.kinds[vertex] === Kind.Junction) return false;
    mesh.star(vertex, fan.star);
    const countInvalid = (): number => {
      const tets = Array.from(fan.star.view(), (corner) => corner >> 2);
      tets.forEach((tet) => mesh.unrate(tet));
      return tets.filter((tet) => mesh.qualityOf(tet) < 0).length;
    };
    this.trial.beginMove(vertex);
    const { origin } = this.trial;
    const unit = Number.EPSILON * Math.max(...origin.map(Math.abs));
    const before = countInvalid();
    for (let attempt = 1; attempt <= MAX_NUDGES; attempt++) {
      const hash = scramble(attempt);
      const reach = unit * (1 + attempt / 8);
      origin.forEach(
        (x, axis) => (mesh.points[4 * vertex + axis] = x + reach * jitter(hash, axis)),
      );
      if (countInvalid() < before) return true;
    }
    this.trial.undo();
    countInvalid();
    return false;
  }
}
