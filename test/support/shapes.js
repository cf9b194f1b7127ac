// Closed surfaces as { vertices, triangles }, anticlockwise from outside.

/** Collects triangles by the coordinates of their corners, and welds equal corners. */
export class SurfaceBuilder {
  #indices = new Map();
  #vertices = [];
  #triangles = [];

  triangle(...corners) {
    for (const corner of corners) {
      const key = corner.join();
      if (!this.#indices.has(key)) {
        this.#indices.set(key, this.#indices.size);
        this.#vertices.push(...corner);
      }
      this.#triangles.push(this.#indices.get(key));
    }
  }

  /** A convex polygon, as a fan from its first corner. */
  polygon(corners) {
    for (let i = 2; i < corners.length; i++) this.triangle(corners[0], corners[i - 1], corners[i]);
  }

  /** Two triangles for each cell of a grid whose nodes lie at `pointAt(i, j)`. */
  grid(columns, rows, pointAt) {
    for (let i = 0; i < columns; i++) {
      for (let j = 0; j < rows; j++) {
        this.triangle(pointAt(i, j), pointAt(i + 1, j), pointAt(i + 1, j + 1));
        this.triangle(pointAt(i, j), pointAt(i + 1, j + 1), pointAt(i, j + 1));
      }
    }
  }

