import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PointSet } from '../../dist/src/geometry/point-set.js';
import { Delaunay, Frame } from '../../dist/src/triangulation/delaunay.js';
import { conflictSign, orientationSign } from '../support/exact-signs.js';
import { randomNumbers, randomPoint, shuffled } from '../support/random.js';
import { validate } from '../support/validate.js';

const range = (count) => [...Array(count).keys()];
const times = (count, make) => range(count).map(() => make());
const squared = ([x, y, z]) => x * x + y * y + z * z;
const integer = (random, below) => Math.floor(below * random());

function forSeeds(numRuns, check) {
  const property = fc.property(fc.noShrink(fc.noBias(fc.nat())), (seed) => {
    check(randomNumbers(seed));
  });
  fc.assert(property, { seed: 1, numRuns });
}

function onSphere(random) {
  const point = randomPoint(random);
  return point.map((value) => value / Math.sqrt(squared(point)));
}

function gridPoints(side, spacing, offset = 0) {
  const steps = range(side).map((i) => offset + i * spacing);
  return steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
}

/** Shakes the points by amounts on both sides of the filters' bounds, then scales and moves them. */
function disturbed(random, points) {
  const noise = 2 ** -(42 + integer(random, 16));
  const scale = 2 ** (integer(random, 61) - 30);
  const offset = randomPoint(random, [0, 1, 1000][integer(random, 3)]);
  return points.map(([x, y, z, weight = 0]) => [
    ...[x, y, z].map((value, axis) => scale * (value + offset[axis] + noise * random())),
    scale * scale * weight,
  ]);
}

describe('predicates', () => {
  function pointSet(points, latticeUnit = 0) {
    const set = new PointSet();
    set.latticeUnit = latticeUnit;
    for (const point of points) set.addPoint(...point);
    return set;
  }

  const CUBE = gridPoints(3, 1);
  const fromCube = (random) => shuffled(random, CUBE).slice(0, 5);
  const scaled = (points, unit, offset) => points.map((p) => p.map((i) => offset + i * unit));

  /** Each makes five points, and names the lattice unit to hint at. */
  const CASES = {
    // Their differences round, so the exact sums are long.
    'nearly cospherical points with coordinates of very different sizes'(random) {
      const nearAxis = (point) =>
        point.map((x) => x || random() * 2 ** -(50 + integer(random, 60)));
      const poles = CUBE.map((p) => p.map((i) => i - 1)).filter((p) => squared(p) === 1);
      return [shuffled(random, poles).slice(0, 5).map(nearAxis)];
    },
    'nearly coplanar points'(random) {
      const [u, v] = times(2, () => randomPoint(random));
      const inPlane = ([s, t]) => u.map((value, axis) => s * value + t * v[axis]);
      const points = times(5, () => inPlane(randomPoint(random)));
      return [disturbed(random, points)];
    },
    'nearly cospherical points'(random) {
      const points = times(5, () => onSphere(random));
      return [disturbed(random, points)];
    },
    'balls nearly orthogonal to one sphere'(random) {
      const reach = [1.001, 2, 100][integer(random, 3)];
      const points = times(5, () => onSphere(random).map((value) => value * reach));
      const extra = [0, 1e6][integer(random, 2)];
      const balls = points.map((point) => [...point, squared(point) - 1 + extra]);
      return [disturbed(random, balls)];
    },
    'balls of different sizes on an orthosphere'(random) {
      const points = times(5, () => randomPoint(random)).map(([x, y, z]) => [x + 2, y, z]);
      const balls = points.map((point) => [...point, squared(point) - 1]);
      return [disturbed(random, balls)];
    },
    'lattice points': (random) => [scaled(fromCube(random), 0.375, 5), 0.375],
    'rounded lattice points': (random) => [scaled(fromCube(random), 0.375, random()), 0.375],
    'weighted lattice points': (random) => [
      fromCube(random).map((point) => [...point, integer(random, 2)]),
      1,
    ],
  };

  /** The documented tie-break: lift each point a little, far more for later coordinates. */
  function perturbedSign(points) {
    const order = points.toSorted((p, q) => q[0] - p[0] || q[1] - p[1] || q[2] - p[2]);
    for (const raised of order) {
      // The determinant is linear in each weight and is zero now, so any amount gives the sign.
      const sign = conflictSign(
        ...points.map((p) => (p === raised ? [...p.slice(0, 3), (p[3] ?? 0) - 2 ** 70] : p)),
      );
      if (sign !== 0) return sign;
    }
    return 0;
  }

  test('have the documented signs', () => {
    const set = pointSet([
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [0.5, 0.5, 0.5],
      [2, 2, 2],
      [2, 2, 2, 7],
    ]);
    expect([set.orient(0, 1, 2, 3), set.orient(1, 0, 2, 3)]).toEqual([1, -1]);
    expect([4, 5, 6].map((point) => set.conflicts(0, 1, 2, 3, point))).toEqual([true, false, true]);
  });

  test.each(Object.keys(CASES))('agree with integer arithmetic on %s', (name) => {
    const answers = new Set();
    forSeeds(400, (random) => {
      const [points, unit] = CASES[name](random);
      const orientation = orientationSign(...points.slice(0, 4));
      expect(pointSet(points, unit).orient(0, 1, 2, 3)).toBe(orientation);
      if (orientation === 0) return;
      if (orientation < 0) [points[0], points[1]] = [points[1], points[0]];
      const conflicts = pointSet(points, unit).conflicts(0, 1, 2, 3, 4);
      expect(conflicts).toBe((conflictSign(...points) || perturbedSign(points)) > 0);
      answers.add(conflicts);
    });
    expect(answers.size).toBe(2);
  });
});

