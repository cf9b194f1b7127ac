import { centreOf, diagonalOf, type Point } from '../../geometry/box.js';
import { cross, dot, moved, scaled, unit } from '../../geometry/points.js';
import type { SizeField } from '../../sizing/size-field.js';
import { meet, planeOf, type FacePair } from './faces.js';
import type { Cone, OverlaidSolids } from './solid.js';

/** A point on a crease. */
export interface Fold {
  faces: FacePair;
  point: Point;
  tangent: Point;
  /** Of the angle by which the boundary turns across the crease. */
  cosine: number;
}

/** A sheet of boundary that leaves a crease. */
interface Wing {
  way: Point;
  /** The solids on its two sides. */
  owners: number[];
}

/** In sizes, and in coordinates where those leave too few digits. */
const GRAIN = 1e-5;
const GRAIN_PER_COORDINATE = 1e-10;
/** In grains: how far to either side of a face the solid is probed. */
const PROBE_DEPTH = 0.01;
const TIP_DEPTH = 100;

/**
 * Tells where two faces really fold the boundary. It asks the solid itself rather than the
 * formula's structure, so hidden, repeated and coincident faces need no cases of their own.
 */
export class FoldFinder {
  /** The cosine of the least fold that counts. */
  readonly flattest: number;

  constructor(
    private readonly solid: OverlaidSolids,
    private readonly size: SizeField,
    leastAngle: number,
  ) {
    this.flattest = Math.cos((leastAngle * Math.PI) / 180) - 1e-6;
  }

  /** The length under which points count as one. */
  grainAt(point: Point): number {
    const farthest = Math.max(Math.abs(point[0]), Math.abs(point[1]), Math.abs(point[2]));
    return Math.max(GRAIN * this.size.at(...point), GRAIN_PER_COORDINATE * farthest);
  }

  /** The fold at a distance from another, along its tangent. */
  ahead({ faces, point, tangent }: Fold, distance: number): Fold | undefined {
    const guess = moved(point, tangent, distance);
    const fold = this.near(faces, guess, Math.abs(distance) / 4 + this.grainAt(point));
    return fold && dot(fold.tangent, tangent) < 0 ? reversed(fold) : fold;
  }

  near(faces: FacePair, guess: Point, reach: number): Fold | undefined {
    const point = meet(faces, guess, reach, this.grainAt(guess));
    return point && this.at(faces, point);
  }

  at(faces: FacePair, point: Point): Fold | undefined {
    const grain = this.grainAt(point);
    const [a, b] = faces.map((face) => planeOf(face, point, grain).normal);
    const tangent = unit(cross(a, b));
    const alongA = this.wingsOf(point, a, tangent, grain);
    const alongB = alongA.length > 0 ? this.wingsOf(point, b, tangent, grain) : [];
    if (alongB.length === 0) return undefined;
    const wings = [...alongA, ...alongB];
    if (wings.length > 2) {
      // Where three regions meet there is a crease at any angle. The outside counts as one.
      const owners = new Set(wings.flatMap(({ owners }) => owners));
      return owners.size > 2 ? { faces, point, tangent, cosine: -1 } : undefined;
    }
    const cosine = -dot(wings[0].way, wings[1].way);
    return cosine < this.flattest ? { faces, point, tangent, cosine } : undefined;
  }

  /** The cone's tip, if that is sharp and on the boundary. */
  tipOf({ box, face, planes }: Cone): Point | undefined {
    const grain = this.grainAt(centreOf(box));
    const tip = meet(planes, centreOf(box), diagonalOf(box), grain);
    if (!tip) return undefined;
    const [a, b] = planes.map((plane) => planeOf(plane, tip, grain).normal);
    const axis = unit(cross(a, b));
    const valuesAlong = (way: Point): number[] =>
      [grain, -grain].map((by) => face.at(...moved(tip, way, by)));
    const [left, right] = valuesAlong(a);
    const [up, down] = valuesAlong(axis);
    const fold = 2 * Math.atan(Math.abs((left + right) / (up - down)));
    const isShown = [a, b].some((way) =>
      [grain, -grain].some((by) => this.isBoundary(moved(tip, way, by), axis, TIP_DEPTH * grain)),
    );
    return isShown && Math.cos(fold) < this.flattest ? tip : undefined;
  }

  /** The ways from the crease in which a face is boundary. */
  private wingsOf(point: Point, normal: Point, tangent: Point, grain: number): Wing[] {
    const wings: Wing[] = [];
    for (const way of [cross(normal, tangent), cross(tangent, normal)]) {
      const owners = this.ownersBeside(moved(point, way, grain), normal, PROBE_DEPTH * grain);
      if (owners[0] !== owners[1]) wings.push({ way, owners });
    }
    return wings;
  }

  private isBoundary(point: Point, normal: Point, depth: number): boolean {
    const [front, back] = this.ownersBeside(point, normal, depth);
    return front !== back;
  }

  private ownersBeside(point: Point, normal: Point, depth: number): number[] {
    return [depth, -depth].map((by) => this.solid.ownerOf(moved(point, normal, by)));
  }
}

export function reversed(fold: Fold): Fold {
  return { ...fold, tangent: scaled(fold.tangent, -1) };
}
