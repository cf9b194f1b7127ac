// A tube around a trefoil knot: smooth, with much surface for its volume, as scanned parts have.

const TUBE_RADIUS = 0.45;

const cross = (a, b) =>
  [0, 1, 2].map((i) => {
    const [j, k] = [(i + 1) % 3, (i + 2) % 3];
    return a[j] * b[k] - a[k] * b[j];
  });
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));

function centreAt(t) {
  const fromAxis = 2 + Math.cos(3 * t);
  return [fromAxis * Math.cos(2 * t), fromAxis * Math.sin(2 * t), Math.sin(3 * t)];
}

function ringAt(t, sides) {
  const centre = centreAt(t);
  const tangent = unit(centreAt(t + 1e-6).map((value, axis) => value - centre[axis]));
  // The curve is never vertical, so this frame is continuous and closes up.
  const outward = unit(cross(tangent, [0, 0, 1]));
  const upward = cross(outward, tangent);
  return Array.from({ length: sides }, (_, side) => {
    const angle = (2 * Math.PI * side) / sides;
    const [u, v] = [TUBE_RADIUS * Math.cos(angle), TUBE_RADIUS * Math.sin(angle)];
    return centre.map((value, axis) => value + u * outward[axis] + v * upward[axis]);
  });
}

/** Has 2 · rings · sides triangles. */
export function knot(rings = 360, sides = 36) {
  const points = [];
  const faces = [];
  const at = (ring, side) => (ring % rings) * sides + (side % sides);
  for (let i = 0; i < rings; i++) {
    points.push(...ringAt((2 * Math.PI * i) / rings, sides));
    for (let j = 0; j < sides; j++) {
      faces.push([at(i, j), at(i + 1, j), at(i + 1, j + 1)]);
      faces.push([at(i, j), at(i + 1, j + 1), at(i, j + 1)]);
    }
  }
  return { points, faces };
}