  finish() {
    return {
      vertices: Float64Array.from(this.#vertices),
      triangles: Int32Array.from(this.#triangles),
    };
  }
}

function* triples(array) {
  for (let i = 0; i < array.length; i += 3) yield [array[i], array[i + 1], array[i + 2]];
}

function withLength(vector, length) {
  const scale = length / Math.hypot(...vector);
  return vector.map((component) => component * scale);
}

export function box(min = [0, 0, 0], max = [1, 1, 1]) {
  return griddedBox(1, min, max);
}

/** A box whose faces are grids of `cells` by `cells`: many coplanar and cospherical points. */
export function griddedBox(cells, min = [0, 0, 0], max = [1, 1, 1]) {
  const builder = new SurfaceBuilder();
  const place = (step, axis) => (min[axis] * (cells - step) + max[axis] * step) / cells;
  for (let axis = 0; axis < 3; axis++) {
    const pointAt = (level, i, j) => {
      const steps = [];
      steps[axis] = level;
      steps[(axis + 1) % 3] = i;
      steps[(axis + 2) % 3] = j;
      return steps.map(place);
    };
    builder.grid(cells, cells, (i, j) => pointAt(0, j, i));
    builder.grid(cells, cells, (i, j) => pointAt(cells, i, j));
  }
  return builder.finish();
}

function icosahedronFaces() {
  const height = 1 / Math.sqrt(5);
  // Ten corners zigzag around the equator, between the two poles.
  const ring = Array.from({ length: 10 }, (_, i) => [
    2 * height * Math.cos((i * Math.PI) / 5),
    2 * height * Math.sin((i * Math.PI) / 5),
    i % 2 === 0 ? height : -height,
  ]);
  const faces = [];
  for (let i = 0; i < 10; i += 2) {
    const [a, b, c, d] = [0, 1, 2, 3].map((step) => ring[(i + step) % 10]);
    faces.push([[0, 0, 1], a, c], [a, b, c], [c, b, d], [[0, 0, -1], d, b]);
  }
  return faces;
}

/** A sphere about the origin, of 20 · 4^subdivisions triangles. */
export function icosphere(subdivisions = 2, radius = 1) {
  const builder = new SurfaceBuilder();
  const between = (p, q) => withLength([p[0] + q[0], p[1] + q[1], p[2] + q[2]], 1);
  const subdivide = (a, b, c, depth) => {
    if (depth === 0) {
      builder.triangle(withLength(a, radius), withLength(b, radius), withLength(c, radius));
      return;
    }
    const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
    subdivide(a, ab, ca, depth - 1);
    subdivide(b, bc, ab, depth - 1);
    subdivide(c, ca, bc, depth - 1);
    subdivide(ab, bc, ca, depth - 1);
  };
  for (const [a, b, c] of icosahedronFaces()) subdivide(a, b, c, subdivisions);
  return builder.finish();
}

/** A torus around the z axis. */
export function torus(major = 1, minor = 0.4, majorSegments = 48, minorSegments = 24) {
  const builder = new SurfaceBuilder();
  builder.grid(majorSegments, minorSegments, (i, j) => {
    const around = (2 * Math.PI * (i % majorSegments)) / majorSegments;
    const across = (2 * Math.PI * (j % minorSegments)) / minorSegments;
    const fromAxis = major + minor * Math.cos(across);
    return [fromAxis * Math.cos(around), fromAxis * Math.sin(around), minor * Math.sin(across)];
  });
  return builder.finish();
}

/** Moves each vertex to `move([x, y, z])`. A mirroring turns the surface inside out. */
export function transform({ vertices, triangles }, move) {
  const moved = [...triples(vertices)].flatMap((point) => move(point));
  return { vertices: Float64Array.from(moved), triangles: triangles.slice() };
}

export function translate(surface, offset) {
  return transform(surface, (point) => point.map((value, axis) => value + offset[axis]));
}

/** Several surfaces as the shells of one. Nothing is welded. */
export function merge(...surfaces) {
  const vertices = [];
  const triangles = [];
  for (const surface of surfaces) {
    const first = vertices.length / 3;
    for (const value of surface.vertices) vertices.push(value);
    for (const index of surface.triangles) triangles.push(first + index);
  }
  return { vertices: Float64Array.from(vertices), triangles: Int32Array.from(triangles) };
}

/** The signed volume: negative for a surface that is inside out. */
export function enclosedVolume({ vertices, triangles }) {
  const fromFirst = (index) => [0, 1, 2].map((axis) => vertices[3 * index + axis] - vertices[axis]);
  let sum = 0;
  for (const triangle of triples(triangles)) {
    const [a, b, c] = triangle.map(fromFirst);
    sum += a[0] * (b[1] * c[2] - b[2] * c[1]);
    sum += a[1] * (b[2] * c[0] - b[0] * c[2]);
    sum += a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return sum / 6;
}

export function toOff({ vertices, triangles }) {
  const lines = ['OFF', `${vertices.length / 3} ${triangles.length / 3} 0`];
  for (const point of triples(vertices)) lines.push(point.join(' '));
  for (const triangle of triples(triangles)) lines.push(`3 ${triangle.join(' ')}`);
  return `${lines.join('\n')}\n`;
}

/** Turns an anticlockwise outline of [radius, z] round the z axis. A radius of 0 closes an end. */
export function revolved(outline, sides, { closed = true, phase = 0 } = {}) {
  const vertices = [];
  const firsts = outline.map(([radius, z]) => {
    const first = vertices.length / 3;
    for (let i = 0; i < (radius > 0 ? sides : 1); i++) {
      const angle = (2 * Math.PI * (i + phase)) / sides;
      vertices.push(radius * Math.cos(angle), radius * Math.sin(angle), z);
    }
    return first;
  });
  const at = (row, i) => firsts[row] + (outline[row][0] > 0 ? i % sides : 0);
  const triangles = [];
  for (let row = 0; row < outline.length - (closed ? 0 : 1); row++) {
    const next = (row + 1) % outline.length;
    for (let i = 0; i < sides; i++) {
      if (outline[row][0] > 0) triangles.push(at(row, i), at(row, i + 1), at(next, i + 1));
      if (outline[next][0] > 0) triangles.push(at(row, i), at(next, i + 1), at(next, i));
    }
  }
  return { vertices: Float64Array.from(vertices), triangles: Int32Array.from(triangles) };
}

/** Needles on its side, and a fan on each end. */
export function cylinder(radius, from, to, sides) {
  const outline = [
    [0, from],
    [radius, from],
    [radius, to],
    [0, to],
  ];
  return revolved(outline, sides, { closed: false });
}

export function pipe(inner, outer, from, to, sides) {
  const outline = [
    [inner, from],
    [outer, from],
    [outer, to],
    [inner, to],
  ];
  return revolved(outline, sides, { phase: 0.3 });
}

export function rectangle(origin, u, v) {
  const cornerAt = (a, b) => origin.map((x, axis) => x + a * u[axis] + b * v[axis]);
  return {
    vertices: Float64Array.from(
      [cornerAt(0, 0), cornerAt(1, 0), cornerAt(1, 1), cornerAt(0, 1)].flat(),
    ),
    triangles: Int32Array.of(0, 1, 2, 0, 2, 3),
  };
}

/** As an STL file would hold it. */
export function inSinglePrecision(surface) {
  return transform(surface, (point) => point.map(Math.fround));
}

/** The text of an OBJ file with a group for each named surface. */
export function toObj(groups) {
  let first = 1;
  const rows = Object.entries(groups).flatMap(([name, { vertices, triangles }]) => {
    const own = name ? [`g ${name}`] : [];
    for (let at = 0; at < vertices.length; at += 3)
      own.push(`v ${vertices.slice(at, at + 3).join(' ')}`);
    for (let at = 0; at < triangles.length; at += 3) {
      own.push(`f ${[...triangles.slice(at, at + 3)].map((vertex) => first + vertex).join(' ')}`);
    }
    first += vertices.length / 3;
    return own;
  });
  return `${rows.join('\n')}\n`;
}
