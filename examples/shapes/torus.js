/** The signed distance to a ring of radius 1, whose tube has the radius 0.4. */
export function torus(x, y, z) {
  return Math.hypot(Math.hypot(x, y) - 1, z) - 0.4;
}
