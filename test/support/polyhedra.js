// Surfaces that are hard to mesh exactly, as { vertices, triangles }, anticlockwise from outside.
import { box, icosphere, merge, SurfaceBuilder, transform } from './shapes.js';

const onCircle = (turns, z) => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns), z];

/** A twisted prism that no tets on its own vertices fill. Its volume is √3 / 2. */
export function schoenhardt() {
  const builder = new SurfaceBuilder();
  const low = (i) => onCircle((i % 3) / 3, 0);
  const high = (i) => onCircle((i % 3) / 3 + 1 / 12, 1);
  builder.triangle(low(0), low(2), low(1));
  builder.triangle(high(0), high(1), high(2));
  for (let i = 0; i < 3; i++) builder.polygon([low(i), low(i + 1), high(i + 1), high(i)]);
  return builder.finish();
}

/**
 * Chazelle's polyhedron: a box with three notches from below, whose tips lie on z = xy, and three
 * across them from above, whose tips lie on z = xy + gap. Comes with its `volume`.
 */
export function chazelle(gap = 1 / 64) {
  const [side, bottom, top, taper] = [4, -1, 14, 1 / 32];
  const builder = new SurfaceBuilder();
  let volume = side * side * (top - bottom);

  // The floor, its notches, and the two walls in which they end.
  function addHalf(floor, ceiling, tipAt, place) {
    const add = (corners) => builder.polygon(corners.map(place));
    // The floor's outline at y, from left to right: a corner, then foot, tip and foot of each notch.
    const outline = (y) => [
      [0, y, floor],
      ...[1, 2, 3].flatMap((x) => {
        const tip = tipAt(x, y);
        const reach = taper * (tip - floor);
        return [
          [x - reach, y, floor],
          [x, y, tip],
          [x + reach, y, floor],
        ];
      }),
      [side, y, floor],
    ];
    const [front, back] = [outline(0), outline(side)];
    for (let i = 1; i < front.length; i++) add([front[i - 1], back[i - 1], back[i], front[i]]);
    for (const line of [front, back]) {
      const y = line[0][1];
      const addWall = (corners) => add(y === 0 ? corners : corners.toReversed());
      const peaks = [[0, y, ceiling], line[2], line[5], line[8], [side, y, ceiling]];
      for (let i = 0; i < 4; i++) addWall([line[3 * i], line[3 * i + 1], peaks[i + 1], peaks[i]]);
      for (let i = 1; i < 4; i++) addWall([peaks[0], peaks[i], peaks[i + 1]]);
    }
    for (const x of [1, 2, 3]) {
      const [near, far] = [tipAt(x, 0) - floor, tipAt(x, side) - floor];
      volume -= (taper * side * (near * near + near * far + far * far)) / 3;
    }
  }

  addHalf(
    bottom,
    top,
    (x, y) => x * y,
    (point) => point,
  );
  addHalf(
    -top,
    -bottom,
    (x, y) => -x * y - gap,
    ([x, y, z]) => [y, x, -z],
  );
  return { ...builder.finish(), volume };
}

/** A prism of height 1 on two unit sides at this angle. Its volume is half the angle's sine. */
export function wedge(degrees) {
  const builder = new SurfaceBuilder();
  const end = (z) => [[0, 0, z], onCircle(0, z), onCircle(degrees / 360, z)];
  const ends = [end(0), end(1)];
  builder.polygon(ends[0].toReversed());
  builder.polygon(ends[1]);
  builder.grid(3, 1, (i, j) => ends[j][i % 3]);
  return builder.finish();
}

/** A cone of radius and height 1, whose base is a fan about its centre. */
export function cone(sides) {
  const builder = new SurfaceBuilder();
  const rim = (i) => onCircle((i % sides) / sides, 0);
  for (let i = 0; i < sides; i++) {
    builder.triangle([0, 0, 0], rim(i + 1), rim(i));
    builder.triangle([0, 0, 1], rim(i), rim(i + 1));
  }
  return builder.finish();
}

/** The union of unit cubes with these lowest corners. They may touch at edges and vertices. */
export function polycube(cells) {
  const builder = new SurfaceBuilder();
  const filled = new Set(cells.map(String));
  for (const cell of cells) {
    for (let axis = 0; axis < 3; axis++) {
      const at = (...steps) => cell.map((value, i) => value + steps[(i - axis + 3) % 3]);
      if (!filled.has(String(at(1, 0, 0)))) builder.grid(1, 1, (i, j) => at(1, i, j));
      if (!filled.has(String(at(-1, 0, 0)))) builder.grid(1, 1, (i, j) => at(0, j, i));
    }
  }
  return builder.finish();
}

