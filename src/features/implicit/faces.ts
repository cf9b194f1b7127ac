import type { Point } from '../../geometry/box.js';
import { cross, distanceBetween, dot, moved, scaled, unit } from '../../geometry/points.js';

/** A smooth function whose zeros may hold a part of the boundary. Its sign means nothing. */
export interface Face {
  at(x: number, y: number, z: number): number;
}

export type FacePair = [Face, Face];

/** A face to first order about a point. */
interface Plane {
  normal: Point;
  /** The point's signed distance. */
  height: number;
}

const NEWTON_STEPS = 12;
/** Normals that span less than this meet nowhere in particular. */
const LEAST_SPAN = 1e-4;

/** Here and below, `grain` is the length under which points count as one. */
export function planeOf(face: Face, [x, y, z]: Point, grain: number): Plane {
  const h = grain / 4;
  const change: Point = [
    face.at(x + h, y, z) - face.at(x - h, y, z),
    face.at(x, y + h, z) - face.at(x, y - h, z),
    face.at(x, y, z + h) - face.at(x, y, z - h),
  ];
  const inverse = 1 / Math.sqrt(dot(change, change));
  return { normal: scaled(change, inverse), height: 2 * h * inverse * face.at(x, y, z) };
}

export function passesThrough(face: Face, point: Point, grain: number): boolean {
  return Math.abs(planeOf(face, point, grain).height) < grain;
}

/** Newton's method for where three faces meet, or for a near point where two do, within `reach`. */
export function meet(faces: Face[], start: Point, reach: number, grain: number): Point | undefined {
  let point = start;
  for (let count = 0; count < NEWTON_STEPS; count++) {
    const [a, b, third] = faces.map((face) => planeOf(face, point, grain));
    const across = cross(a.normal, b.normal);
    const c = third ?? { normal: unit(across), height: 0 };
    const span = dot(across, c.normal);
    if (!(Math.abs(span) > LEAST_SPAN)) return undefined;
    let step = scaled(across, c.height);
    step = moved(step, cross(b.normal, c.normal), a.height);
    step = moved(step, cross(c.normal, a.normal), b.height);
    point = moved(point, step, -1 / span);
    if (!(distanceBetween(point, start) <= reach)) return undefined;
    // The error after a step is about its square.
    if (Math.sqrt(dot(step, step)) < 1e-3 * grain * Math.abs(span)) return point;
  }
  return undefined;
}
