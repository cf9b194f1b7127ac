import {
  boxAround,
  centreOf,
  diagonalOf,
  longestSide,
  octants,
  overlaps,
  union,
  type Box,
  type Point,
} from '../../geometry/box.js';
import type { ScalarField } from '../../domain/function/expression/compile.js';
import { programOf } from '../../domain/function/expression/steps.js';
import type { Expression } from '../../domain/function/expression/expression.js';
import { FunctionDomain } from '../../domain/function/function-domain.js';
import type { SizeField } from '../../sizing/size-field.js';
import type { Face } from './faces.js';
import { Formula } from './formula.js';

/** Cells stop shrinking at this many sizes. */
const CELL_SIDE = 1.5;
const MAX_CELLS = 1_000_000;
/** Without intervals, probes judge only cells that are smaller than this share of the bounds. */
const PROBED_SHARE = 1 / 16;
const NOTHING: Face = { at: () => 1 };
const CELL_SAMPLES = 24;
const CORNER_SAMPLES = 160;

interface Cell {
  centre: Point;
  /** Equals the function within the cell. */
  field: Face;
  children?: Cell[];
}

/** A box of about the size, which a crease between some of the faces may cross. */
interface Site {
  box: Box;
  faces: Face[];
}

/** A face that may have a tip in the box. */
export interface Cone {
  box: Box;
  face: Face;
  /** Three smooth faces that meet at the tip; the first two meet in the axis. */
  planes: Face[];
}

/** Where a function is negative within bounds, as an octree that is fine only where faces meet. */
export class Solid {
  readonly sites: Site[] = [];
  readonly cones: Cone[] = [];
  /** A place that was not searched for creases, if there is one. */
  unsearched: Point | undefined;
  private readonly root: Cell;
  /** The sides of the bounds. */
  private readonly sides: Face[];
  private readonly probed: FunctionDomain | undefined;
  private cells = 0;

  constructor(
    source: Expression | ScalarField,
    readonly bounds: Box,
    private readonly size: SizeField,
  ) {
    this.sides = bounds.map((level, i) => ({ at: (...point) => point[i % 3] - level }));
    const isOpaque = typeof source === 'function';
    this.probed = isOpaque ? new FunctionDomain(bounds, source) : undefined;
    const field = isOpaque ? { at: source } : new Formula(programOf(source));
    this.root = this.divide(rootCell(bounds), field);
  }

  holds(point: Point): boolean {
    const { bounds } = this;
    if (!point.every((value, axis) => value > bounds[axis] && value < bounds[axis + 3]))
      return false;
    let cell = this.root;
    while (cell.children) cell = cell.children[octantOf(point, cell.centre)];
    return cell.field.at(...point) < 0;
  }

  facesNear(point: Point, reach: number): Face[] {
    const box = boxAround(...point, reach);
    let cell = this.root;
    while (cell.children && cell.centre.every((at, axis) => Math.abs(at - point[axis]) > reach)) {
      cell = cell.children[octantOf(point, cell.centre)];
    }
    const field = narrowed(cell.field, box);
    return [...this.sidesIn(box), ...branchesOf(field, box, CORNER_SAMPLES)];
  }

  /** Whether the box may hold a part of the level set. */
  mayEndIn(box: Box): boolean {
    if (!overlaps(box, this.bounds)) return false;
    const { field } = this.root;
    if (field instanceof Formula) {
      const { lo, hi, maybeNaN } = field.rangeIn(box);
      return lo < 0 && (hi >= 0 || maybeNaN);
    }
    return field !== NOTHING && this.probesFindSurface(box);
  }

