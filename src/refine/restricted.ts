import { Hit, newHits, type Domain } from '../domain/domain.js';
import { holds } from '../geometry/box.js';
import { orthocentre, Sphere, triangleCentre } from '../geometry/centres.js';
import { scratchCopy } from '../kernel/instance.js';
import { Delaunay, Frame } from '../triangulation/delaunay.js';
import type { LatticePatch } from './lattice-patch.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import { CORE_CLEARANCE } from './settings.js';
import type { Zones } from './zones.js';

export const enum Label {
  /** Spans the quiet lattice sites that were left out of the kernel: no true tet. */
  Hollow = -2,
  Unknown = -1,
  Outside = 0,
}

/** Fields of `RestrictedDelaunay.ball`. */
export const enum Ball {
  Patch = 3,
  RadiusSquared = 4,
  /** The squared distance from the facet's own centre: how far the facet strays. */
  StraySquared = 5,
  /** The squared radius of the facet's circle. */
  FacetRadiusSquared = 6,
}

/** Dual edges are searched for the surface as far as balls of this many λ. */
const FARTHEST_BALL = 1.6;

/**
 * One job's triangulation, with what the domain says about its Voronoi diagram: the region at each
 * tet's centre, and the surface balls on each facet's dual edge (Boissonnat and Oudot, 2003).
 * Labels are found on demand, since most tets die before anyone asks.
 */
export class RestrictedDelaunay extends Delaunay {
  kinds: Uint8Array = new Uint8Array(1024);
  features: Int32Array = new Int32Array(1024);
  /** Each vertex's sample id; ~n for the job's n-th new sample. */
  ids: Int32Array = new Int32Array(1024);
  /** The `Sphere` of each labelled tet. */
  centres: Float64Array = new Float64Array(Sphere.Stride * 4096);
  labels: Int32Array = new Int32Array(4096);
  /** Bits for the refiner's use. */
  tetFlags: Uint8Array = new Uint8Array(4096);
  vertexFlags: Uint8Array = new Uint8Array(1024);
  /** The largest surface ball of the facet last asked about: its centre, then see `Ball`. */
  readonly ball = new Float64Array(7);

  /** Whether a tet whose ball comes near the surface counts as outside. */
  coreOnly = false;

  private domain!: Domain;
  private zones!: Zones;
  private patch: LatticePatch | undefined = undefined;
  private readonly circle = new Float64Array(7);
  private readonly ends = new Float64Array(6);
  private readonly hits = newHits();

  begin(domain: Domain, zones: Zones, patch: LatticePatch | undefined, coreOnly: boolean): void {
    this.coreOnly = coreOnly;
    this.domain = domain;
    this.zones = zones;
    this.patch = patch;
    this.reset(zones.read);
    this.latticeUnit = patch?.unit ?? 0;
    this.kinds.fill(Kind.Frame, 0, Frame.Vertices);
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.kinds = scratchCopy(this.kinds, capacity);
    this.features = scratchCopy(this.features, capacity);
    this.ids = scratchCopy(this.ids, capacity);
    this.vertexFlags = scratchCopy(this.vertexFlags, capacity);
  }

  protected override growTets(capacity: number): void {
    super.growTets(capacity);
    this.centres = scratchCopy(this.centres, Sphere.Stride * capacity);
    this.labels = scratchCopy(this.labels, capacity);
    this.tetFlags = scratchCopy(this.tetFlags, capacity);
  }

  describe(vertex: number, kind: number, feature: number, id: number): void {
    this.kinds[vertex] = kind;
    this.features[vertex] = feature;
    this.ids[vertex] = id;
  }

  label(tet: number): number {
    const label = this.labels[tet];
    return label === Label.Unknown ? (this.labels[tet] = this.findLabel(tet)) : label;
  }

