// Gives the triangles that pass a user's tests markers of their own.
import { InputError } from '../base/errors.js';
import { emptyBox, formatPoint, include } from '../geometry/box.js';
import { normalAt } from '../geometry/vectors.js';
import type { Marking } from './default-markers.js';

export interface NameTest {
  name: string;
  /** As the user wrote it, for messages. */
  text: string;
  /** Only such a test can choose triangles inside the solid, so `x < 0` leaves interfaces alone. */
  usesMarker: boolean;
  /** Of a triangle's centre, its unit normal and its marker. Zero and NaN fail. */
  passes(
    x: number,
    y: number,
    z: number,
    nx: number,
    ny: number,
    nz: number,
    marker: number,
  ): number;
}

interface SidedTriangles {
  points: Float64Array;
  /** The number of values that `points` holds for each vertex. */
  stride: number;
  triangles: Int32Array;
  /**
   * For each triangle: the region behind it, then the one that its normal points into; 0 is the
   * outside. The outward normal leaves the higher region. Without them, each faces outward.
   */
  regions?: Int32Array;
}

/**
 * The first test that a triangle passes gives it its name. New names are numbered in order after
 * all other markers, which keep their numbers; a name that is there already gains the triangles.
 */
export function nameMarkers(sided: SidedTriangles, given: Marking, tests: NameTest[]): Marking {
  const markerNames = new Map(given.markerNames);
  let last = [...markerNames.keys(), ...new Set(given.markers)].reduce((a, b) => Math.max(a, b), 0);
  const markerOfTest = tests.map(({ name }) => {
    const known = [...markerNames].find(([, other]) => other === name);
    if (!known) markerNames.set(++last, name);
    return known?.[0] ?? last;
  });

  const winners = firstPassed(sided, given.markers, tests);
  const idle = tests.findIndex(({ name }) => !winners.some((i) => tests[i]?.name === name));
  if (idle >= 0) throw unmatched(sided, given.markers, tests[idle]);
  const markers = given.markers.map((marker, t) => markerOfTest[winners[t]] ?? marker);
  return { markers, markerNames };
}

/** For each triangle, the index of a test or -1. */
function firstPassed(sided: SidedTriangles, markers: Int32Array, tests: NameTest[]): Int32Array {
  const { regions } = sided;
  const place = new Float64Array(6);
  return markers.map((marker, t) => {
    measure(sided, t, place);
    const isInner = regions && regions[2 * t] > 0 && regions[2 * t + 1] > 0;
    for (let i = 0; i < tests.length; i++) {
      if (isInner && !tests[i].usesMarker) continue;
      if (tests[i].passes(place[0], place[1], place[2], place[3], place[4], place[5], marker))
        return i;
    }
    return -1;
  });
}

/** Writes the centre and the outward normal. Both are exact along an axis that the triangle faces. */
function measure(
  { points: p, stride, triangles, regions }: SidedTriangles,
  t: number,
  out: Float64Array,
): void {
  const a = stride * triangles[3 * t];
  const b = stride * triangles[3 * t + 1];
  const c = stride * triangles[3 * t + 2];
  const sign = regions && regions[2 * t] < regions[2 * t + 1] ? -1 : 1;
  const length = sign * normalAt(p, a, b, c, out, 3);
  for (let k = 0; k < 3; k++) {
    out[k] = p[a + k] + (p[b + k] - p[a + k] + (p[c + k] - p[a + k])) / 3;
    out[3 + k] /= length;
  }
}

function unmatched(sided: SidedTriangles, markers: Int32Array, test: NameTest): InputError {
  const problem = `The name ${JSON.stringify(test.name)} matches no triangle`;
  if (firstPassed(sided, markers, [test]).includes(0)) {
    return new InputError(`${problem} that an earlier name has not taken; give it first.`);
  }
  const box = emptyBox();
  const place = new Float64Array(6);
  for (let t = 0; t < markers.length; t++) {
    measure(sided, t, place);
    include(box, place[0], place[1], place[2]);
  }
  const [x0, y0, z0, x1, y1, z1] = box;
  return new InputError(
    `${problem}: ${JSON.stringify(test.text)} holds at none of their centres, which lie from ${formatPoint(x0, y0, z0)} to ${formatPoint(x1, y1, z1)}; change the test.`,
  );
}