  private divide(box: Box, outer: Face): Cell {
    const centre = centreOf(box);
    if (!overlaps(box, this.bounds)) return { centre, field: outer };
    const field = narrowed(outer, box);
    const sides = this.sidesIn(box);
    const cell: Cell = { centre, field };
    if (!this.mayCrease(box, field, sides.length)) return cell;
    if (++this.cells > MAX_CELLS) {
      this.unsearched ??= centre;
    } else if (longestSide(box) > CELL_SIDE * this.size.range(box)[0]) {
      cell.children = octants(box).map((child) => this.divide(child, field));
    } else {
      const faces = [...sides, ...branchesOf(field, box, CELL_SAMPLES)];
      if (faces.length > 1) this.sites.push({ box, faces });
      for (const face of faces) {
        if (!(face instanceof Formula)) continue;
        for (const planes of face.axesIn(box)) this.cones.push({ box, face, planes });
      }
    }
    return cell;
  }

  private mayCrease(box: Box, field: Face, sides: number): boolean {
    if (field instanceof Formula) {
      if (sides + field.switches.length === 0 && field.axesIn(box).length === 0) return false;
      const { lo, hi, maybeNaN } = field.rangeIn(box);
      return lo < 0 && (hi >= 0 || maybeNaN || sides > 1);
    }
    return sides > 0 && field !== NOTHING && this.probesFindSurface(box);
  }

  private probesFindSurface(box: Box): boolean {
    const diagonal = diagonalOf(box);
    if (diagonal > PROBED_SHARE * diagonalOf(this.bounds)) return true;
    return !this.probed!.isClear(...centreOf(box), diagonal);
  }

  private sidesIn(box: Box): Face[] {
    const { bounds } = this;
    return this.sides.filter((_, i) => box[i % 3] <= bounds[i] && bounds[i] <= box[(i % 3) + 3]);
  }
}

/** A cube, and off centre so that the planes of a tidy shape do not fall between cells. */
function rootCell(bounds: Box): Box {
  const side = longestSide(bounds);
  const centre = centreOf(bounds).map((value) => value + 0.0137 * side) as Point;
  return boxAround(...centre, 0.53 * side);
}

function octantOf(point: Point, centre: Point): number {
  return +(point[0] > centre[0]) + 2 * +(point[1] > centre[1]) + 4 * +(point[2] > centre[2]);
}

function narrowed(field: Face, box: Box): Face {
  return field instanceof Formula ? (field.within(box) ?? NOTHING) : field;
}

function branchesOf(field: Face, box: Box, samples: number): Face[] {
  if (field === NOTHING) return [];
  if (!(field instanceof Formula)) return [field];
  return field.branchesIn(box, samples).filter((branch) => branch.rangeIn(box).holdsZero);
}

/** Solids that are each a region; where they overlap, the first wins. */
export class OverlaidSolids {
  /** The solids' own, and those where two of their surfaces may meet. */
  readonly sites: Site[];
  readonly cones: Cone[];
  /** A place that was not searched for creases, if there is one. */
  unsearched: Point | undefined;
  private cells = 0;

  constructor(
    private readonly solids: Solid[],
    private readonly size: SizeField,
  ) {
    this.sites = solids.flatMap(({ sites }) => sites);
    this.cones = solids.flatMap(({ cones }) => cones);
    this.unsearched = solids.find(({ unsearched }) => unsearched)?.unsearched;
    this.findMeetings(rootCell(solids.map(({ bounds }) => bounds).reduce(union)), solids);
  }

  /** The index of the solid that has the point, or -1. */
  ownerOf(point: Point): number {
    return this.solids.findIndex((solid) => solid.holds(point));
  }

  facesNear(point: Point, reach: number): Face[] {
    return this.solids.flatMap((solid) => solid.facesNear(point, reach));
  }

  private findMeetings(box: Box, candidates: Solid[]): void {
    if (candidates.length < 2) return;
    const present = candidates.filter((solid) => solid.mayEndIn(box));
    if (present.length < 2) return;
    const centre = centreOf(box);
    if (++this.cells > MAX_CELLS) {
      this.unsearched ??= centre;
    } else if (longestSide(box) > CELL_SIDE * this.size.range(box)[0]) {
      for (const child of octants(box)) this.findMeetings(child, present);
    } else {
      const faces = present.flatMap((solid) => solid.facesNear(centre, longestSide(box) / 2));
      this.sites.push({ box, faces });
    }
  }
}
