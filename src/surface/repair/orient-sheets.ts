import { IntList, shared } from '../../base/arrays.js';
import { diagonalOf, type Box } from '../../geometry/box.js';
import { Bvh, type BvhData } from '../../spatial/bvh.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';
import type { Sheet, Sheets } from '../sheets.js';
import type { TriangleSurface } from '../surface.js';

const RAYS = 200_000;
const MIN_RAYS_PER_SIDE = 6;
const MAX_RAYS_PER_SIDE = 256;
/** A sheet is a shell if one side is enclosed for this share of the rays; half a ball has 0.5. */
const ENCLOSING = 0.6;
/** A side is in view if this share of the rays escapes. */
const IN_VIEW = 0.1;
/** A sheet whose darker side has this much of the other's view has air on both. */
const TWO_SIDED = 0.75;
/** Unrelated irrational steps spread the rays evenly. */
const STEPS = [2, 3, 7, 11].map(Math.sqrt);

interface SearchableSurface extends TriangleSurface {
  bvh: BvhData;
  bounds: Box;
}

/** Shares of the rays from a sheet. */
interface Outlook {
  /** Those that meet nothing, from each side. */
  front: number;
  back: number;
  /** Those that cross the sheet itself an odd number of times: from the back, less from the front. */
  closure: number;
  /** The same for the whole surface. */
  parity: number;
}

/**
 * Gives each triangle its weight in the winding number, whichever way it faced. Shells count as
 * solids or cavities, other sheets face where rays escape (Takayama and others, 2014), and inner
 * walls and loose fins count for nothing.
 */
export function orientSheets(surface: SearchableSurface, sheets: Sheets): Int8Array {
  const caster = new RayCaster(surface, sheets);
  const weights = new Map<Sheet, number>();
  const shells = new Map<Sheet, number>();
  for (const sheet of sheets.list) {
    const outlook = caster.outlookOf(sheet);
    if (isShell(outlook)) shells.set(sheet, Math.sign(outlook.closure));
    else weights.set(sheet, facingOf(sheet, outlook));
  }

  for (const shell of [...shells.keys()].sort((a, b) => b.diagonal - a.diagonal)) {
    // Open sheets bound a solid only together, so a shell that crosses one is inside none.
    const crossesOpen = [...shell.partners].some((it) => !shells.has(it) && weights.get(it));
    const depth = caster.windingAt(shell, (other) => {
      const isCrossed = shells.has(other) ? shell.partners.has(other) : crossesOpen;
      return isCrossed ? 0 : (weights.get(other) ?? 0);
    });
    weights.set(shell, shells.get(shell)! * (depth > 0.5 ? -Math.round(depth) : 1));
  }

  const result = shared(Int8Array, sheets.senses.length);
  for (const [sheet, weight] of weights) {
    for (const t of sheet.triangles) result[t] = weight * sheets.senses[t];
  }
  return result;
}

/** The lining of a cup encloses too, but it is seen from the side that it encloses. */
function isShell({ front, back, closure }: Outlook): boolean {
  return Math.abs(closure) >= ENCLOSING && (back - front) * Math.sign(closure) < IN_VIEW / 2;
}

function facingOf(sheet: Sheet, { front, back, parity }: Outlook): number {
  if (sheet.partners.size === 0 && Math.abs(parity) >= ENCLOSING) return Math.sign(parity);
  const view = Math.max(front, back);
  if (view < IN_VIEW || Math.min(front, back) > TWO_SIDED * view) return 0;
  return Math.sign(front - back);
}

class RayCaster {
  private readonly bvh: Bvh;
  private readonly probe: SegmentProbe;
  private readonly met = new IntList();
  private readonly perSide: number;
  private readonly length: number;

  constructor(
    private readonly surface: SearchableSurface,
    private readonly sheets: Sheets,
  ) {
    this.bvh = new Bvh(surface, surface.bvh);
    this.probe = new SegmentProbe(surface.vertices, surface.triangles);
    const share = Math.floor(RAYS / 2 / sheets.list.length);
    this.perSide = Math.min(Math.max(share, MIN_RAYS_PER_SIDE), MAX_RAYS_PER_SIDE);
    this.length = diagonalOf(surface.bounds);
  }

  outlookOf(sheet: Sheet): Outlook {
    const { list, sheetOf } = this.sheets;
    const outlook = { front: 0, back: 0, closure: 0, parity: 0 };
    const share = 1 / this.perSide;
    this.castFrom(sheet, (met, side) => {
      let own = 0;
      for (const t of met) own += Number(list[sheetOf[t]] === sheet);
      if (met.length === 0) outlook[side > 0 ? 'front' : 'back'] += share;
      outlook.closure -= side * share * (own % 2);
      outlook.parity -= side * share * (met.length % 2);
    });
    return outlook;
  }

  /** The mean winding number over a sheet, as the mean signed count of crossings. */
  windingAt(sheet: Sheet, weightOf: (other: Sheet) => number): number {
    const { list, sheetOf, senses } = this.sheets;
    let sum = 0;
    this.castFrom(sheet, (met) => {
      for (const t of met) sum -= weightOf(list[sheetOf[t]]) * senses[t] * this.probe.side(t, 0);
    });
    return sum / (2 * this.perSide);
  }

  /** Visits pairs of opposite rays with the triangles that each crosses, and 1 for the front. */
  private castFrom(sheet: Sheet, visit: (met: Int32Array, side: number) => void): void {
    const { probe, perSide } = this;
    const { triangles, areas } = sheet;
    for (let ray = 0, i = 0; ray < perSide; ray++) {
      while (areas[i] < ((ray + 0.5) / perSide) * areas[areas.length - 1]) i++;
      const t = triangles[i];
      for (const length of [this.length, -this.length]) {
        this.aim(t, triangles[0] + ray + 1, length);
        visit(this.crossedBesides(t), this.sheets.senses[t] * probe.side(t, 3));
      }
    }
  }

  private aim(t: number, serial: number, length: number): void {
    const { vertices, triangles } = this.surface;
    const { ends } = this.probe;
    const [u, v, height, turn] = STEPS.map((step) => (serial * step) % 1);
    const shares = u + v < 1 ? [u, v, 1 - u - v] : [1 - u, 1 - v, u + v - 1];
    const z = 2 * height - 1;
    const across = Math.sqrt(1 - z * z);
    const angle = 2 * Math.PI * turn;
    const direction = [across * Math.cos(angle), across * Math.sin(angle), z];
    for (let axis = 0; axis < 3; axis++) {
      let start = 0;
      for (let i = 0; i < 3; i++) start += shares[i] * vertices[3 * triangles[3 * t + i] + axis];
      // A ray starts a little way out, past any triangle that coincides with its own.
      ends[axis] = start + 1e-6 * length * direction[axis];
      ends[axis + 3] = start + length * direction[axis];
    }
  }

  private crossedBesides(own: number): Int32Array {
    const { met, probe } = this;
    met.length = 0;
    this.bvh.collectAlong(probe.ends, met);
    return met.view().filter((t) => t !== own && probe.crosses(t));
  }
}
