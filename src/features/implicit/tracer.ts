import { centreOf, diagonalOf, type Box, type Point } from '../../geometry/box.js';
import { cross, distanceBetween, dot, minus, moved, unit } from '../../geometry/points.js';
import type { Creases } from '../creases.js';
import type { ScalarField } from '../../domain/function/expression/compile.js';
import type { Expression } from '../../domain/function/expression/expression.js';
import type { SizeField } from '../../sizing/size-field.js';
import { meet, passesThrough, planeOf, type Face, type FacePair } from './faces.js';
import { FoldFinder, reversed, type Fold } from './folds.js';
import { Nearby } from './nearby.js';
import { Network } from './network.js';
import { OverlaidSolids, Solid } from './solid.js';

/** In sizes. */
const LONGEST_STEP = 0.5;
const FIRST_STEP = 1 / 8;
/** In radians, from one step to the next. */
export const MAX_TURN = 0.1;
/** In grains: creases start this far from a junction, and junctions that near are one. */
const JUNCTION_RADIUS = 100;
/** Ways out of a junction with a greater cosine are the same. */
const SAME_WAY = 1 - 1e-5;
/** A face that crosses a crease at a smaller sine makes no corner with it. */
const LEAST_CROSSING = 0.01;
const MAX_PASSES = 3;
const MAX_STEPS = 4_000_000;

/** Where tracing starts and stops: a corner, the end of a crease, or a seed in the midst of one. */
interface Junction {
  point: Point;
  /** A little way out along each crease. */
  exits: Fold[];
  /** The directions that are traced already. */
  taken: Point[];
}

interface TracedCreases {
  creases: Creases;
  /** A place where a crease was lost, if there is one. */
  lostPlace?: Point;
}

/**
 * Finds where the solid f < 0 within the bounds folds by more than `leastAngle` degrees. Of a plain
 * function, only the creases on the bounds are found. A tolerance of 0 sets no limit of its own.
 * Several functions are overlaid regions, winners first.
 */
export function traceCreases(
  f: Expression | ScalarField | (Expression | ScalarField)[],
  bounds: Box,
  size: SizeField,
  tolerance: number,
  leastAngle = 10,
): TracedCreases {
  const solids = [f].flat().map((source) => new Solid(source, bounds, size));
  const solid = new OverlaidSolids(solids, size);
  return new Tracer(solid, new FoldFinder(solid, size, leastAngle), size, tolerance).run();
}

/** Marches along pairs of faces by prediction and correction (Bajaj and others, 1988). */
class Tracer {
  private readonly junctions: Junction[] = [];
  private readonly nearby = new Nearby<Junction>();
  private network = new Network();
  private followed = 0;
  private steps = 0;
  private lostPlace: Point | undefined;
  /** Whether a step has passed over a junction that was found only later. */
  private hasOverrun = false;

  constructor(
    private readonly solid: OverlaidSolids,
    private readonly folds: FoldFinder,
    private readonly size: SizeField,
    private readonly tolerance: number,
  ) {}

  run(): TracedCreases {
    const tips = this.addTips();
    for (const { box, faces } of this.solid.sites) {
      for (const pair of pairsOf(faces)) this.seed(pair, centreOf(box), 0.75 * diagonalOf(box));
    }
    for (let pass = 1; this.hasOverrun && pass < MAX_PASSES; pass++) {
      this.hasOverrun = false;
      this.network = new Network();
      this.followed = 0;
      for (const junction of this.junctions) junction.taken = [];
      this.followExits();
    }
    return {
      creases: this.network.toCreases(tips),
      lostPlace: this.lostPlace ?? this.solid.unsearched,
    };
  }

  private addTips(): Point[] {
    for (const cone of this.solid.cones) {
      const tip = this.folds.tipOf(cone);
      if (tip && !this.junctionAt(tip)) this.addJunction(tip, []);
    }
    return this.junctions.map(({ point }) => point);
  }

  private junctionAt(point: Point): Junction | undefined {
    const radius = JUNCTION_RADIUS * this.folds.grainAt(point);
    return this.nearby
      .around(point)
      .find((junction) => distanceBetween(junction.point, point) < radius);
  }

  private seed(faces: FacePair, guess: Point, reach: number): void {
    const { folds } = this;
    const grain = folds.grainAt(guess);
    const point = meet(faces, guess, reach, grain);
    if (!point || this.network.covers(point)) return;
    const fold = folds.at(faces, point);
    if (!fold) return;
    const ways = [fold, reversed(fold)];
    const radius = JUNCTION_RADIUS * grain;
    if (!ways.every((way) => folds.ahead(way, 4 * radius))) return;
    const exits = ways.flatMap((way) => folds.ahead(way, radius) ?? []);
    this.addJunction(point, exits);
    this.followExits();
  }

  private addJunction(point: Point, exits: Fold[]): Junction {
    const junction = { point, exits, taken: [] };
    this.junctions.push(junction);
    this.nearby.add(junction, point, 2 * LONGEST_STEP * this.size.at(...point));
    return junction;
  }

  private followExits(): void {
    while (this.followed < this.junctions.length) {
      const junction = this.junctions[this.followed++];
      for (const exit of junction.exits) {
        if (take(junction, unit(minus(exit.point, junction.point)))) this.follow(junction, exit);
      }
    }
  }