/** The middle cell of a block of 3 by 3 by 3, and about half of the others. */
export function randomPolycube(random) {
  const block = Array.from({ length: 27 }, (_, i) => [
    i % 3,
    Math.floor(i / 3) % 3,
    Math.floor(i / 9),
  ]);
  return polycube(block.filter((_, i) => i === 13 || random() < 0.5));
}

/** A spiky ball. It cannot cross itself, since each vertex moves along its own ray. */
export function randomStar(random) {
  return transform(icosphere(1), (point) => {
    const radius = 0.2 + random();
    return point.map((value) => value * radius);
  });
}

/** Cubes about the origin with these half-widths, from the outside in: solid, cavity, island. */
export function nestedCubes(...reaches) {
  const cubes = reaches.map((reach) => box([-reach, -reach, -reach], [reach, reach, reach]));
  return merge(...cubes.map((cube, i) => (i % 2 === 0 ? cube : flipped(cube))));
}

/** Reverses the triangles whose index `chooses` accepts. */
export function flipped({ vertices, triangles }, chooses = () => true) {
  const result = triangles.slice();
  for (let t = 0; 3 * t < result.length; t++) {
    if (chooses(t)) result.subarray(3 * t, 3 * t + 3).reverse();
  }
  return { vertices, triangles: result };
}

/** Cuts the first side of triangle t at these rising fractions, and fills the slit with flat triangles. */
export function withSeam({ vertices, triangles }, t, fractions) {
  const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
  const cuts = fractions.flatMap((share) =>
    [0, 1, 2].map((axis) => (1 - share) * vertices[3 * a + axis] + share * vertices[3 * b + axis]),
  );
  const line = [a, ...fractions.map((_, i) => vertices.length / 3 + i), b];
  const pieces = line.slice(1).flatMap((end, i) => [line[i], end, c]);
  const flat = fractions.flatMap((_, i) => [line[i + 1], line[i], b]);
  return {
    vertices: Float64Array.from([...vertices, ...cuts]),
    triangles: Int32Array.from([...triangles].toSpliced(3 * t, 3, ...pieces, ...flat)),
  };
}

/** Turns and moves a surface, so that rounding leaves no face aligned with an axis or quite flat. */
export function askew(surface) {
  const turned = ([x, y, z], angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return [z, cos * x - sin * y, sin * x + cos * y];
  };
  const offset = [3.1, -7.3, 1.7];
  return transform(surface, (point) =>
    [0.7, 1.9, 0.4].reduce(turned, point).map((value, axis) => value + offset[axis]),
  );
}

/** The text of an OFF file: a prism of height 1 on an anticlockwise outline, each end one polygon. */
export function prismOff(outline) {
  const count = outline.length;
  const points = [0, 1].flatMap((z) => outline.map(([x, y]) => `${x} ${y} ${z}`));
  const faces = [
    outline.map((_, i) => count - 1 - i),
    outline.map((_, i) => count + i),
    ...outline.map((_, i) => [i, (i + 1) % count, count + ((i + 1) % count), count + i]),
  ].map((face) => `${face.length} ${face.join(' ')}`);
  return ['OFF', `${points.length} ${faces.length} 0`, ...points, ...faces, ''].join('\n');
}

/** On a unit square. */
export function pyramid(height) {
  const builder = new SurfaceBuilder();
  const base = [
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 0],
    [0, 1, 0],
  ];
  builder.polygon(base.toReversed());
  base.forEach((corner, i) => builder.triangle(corner, base[(i + 1) % 4], [0.5, 0.5, height]));
  return builder.finish();
}

/** Rectangles of unequal widths that share one segment, as sheets for a box about the origin. */
export function wheel(count) {
  const builder = new SurfaceBuilder();
  for (let i = 0; i < count; i++) {
    const [x, y] = onCircle(i / count, 0).map((value) => value * (0.5 + 0.013 * ((7 * i) % count)));
    builder.polygon([
      [0, 0, -0.5],
      [x, y, -0.5],
      [x, y, 0.5],
      [0, 0, 0.5],
    ]);
  }
  return builder.finish();
}

/** Two sets of thin bars, which cross each other a millionth of their length apart. */
export function grating(bars) {
  const width = 0.3 / bars;
  const steps = Array.from({ length: bars }, (_, i) => (i + 0.3) / bars);
  return merge(
    ...steps.map((at) => box([at, 0, -width], [at + width, 1, 0])),
    ...steps.map((at) => box([0, at, 1e-6], [1, at + width, width])),
  );
}
