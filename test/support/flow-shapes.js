// Bodies and ducts for boundary layers.

/** The triangles between rings of equally many points. */
function lofted(rings) {
  const count = rings[0].length;
  const triangles = [];
  for (let ring = 0; ring + 1 < rings.length; ring++) {
    for (let i = 0; i < count; i++) {
      const [a, b] = [count * ring + i, count * ring + ((i + 1) % count)];
      triangles.push(a, b, b + count, a, b + count, a + count);
    }
  }
  return { vertices: Float64Array.from(rings.flat(2)), triangles: Int32Array.from(triangles) };
}

/** A convex outline in x and y, anticlockwise, from z = 0 up to the span. */
function extruded(outline, span) {
  const count = outline.length;
  const { vertices, triangles } = lofted([0, span].map((z) => outline.map((it) => [...it, z])));
  const ends = [];
  for (let i = 1, j = count - 1; i < j;) {
    const [a, b, c] = i < count - j + 1 ? [i - 1, i++, j] : [i - 1, j - 1, j--];
    ends.push(a, c, b, a + count, b + count, c + count);
  }
  return { vertices, triangles: Int32Array.from([...triangles, ...ends]) };
}

/** Of radius 1, with open ends, round a quarter of a circle. */
export function bentPipe(bendRadius = 3, sides = 24, steps = 18) {
  const pointAt = (step, side) => {
    const [along, round] = [(Math.PI / 2) * (step / steps), (2 * Math.PI * side) / sides];
    const reach = bendRadius + Math.cos(round);
    return [reach * Math.cos(along), reach * Math.sin(along), -Math.sin(round)];
  };
  return lofted(
    Array.from({ length: steps + 1 }, (_, i) =>
      Array.from({ length: sides }, (_, j) => pointAt(i, j)),
    ),
  );
}

/** NACA 0012 of chord 1, with a sharp trailing edge. */
export function wing(span, steps = 16) {
  const outline = Array.from({ length: 2 * steps }, (_, i) => {
    const angle = (Math.PI * i) / steps;
    const x = Math.sin(Math.abs(angle - Math.PI) / 2) ** 2;
    const polynomial = -0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4;
    return [x, i % steps && 0.6 * Math.sign(steps - i) * (0.2969 * Math.sqrt(x) + polynomial)];
  });
  return extruded(outline, span);
}

/** Of length 4 and depth 1. Its width falls from 1 to `gap`. */
export function narrowingChannel(gap) {
  return extruded(
    [
      [0, -0.5],
      [4, -gap / 2],
      [4, gap / 2],
      [0, 0.5],
    ],
    1,
  );
}
