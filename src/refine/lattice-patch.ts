import type { Domain } from '../domain/domain.js';
import { IntList } from '../base/arrays.js';
import { boxOfSamples, holds, type Box } from '../geometry/box.js';
import type { TetList } from '../triangulation/block.js';
import type { Lattice } from './lattice.js';
import { type SampleArrays } from './samples.js';
import { Kind } from '../triangulation/vertex-kind.js';
import { CORE_CLEARANCE } from './settings.js';
import type { Territory } from './zones.js';

const enum Site {
  Missing = 0,
  /** Outside the job's reach: taken to be there. */
  Unseen = 1,
  /** Goes through the kernel. */
  Exposed = 2,
  Quiet = 3,
}

/** A site's 24 balls reach √5 half cells from it; the excess covers rounding. */
const STAR_REACH = Math.sqrt(5) + 1e-6;
/** In half cells: the grid holds the whole star of every site. */
const PADDING = Math.ceil(STAR_REACH);
const MAX_SITES = 2 ** 23;

/** Seven of a site's neighbours, as offsets in half cells. The other seven lie opposite. */
const NEIGHBOURS = [
  [2, 0, 0],
  [0, 2, 0],
  [0, 0, 2],
  [1, 1, 1],
  [1, -1, 1],
  [-1, 1, 1],
  [1, 1, -1],
];

/** The twelve tets on the three axis edges that leave a site, as offsets in half cells. */
const TETS = [0, 1, 2].flatMap((axis) => {
  const turned = (along: number, u: number, v: number): number[] =>
    [0, 1, 2].map((i) => [along, u, v][(i - axis + 3) % 3]);
  const ring = [turned(1, 1, 1), turned(1, -1, 1), turned(1, -1, -1), turned(1, 1, -1)];
  return ring.map((site, i) => [turned(2, 0, 0), site, ring[(i + 1) % 4]]);
});
const CENTRES = Float64Array.from(
  TETS.flatMap(([a, b, c]) => [0, 1, 2].map((axis) => (a[axis] + b[axis] + c[axis]) / 4)),
);

/**
 * One level of the lattice, within one job. A site is *quiet* if its 14 neighbours exist and no
 * other sample lies in the balls of its star. That star is then known to be Delaunay, so the site
 * never enters the kernel and its tets are stamped. The kernel's tets across the hollow that this
 * leaves are those whose centre is nearest to a quiet site.
 */
export class LatticePatch {
  /** Half a cell: the unit of all positions here. */
  readonly unit: number;
  private readonly kind: number;
  private readonly corner: number[];
  private readonly nx: number;
  private readonly ny: number;
  private readonly nz: number;
  private readonly states: Uint8Array;
  private readonly ids: Int32Array;
  private readonly sites = new IntList(1024);
  private readonly tetSteps: Int32Array;

  /** Returns nothing where too few of the samples lie on one level to be worth stamping. */
  static among(
    samples: SampleArrays,
    loaded: Int32Array,
    lattice: Lattice,
    read: Box,
    keptClear: Domain | undefined,
  ): LatticePatch | undefined {
    const { points, kinds } = samples;
    const levels = countKinds(kinds, loaded).subarray(Kind.Lattice);
    const level = levels.indexOf(Math.max(...levels));
    if (levels[level] < 15) return undefined;
    const extent = boxOfSamples(points, ofKind(kinds, loaded, Kind.Lattice + level, levels[level]));
    const unit = lattice.cell / 2 ** (level + 1);
    const spans = [0, 1, 2].map(
      (axis) => (extent[axis + 3] - extent[axis]) / unit + 2 * PADDING + 2,
    );
    if (spans[0] * spans[1] * spans[2] > MAX_SITES) return undefined;
    const patch = new LatticePatch(lattice, level, extent);
    patch.load(samples, loaded, read);
    if (keptClear) patch.exposeNear(keptClear, points);
    return patch;
  }

  private constructor(lattice: Lattice, level: number, extent: Box) {
    const unit = (this.unit = lattice.cell / 2 ** (level + 1));
    this.kind = Kind.Lattice + level;
    this.corner = lattice.origin.map((origin, axis) => {
      const first = Math.round((extent[axis] - origin) / unit - 0.5) - PADDING;
      return origin + (2 * Math.floor(first / 2) + 0.5) * unit;
    });
    [this.nx, this.ny, this.nz] = this.corner.map(
      (corner, axis) => Math.round((extent[axis + 3] - corner) / unit) + PADDING + 1,
    );
    this.states = new Uint8Array(this.nx * this.ny * this.nz);
    this.ids = new Int32Array(this.states.length);
    this.tetSteps = Int32Array.from(TETS.flat(), ([i, j, k]) => this.offset(i, j, k));
  }