  private findLabel(tet: number): number {
    const { corners, centres } = this;
    const at = Sphere.Stride * tet;
    let onFrame = 0;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      onFrame |= corners[corner] - Frame.Vertices;
    }
    if (onFrame < 0) {
      centres[at + Sphere.RadiusSquared] = Infinity;
      return Label.Outside;
    }
    orthocentre(this.points, corners, tet, centres, at);
    const x = centres[at];
    const y = centres[at + 1];
    const z = centres[at + 2];
    if (this.patch !== undefined && this.patch.isHollowAt(x, y, z)) return Label.Hollow;
    // A ball that leaves the loaded samples is an artefact, wherever its centre happens to fall.
    if (!holds(this.zones.emit, x, y, z) && !this.isCertain(tet)) return Label.Outside;
    const region = this.domain.regionAt(x, y, z);
    if (!this.coreOnly || region === 0) return region;
    const reach = CORE_CLEARANCE * Math.sqrt(centres[at + Sphere.RadiusSquared]);
    return this.domain.isClear(x, y, z, reach) ? region : Label.Outside;
  }

  /** Whether every sample that could lie in a labelled tet's ball was loaded. */
  isCertain(tet: number): boolean {
    const { centres } = this;
    const { read } = this.zones;
    const at = Sphere.Stride * tet;
    let margin = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      margin = Math.min(
        margin,
        centres[at + axis] - read[axis],
        read[axis + 3] - centres[at + axis],
      );
    }
    return margin > 0 && margin * margin > centres[at + Sphere.RadiusSquared] + this.zones.weight;
  }

  isSurfaceFacet(face: number): boolean {
    const { corners, kinds } = this;
    return (
      isOnSurface(kinds[corners[face ^ 1]]) &&
      isOnSurface(kinds[corners[face ^ 2]]) &&
      isOnSurface(kinds[corners[face ^ 3]])
    );
  }

  /** Whether the tets on the two sides of a face lie in different regions. */
  isRestricted(face: number): boolean {
    const behind = this.neighbours[face];
    if (behind < 0) return false;
    const here = this.label(face >> 2);
    const there = this.label(behind >> 2);
    return here !== there && here !== Label.Hollow && there !== Label.Hollow;
  }

  /** Counts the crossings of a facet's dual edge, and describes the largest one's `ball`. */
  surfaceBalls(face: number): number {
    const { corners, circle, ends, hits, ball, points } = this;
    const a = corners[face ^ 1];
    triangleCentre(points, a, corners[face ^ 2], corners[face ^ 3], circle);
    const radius = this.zones.radius;
    const farthest = (FARTHEST_BALL * radius) ** 2;
    if (!(circle[3] < farthest)) return 0;
    const reachesFirst = this.dualEnd(face, 0, farthest);
    const reachesSecond = this.dualEnd(this.neighbours[face], 3, farthest);
    if (!reachesFirst || !reachesSecond) return 0;
    const step = 0.5 * radius;
    const count = this.domain.crossings(ends, step, hits);
    ball[Ball.StraySquared] = -1;
    for (let at = 0; at < count * Hit.Stride; at += Hit.Stride) {
      const stray =
        (hits[at] - circle[0]) ** 2 +
        (hits[at + 1] - circle[1]) ** 2 +
        (hits[at + 2] - circle[2]) ** 2;
      if (stray <= ball[Ball.StraySquared]) continue;
      for (let i = 0; i < Hit.Stride; i++) ball[i] = hits[at + i];
      ball[Ball.StraySquared] = stray;
    }
    ball[Ball.RadiusSquared] = circle[3] + ball[Ball.StraySquared];
    ball[Ball.FacetRadiusSquared] = circle[3];
    return count;
  }

  /**
   * Writes one end of the dual edge of the facet in `circle`: the centre of the tet at `face`, or
   * where the balls on the way there reach the limit. False if the whole edge lies past the limit.
   */
  private dualEnd(face: number, at: number, farthest: number): boolean {
    const { circle, ends, centres, points } = this;
    const tet = face >> 2;
    this.label(tet);
    if (centres[Sphere.Stride * tet + Sphere.RadiusSquared] <= farthest) {
      for (let axis = 0; axis < 3; axis++) ends[at + axis] = centres[Sphere.Stride * tet + axis];
      return true;
    }
    const apex = 4 * this.corners[face];
    const x = points[apex] - circle[0];
    const y = points[apex + 1] - circle[1];
    const z = points[apex + 2] - circle[2];
    // With the apex inside the facet's sphere, the centre lies on the far side of the facet.
    if (x * x + y * y + z * z - points[apex + 3] < circle[3]) return false;
    const reach = Math.sqrt(farthest - circle[3]);
    const along = at === 0 ? -reach : reach;
    for (let axis = 0; axis < 3; axis++) ends[at + axis] = circle[axis] + along * circle[4 + axis];
    return true;
  }
}
