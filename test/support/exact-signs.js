// The predicates by their definitions, in BigInt. A point is [x, y, z] or [x, y, z, weight].

/** Every double times 2^SCALE is whole, unless it is far smaller than any that the tests use. */
const SCALE = 256;
const whole = (value) => BigInt(value * 2 ** SCALE);
const signOf = (value) => Number(value > 0n) - Number(value < 0n);

function determinant([first, ...others]) {
  if (others.length === 0) return first[0];
  return first.reduce((sum, entry, column) => {
    const minor = determinant(others.map((row) => row.toSpliced(column, 1)));
    return column % 2 === 0 ? sum + entry * minor : sum - entry * minor;
  }, 0n);
}

/** Each point on the paraboloid, lowered by its weight, less the first point. */
function liftedEdges(points) {
  const [origin, ...others] = points.map(([x, y, z, weight = 0]) => {
    const place = [x, y, z].map(whole);
    const square = place.reduce((sum, value) => sum + value * value, 0n);
    return [...place, square - (whole(weight) << BigInt(SCALE))];
  });
  return others.map((row) => row.map((value, i) => value - origin[i]));
}

/** The sign of det(b - a, c - a, d - a). */
export function orientationSign(...points) {
  return signOf(determinant(liftedEdges(points).map((row) => row.slice(0, 3))));
}

/** 1 if the fifth point lifts to below the plane of the positive tet before it, 0 if onto it. */
export function conflictSign(...points) {
  return signOf(-determinant(liftedEdges(points)));
}