  private offset(i: number, j: number, k: number): number {
    return i + this.nx * (j + this.ny * k);
  }

  private siteAt(points: Float64Array, id: number): number {
    const { corner, unit } = this;
    return this.offset(
      ((points[4 * id] - corner[0]) / unit + 0.5) | 0,
      ((points[4 * id + 1] - corner[1]) / unit + 0.5) | 0,
      ((points[4 * id + 2] - corner[2]) / unit + 0.5) | 0,
    );
  }

  private load(samples: SampleArrays, loaded: Int32Array, read: Box): void {
    const { points, kinds } = samples;
    const { states, ids, sites } = this;
    this.markUnseen(read);
    for (let i = 0; i < loaded.length; i++) {
      if (kinds[loaded[i]] !== this.kind) continue;
      const site = this.siteAt(points, loaded[i]);
      states[site] = Site.Quiet;
      ids[site] = loaded[i];
      sites.push(site);
    }
    const steps = Int32Array.from(NEIGHBOURS, ([i, j, k]) => this.offset(i, j, k));
    for (let i = 0; i < sites.length; i++) {
      const site = sites.data[i];
      for (let n = 0; n < 7; n++) {
        if (states[site + steps[n]] === Site.Missing || states[site - steps[n]] === Site.Missing) {
          states[site] = Site.Exposed;
          break;
        }
      }
    }
    const exposed = new IntList();
    for (let i = 0; i < loaded.length; i++) {
      const at = 4 * loaded[i];
      if (kinds[loaded[i]] === this.kind) continue;
      this.disturb(points[at], points[at + 1], points[at + 2], points[at + 3], exposed);
    }
  }

  /** Exposes the sites whose stars' balls come near a surface that has no samples yet. */
  private exposeNear(domain: Domain, points: Float64Array): void {
    const { states, ids, sites } = this;
    const reach = ((1 + CORE_CLEARANCE) / 2) * STAR_REACH * this.unit;
    for (let i = 0; i < sites.length; i++) {
      const site = sites.data[i];
      if (states[site] !== Site.Quiet) continue;
      const at = 4 * ids[site];
      if (!domain.isClear(points[at], points[at + 1], points[at + 2], reach))
        states[site] = Site.Exposed;
    }
  }

