import { expect, test } from 'vitest';
import { Basis, splineCurve } from '../../dist/src/domain/cad/nurbs.js';

const SQUARE = [
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
];

test('a periodic rational spline on a square is a circle, in any period', () => {
  const poles = Float64Array.from(SQUARE.flatMap((xy, i) => [...xy, 0, i % 2 ? Math.SQRT1_2 : 1]));
  const knots = [0, 1, 2, 3, 4].map((knot) => [knot, 2]);
  const circle = splineCurve(new Basis(2, 8, knots, true), poles);
  for (let t = -4; t < 9; t += 0.37) expect(Math.hypot(...circle(t))).toBeCloseTo(1, 12);
  expect(circle(5)[1]).toBeCloseTo(1, 12);
});

test('a Bézier curve goes on beyond its ends', () => {
  const poles = Float64Array.of(0, 0, 0, 1, 0.5, 0, 0, 1, 1, 1, 0, 1);
  const parabola = splineCurve(Basis.bezier(2), poles);
  for (const t of [-0.5, 0, 0.25, 1, 1.5]) expect(parabola(t)[1]).toBeCloseTo(t * t, 12);
});