describe('the triangulation', () => {
  function triangulate(points, latticeUnit = 0) {
    const mesh = new Delaunay();
    mesh.reset([-2, -2, -2, 2, 2, 2]);
    mesh.latticeUnit = latticeUnit;
    for (const point of points) mesh.insert(mesh.addPoint(...point));
    return mesh;
  }

  const pointOf = (mesh, vertex) => [...mesh.points.subarray(4 * vertex, 4 * vertex + 4)];
  const liveTets = (mesh) => range(mesh.tetCount).filter((tet) => mesh.isAlive(tet));
  const cornersOf = (mesh, tet) => [...mesh.corners.subarray(4 * tet, 4 * tet + 4)];
  const usedVertices = (mesh) => [...new Set(liveTets(mesh).flatMap((t) => cornersOf(mesh, t)))];

  /** The tets by their coordinates, which no numbering affects. */
  function shapeOf(mesh) {
    const names = range(mesh.vertexCount).map((vertex) => pointOf(mesh, vertex).join());
    const nameOf = (tet) => cornersOf(mesh, tet).map((vertex) => names[vertex]);
    return liveTets(mesh)
      .map((tet) => nameOf(tet).sort().join(' '))
      .sort();
  }

  function brokenLinks(mesh) {
    const { corners, neighbours, vertexTet } = mesh;
    const nameOf = (face) => String([1, 2, 3].map((k) => corners[face ^ k]).sort());
    const isLinked = (face) => {
      const behind = neighbours[face];
      if (behind < 0) return [1, 2, 3].every((k) => corners[face ^ k] < Frame.Vertices);
      const mutual = mesh.isAlive(behind >> 2) && neighbours[behind] === face;
      return mutual && nameOf(behind) === nameOf(face);
    };
    const hasTet = (v) => mesh.isAlive(vertexTet[v]) && mesh.cornerAt(vertexTet[v], v) >= 0;
    return liveTets(mesh)
      .flatMap((tet) => range(4).map((i) => 4 * tet + i))
      .filter((corner) => !isLinked(corner) || !hasTet(corners[corner]));
  }

  /** Requires a valid filling of the frame, and gives the number of vertices within it. */
  function checkTiling(mesh, options) {
    const used = usedVertices(mesh);
    const vertices = used.flatMap((vertex) => pointOf(mesh, vertex).slice(0, 3));
    const tets = liveTets(mesh).flatMap((tet) => cornersOf(mesh, tet).map((v) => used.indexOf(v)));
    expect(validate({ vertices, tets }, options).boundaryTriangles).toBe(4);
    expect(brokenLinks(mesh)).toEqual([]);
    return used.length - Frame.Vertices;
  }

  const UNWEIGHTED = {
    'random points': (random) => times(100, () => randomPoint(random)),
    'a grid': () => gridPoints(5, 0.25),
    'a rounded grid': (random) => gridPoints(4, 0.1, random()),
    'a body-centred lattice': () => [...gridPoints(4, 0.5), ...gridPoints(3, 0.5, 0.25)],
    'a plane': () => gridPoints(7, 0.25).filter(([, , z]) => z === 0),
    // The centre's cavity is too large for the edge table.
    'a sphere and its centre': (random) => [...times(100, () => onSphere(random)), [0, 0, 0]],
  };
  const WEIGHTED = {
    'random balls': (random) => times(40, () => [...randomPoint(random), random() ** 4]),
    'a grid of balls': (random) => gridPoints(3, 0.5).map((p) => [...p, integer(random, 3) / 4]),
  };

  test.each(Object.entries(UNWEIGHTED))('of %s is Delaunay', (_, make) => {
    forSeeds(2, (random) => {
      const points = make(random);
      expect(checkTiling(triangulate(points), { delaunay: true })).toBe(points.length);
    });
  });

  test.each(Object.entries(WEIGHTED))('of %s is regular, and hides what it must', (_, make) => {
    forSeeds(2, (random) => {
      const mesh = triangulate(make(random));
      checkTiling(mesh);
      const used = usedVertices(mesh);
      const hidden = range(mesh.vertexCount).filter((vertex) => !used.includes(vertex));
      // A lifted surface that is convex across every face is convex as a whole.
      const intruders = liveTets(mesh).flatMap((tet) => {
        const own = cornersOf(mesh, tet).map((vertex) => pointOf(mesh, vertex));
        const behind = [...mesh.neighbours.subarray(4 * tet, 4 * tet + 4)];
        const apices = behind.filter((face) => face > 4 * tet).map((face) => mesh.corners[face]);
        return [...apices, ...hidden].filter((v) => conflictSign(...own, pointOf(mesh, v)) > 0);
      });
      expect(intruders).toEqual([]);
    });
  });

  describe.each(Object.entries({ ...UNWEIGHTED, ...WEIGHTED }))('of %s', (_, make) => {
    test('depends on neither the order of insertion nor the lattice hint', () => {
      forSeeds(3, (random) => {
        const points = make(random);
        const other = triangulate(shuffled(random, points), 0.25);
        expect(shapeOf(other)).toEqual(shapeOf(triangulate(points)));
      });
    });

    test('is, after removals, that of the points that are left', () => {
      forSeeds(2, (random) => {
        const mesh = triangulate(make(random));
        const inner = usedVertices(mesh).filter((vertex) => vertex >= Frame.Vertices);
        const order = shuffled(random, inner);
        const kept = order.splice(order.length >> 1).map((vertex) => pointOf(mesh, vertex));
        for (const vertex of order) mesh.remove(vertex);
        expect(brokenLinks(mesh)).toEqual([]);
        expect(shapeOf(mesh)).toEqual(shapeOf(triangulate(kept)));
      });
    });
  });

  test.each(Object.entries(UNWEIGHTED))('of %s is restored by undoing an insertion', (_, make) => {
    const points = make(randomNumbers(1));
    const last = points.pop();
    const mesh = triangulate(points);
    const before = shapeOf(mesh);
    const vertex = mesh.addPoint(...last);
    for (let round = 0; round < 2; round++) {
      expect(mesh.insert(vertex)).toBe(true);
      mesh.remove(vertex);
      expect(shapeOf(mesh)).toEqual(before);
    }
  });

  test('refuses a point that it already has', () => {
    const points = gridPoints(3, 0.5);
    const mesh = triangulate(points);
    expect(points.filter((point) => mesh.insert(mesh.addPoint(...point)))).toEqual([]);
    expect(checkTiling(mesh, { delaunay: true })).toBe(points.length);
  });

  test('grows past its first arrays, and can be used again', () => {
    const random = randomNumbers(1);
    const points = times(1100, () => randomPoint(random));
    const mesh = triangulate(points);
    expect(checkTiling(mesh, { delaunay: true })).toBe(points.length);
    const few = points.slice(0, 50);
    mesh.reset([-2, -2, -2, 2, 2, 2]);
    for (const point of few) mesh.insert(mesh.addPoint(...point));
    expect(shapeOf(mesh)).toEqual(shapeOf(triangulate(few)));
  });
});