  private follow(start: Junction, exit: Fold): void {
    const { folds } = this;
    const path = [start.point];
    let fold = exit;
    let step = FIRST_STEP * this.size.at(...exit.point);
    let turnSinceLast = 0;
    /** Once a step has failed, the rest is a bisection for the crease's end. */
    let limit = Infinity;
    for (; this.steps < MAX_STEPS; this.steps++) {
      const grain = folds.grainAt(fold.point);
      step = Math.min(step, limit / 2, LONGEST_STEP * this.size.at(...fold.point));
      const next = folds.ahead(fold, step);
      const turn = next ? distanceBetween(next.tangent, fold.tangent) : 0;
      if (step > grain && this.isTooCurved(step, turn)) {
        step /= 2;
        continue;
      }
      const known = this.junctionAhead(fold, next ? step : 0, path.length > 1 ? undefined : start);
      if (known) return this.finish(path, fold, known);
      if (next) {
        turnSinceLast += turn;
        if (limit === Infinity || turnSinceLast > MAX_TURN / 4) {
          path.push(next.point);
          turnSinceLast = 0;
        }
        fold = next;
        limit -= step;
        if (!this.isTooCurved(2 * step, 2 * turn)) step *= 2;
      } else {
        limit = step;
      }
      if (limit > grain) continue;
      // A long step can fail merely because the crease bends away.
      const beyond = folds.ahead(fold, 4 * grain);
      if (!beyond) return this.finish(path, fold, this.junctionAtEnd(fold));
      [fold, limit, step] = [beyond, Infinity, JUNCTION_RADIUS * grain];
    }
    this.lostPlace ??= fold.point;
  }

  private isTooCurved(step: number, turn: number): boolean {
    const sag = (step * turn) / 8;
    return turn > MAX_TURN || (this.tolerance > 0 && sag > this.tolerance / 10);
  }

  /** The first junction that the crease runs into within the step. */
  private junctionAhead(fold: Fold, step: number, except?: Junction): Junction | undefined {
    const grain = this.folds.grainAt(fold.point);
    let first: Junction | undefined;
    let nearest = 1.01 * step + grain;
    for (const junction of this.nearby.around(fold.point)) {
      const distance = distanceBetween(junction.point, fold.point);
      if (distance > nearest || junction === except) continue;
      if (dot(minus(junction.point, fold.point), fold.tangent) < 0.9 * distance) continue;
      if (!fold.faces.every((face) => passesThrough(face, junction.point, grain))) continue;
      [first, nearest] = [junction, distance];
    }
    return first;
  }

  private finish(path: Point[], { faces, point }: Fold, end: Junction): void {
    const grain = this.folds.grainAt(point);
    const radius = JUNCTION_RADIUS * grain;
    while (path.length > 1 && distanceBetween(path[path.length - 1], end.point) < radius)
      path.pop();
    const last = path[path.length - 1];
    if (last === end.point) return;
    // The way back is measured as exits are, since a chord leaves in another direction.
    const guess = moved(end.point, unit(minus(last, end.point)), radius);
    const back = meet(faces, guess, radius, grain) ?? guess;
    if (!take(end, unit(minus(back, end.point)))) {
      this.hasOverrun = true;
      return;
    }
    path.push(end.point);
    for (let i = 1; i < path.length; i++) {
      this.network.add({ from: path[i - 1], to: path[i], faces, grain });
    }
  }

  private junctionAtEnd(end: Fold): Junction {
    const grain = this.folds.grainAt(end.point);
    const radius = JUNCTION_RADIUS * grain;
    const faces = this.solid.facesNear(end.point, radius);
    const point = cornerAt(end, faces, grain) ?? end.point;
    const known = this.junctionAt(point);
    if (known) return known;
    if (this.network.covers(point)) this.hasOverrun = true;

    const present = faces.filter((face) => passesThrough(face, point, grain));
    const exits = pairsOf(present).flatMap((pair) => this.exitsAlong(pair, point));
    const goesOn = exits.some(({ tangent }) => dot(tangent, end.tangent) > -SAME_WAY);
    const hasFaded = end.cosine > this.folds.flattest - 0.01;
    if (!goesOn && !hasFaded && point === end.point) this.lostPlace ??= point;
    return this.addJunction(point, exits);
  }

  private exitsAlong(faces: FacePair, point: Point): Fold[] {
    const grain = this.folds.grainAt(point);
    const [a, b] = faces.map((face) => planeOf(face, point, grain).normal);
    const way = { faces, point, tangent: unit(cross(a, b)), cosine: 1 };
    return [way, reversed(way)].flatMap(
      (from) => this.folds.ahead(from, JUNCTION_RADIUS * grain) ?? [],
    );
  }
}

/** Where the face that crosses the crease most squarely meets it, near its end. */
function cornerAt(end: Fold, faces: Face[], grain: number): Point | undefined {
  const crossings = faces
    .map((face) => ({
      face,
      sine: Math.abs(dot(planeOf(face, end.point, grain).normal, end.tangent)),
    }))
    .filter(({ sine }) => sine > LEAST_CROSSING)
    .sort((a, b) => b.sine - a.sine);
  for (const { face } of crossings) {
    const corner = meet([...end.faces, face], end.point, JUNCTION_RADIUS * grain, grain);
    if (corner) return corner;
  }
  return undefined;
}

/** Marks a direction as traced; false if it was already. */
function take({ taken }: Junction, way: Point): boolean {
  if (taken.some((other) => dot(other, way) > SAME_WAY)) return false;
  taken.push(way);
  return true;
}

function pairsOf(faces: Face[]): FacePair[] {
  return faces.flatMap((face, i) => faces.slice(i + 1).map((other): FacePair => [face, other]));
}
