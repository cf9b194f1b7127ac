// Where nodes lie: in a local system, and in the instance of their part.
import type { Point } from '../../geometry/box.js';
import { type Frame, mapPoint } from '../../geometry/image.js';
import { cross, minus, unit } from '../../geometry/points.js';
import { type Card, fault, realNumber, type Row, rowsOf } from './cards.js';

function numbersOf(row: Row, first: number, length: number): number[] {
  return Array.from({ length }, (_, i) => realNumber(row, row.fields[first + i]));
}

function pointAt(row: Row, first: number): Point {
  return numbersOf(row, first, 3) as Point;
}

/** A *SYSTEM gives an origin, and perhaps a point on its x axis and one in its xy plane. */
export function localSystemOf(card: Card): Frame | undefined {
  const [first, second] = rowsOf(card);
  if (!first) return undefined;
  const origin = pointAt(first, 0);
  const along = first.fields.length > 3 ? minus(pointAt(first, 3), origin) : undefined;
  if (!along) return [1, 0, 0, 0, 1, 0, 0, 0, 1, ...origin];
  const x = unit(second ? along : [along[0], along[1], 0]);
  const z: Point = second ? unit(cross(x, minus(pointAt(second, 0), origin))) : [0, 0, 1];
  const y = cross(z, x);
  if (!(Math.hypot(...y) > 0.5)) {
    throw fault(first, 'points that span the axes of the *SYSTEM', first.fields.join());
  }
  return [...x, ...y, ...z, ...origin];
}

/** The global place of the node in a row of a *NODE card. */
export function nodePlacer(card: Card, local: Frame | undefined): (row: Row) => Point {
  const system = card.parameters.get('system')?.toUpperCase() ?? 'R';
  if (system !== 'R' && system !== 'C') {
    throw fault(card, 'SYSTEM=R or SYSTEM=C', system, 'export rectangular coordinates');
  }
  return (row) => {
    let point = pointAt(row, 1);
    if (system === 'C') {
      const [cos, sin] = cosineAndSine(point[1]);
      point = [point[0] * cos, point[0] * sin, point[2]];
    }
    if (local) point = mapPoint(local, ...point);
    if (!point.every(Number.isFinite)) throw fault(row, 'a finite place', row.fields.join());
    return point;
  };
}

/** An instance is shifted, and then turned by an angle in degrees about the line from a to b. */
export function placeInstance(coordinates: Float64Array, placement: Card): void {
  for (const row of rowsOf(placement)) {
    if (row.fields.length > 3) {
      rotate(coordinates, numbersOf(row, 0, 7));
    } else {
      const offset = pointAt(row, 0);
      for (let i = 0; i < coordinates.length; i++) coordinates[i] += offset[i % 3];
    }
    if (!coordinates.every(Number.isFinite)) {
      throw fault(row, 'a finite shift, and an axis', row.fields.join());
    }
  }
}

/** Exact at right angles, so that parts that are turned by one still meet. */
function cosineAndSine(degrees: number): number[] {
  const angle = (degrees * Math.PI) / 180;
  const values = [Math.cos(angle), Math.sin(angle)];
  return degrees % 90 === 0 ? values.map(Math.round) : values;
}

/** Rodrigues' formula. */
function rotate(coordinates: Float64Array, [ax, ay, az, bx, by, bz, degrees]: number[]): void {
  if (degrees === 0) return;
  const length = Math.hypot(bx - ax, by - ay, bz - az);
  const [u, v, w] = [(bx - ax) / length, (by - ay) / length, (bz - az) / length];
  const [cos, sin] = cosineAndSine(degrees);
  for (let at = 0; at < coordinates.length; at += 3) {
    const [x, y, z] = [coordinates[at] - ax, coordinates[at + 1] - ay, coordinates[at + 2] - az];
    const along = (u * x + v * y + w * z) * (1 - cos);
    coordinates[at] = ax + x * cos + (v * z - w * y) * sin + u * along;
    coordinates[at + 1] = ay + y * cos + (w * x - u * z) * sin + v * along;
    coordinates[at + 2] = az + z * cos + (u * y - v * x) * sin + w * along;
  }
}