  private markUnseen(read: Box): void {
    const { corner, unit, nx, ny, nz, states } = this;
    const firstSeen = Math.max(0, Math.ceil((read[0] - corner[0]) / unit));
    const endSeen = Math.min(nx, Math.ceil((read[3] - corner[0]) / unit));
    states.fill(Site.Unseen);
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        if (!holds(read, read[0], corner[1] + j * unit, corner[2] + k * unit)) continue;
        states.fill(Site.Missing, this.offset(firstSeen, j, k), this.offset(endSeen, j, k));
      }
    }
  }

  isQuiet(samples: SampleArrays, id: number): boolean {
    if (samples.kinds[id] !== this.kind) return false;
    return this.states[this.siteAt(samples.points, id)] === Site.Quiet;
  }

  /** Forgets a sample that is deleted. Its neighbours must have been disturbed. */
  remove(samples: SampleArrays, id: number): void {
    if (samples.kinds[id] === this.kind)
      this.states[this.siteAt(samples.points, id)] = Site.Missing;
  }

  /** Lists the ids of the quiet sites that a sample here could upset; they are quiet no longer. */
  disturb(x: number, y: number, z: number, weight: number, exposed: IntList): void {
    const { corner, unit, states } = this;
    const u = (x - corner[0]) / unit;
    const v = (y - corner[1]) / unit;
    const w = (z - corner[2]) / unit;
    const reach = STAR_REACH + Math.sqrt(weight) / unit;
    const firstI = Math.max(0, Math.ceil(u - reach)) | 0;
    const firstJ = Math.max(0, Math.ceil(v - reach)) | 0;
    const lastI = Math.min(this.nx - 1, Math.floor(u + reach)) | 0;
    const lastJ = Math.min(this.ny - 1, Math.floor(v + reach)) | 0;
    const lastK = Math.min(this.nz - 1, Math.floor(w + reach)) | 0;
    exposed.length = 0;
    for (let k = Math.max(0, Math.ceil(w - reach)) | 0; k <= lastK; k++) {
      for (let j = firstJ + ((firstJ ^ k) & 1); j <= lastJ; j += 2) {
        for (let i = firstI + ((firstI ^ k) & 1); i <= lastI; i += 2) {
          const site = this.offset(i, j, k);
          if (states[site] !== Site.Quiet) continue;
          if ((i - u) ** 2 + (j - v) ** 2 + (k - w) ** 2 > reach * reach) continue;
          states[site] = Site.Exposed;
          exposed.push(this.ids[site]);
        }
      }
    }
  }

  /** Whether the site nearest to the point is quiet. */
  isHollowAt(x: number, y: number, z: number): boolean {
    const { corner, unit } = this;
    const u = (x - corner[0]) / unit;
    const v = (y - corner[1]) / unit;
    const w = (z - corner[2]) / unit;
    if (!(u > 1 && v > 1 && w > 1 && u < this.nx - 2 && v < this.ny - 2 && w < this.nz - 2)) {
      return false;
    }
    const i = (u + 1) & ~1;
    const j = (v + 1) & ~1;
    const k = (w + 1) & ~1;
    const nearEven = Math.abs(u - i) + Math.abs(v - j) + Math.abs(w - k) < 1.5;
    const site = nearEven ? this.offset(i, j, k) : this.offset(u | 1, v | 1, w | 1);
    return this.states[site] === Site.Quiet;
  }

  /**
   * Writes the stars of the quiet sites, as far as their centres lie in the territory: into
   * `stamped` the tets with four quiet vertices, which nothing later needs to touch, and into
   * `loose` the rest.
   */
  stamp(territory: Territory, regions: Int32Array, stamped: TetList, loose: TetList): void {
    const { corner, unit, nx, ny, states, ids, sites, tetSteps: steps } = this;
    for (let n = 0; n < sites.length; n++) {
      const site = sites.data[n];
      const i = site % nx;
      if (i & 1 || states[site] === Site.Missing) continue;
      const row = (site / nx) | 0;
      const x = corner[0] + i * unit;
      const y = corner[1] + (row % ny) * unit;
      const z = corner[2] + ((row / ny) | 0) * unit;
      const allOwned =
        holds(territory.inner, x - unit, y - unit, z - unit) &&
        holds(territory.inner, x + 2 * unit, y + 2 * unit, z + 2 * unit);
      const a = ids[site];
      if (allOwned && this.isDeep(site)) {
        this.stampAll(site, regions[a], stamped);
        continue;
      }
      for (let at = 0; at < 36; at += 3) {
        const b = site + steps[at];
        const c = site + steps[at + 1];
        const d = site + steps[at + 2];
        const all = states[site] & states[b] & states[c] & states[d];
        const any = states[site] | states[b] | states[c] | states[d];
        if (all < Site.Exposed || any !== Site.Quiet) continue;
        const owned =
          allOwned ||
          territory.holds(
            x + CENTRES[at] * unit,
            y + CENTRES[at + 1] * unit,
            z + CENTRES[at + 2] * unit,
          );
        if (owned)
          (all === Site.Quiet ? stamped : loose).add(a, ids[b], ids[c], ids[d], regions[a]);
      }
    }
  }

  /** Whether all vertices of the site's twelve tets are quiet. */
  private isDeep(site: number): boolean {
    const { states, tetSteps } = this;
    let all = states[site];
    for (let at = 0; at < 36; at += 12) all &= states[site + tetSteps[at]];
    for (let at = 1; at < 36; at += 3) all &= states[site + tetSteps[at]];
    return all === Site.Quiet;
  }

  private stampAll(site: number, region: number, out: TetList): void {
    const { ids, tetSteps } = this;
    let tet = out.extend(12);
    const { tets, regions } = out;
    const a = ids[site];
    for (let at = 0; at < 36; at += 12) {
      const b = ids[site + tetSteps[at]];
      let c = ids[site + tetSteps[at + 1]];
      for (let turn = 2; turn < 12; turn += 3) {
        tets[4 * tet] = a;
        tets[4 * tet + 1] = b;
        tets[4 * tet + 2] = c;
        tets[4 * tet + 3] = c = ids[site + tetSteps[at + turn]];
        regions[tet++] = region;
      }
    }
  }
}

function countKinds(kinds: Uint8Array, ids: Int32Array): Int32Array {
  const counts = new Int32Array(256);
  for (let i = 0; i < ids.length; i++) counts[kinds[ids[i]]]++;
  return counts;
}

function ofKind(kinds: Uint8Array, ids: Int32Array, kind: number, count: number): Int32Array {
  const found = new Int32Array(count);
  for (let i = 0, to = 0; i < ids.length; i++) {
    if (kinds[ids[i]] === kind) found[to++] = ids[i];
  }
  return found;
}
