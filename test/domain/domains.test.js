import { describe, expect, test } from 'vitest';
import { Hit } from '../../dist/src/domain/domain.js';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import { FunctionDomain } from '../../dist/src/domain/function/function-domain.js';
import { openDomain, surfaceDomainData } from '../../dist/src/domain/open-domain.js';
import { prepareSurface } from '../../dist/src/surface/prepare-surface.js';
import { InputError } from '../../dist/src/base/errors.js';
import { FloatList } from '../../dist/src/base/arrays.js';
import {
  between,
  crossingsOf,
  distance,
  distanceToSurface,
  dot,
  normalOf,
  trianglesOf,
} from '../support/brute-force.js';
import { randomNumbers, randomPoint } from '../support/random.js';
import * as shapes from '../support/shapes.js';

const cube = (reach) => [-reach, -reach, -reach, reach, reach, reach];
const BOUNDS = cube(1.5);

function soupOf(points, faces) {
  const starts = [0];
  for (const face of faces) starts.push(starts.at(-1) + face.length);
  return {
    vertices: Float64Array.from(points.flat()),
    starts: Int32Array.from(starts),
    corners: Int32Array.from(faces.flat()),
  };
}

function surfaceDomain({ vertices, triangles }) {
  const starts = new Int32Array(triangles.length / 3 + 1).map((_, face) => 3 * face);
  const prepared = prepareSurface({ vertices, starts, corners: triangles }, 'the shape');
  return openDomain(surfaceDomainData(prepared));
}

function functionDomain(text, bounds = BOUNDS) {
  return openDomain({ kind: 'function', bounds, expression: parseExpression(text, 'the shape') });
}

function pointsOf(hits, count) {
  const pointAt = (_, i) => [...hits.subarray(Hit.Stride * i, Hit.Stride * i + 3)];
  return Array.from({ length: count }, pointAt);
}

function crossings(domain, from, to, step = 0.01) {
  const hits = new Float64Array(Hit.Stride * Hit.MaxCount);
  return pointsOf(hits, domain.crossings(Float64Array.of(...from, ...to), step, hits));
}

function samples(domain, box, spacing) {
  const hits = new FloatList();
  domain.sampleSurface(box, spacing, hits);
  return pointsOf(hits.view(), hits.length / Hit.Stride);
}

function projection(domain, point, reach) {
  const hit = new Float64Array(Hit.Stride);
  return domain.project(...point, reach, hit) ? pointsOf(hit, 1)[0] : undefined;
}

function expectPoints(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  actual.forEach((point, i) => expect(distance(point, expected[i])).toBeLessThan(1e-7));
}

function repeat(count, check) {
  const random = randomNumbers(1);
  for (let i = 0; i < count; i++) check(randomPoint(random, 1.7), random);
}

/** A domain beside independent answers: what is inside, and how far away the surface is. */
async function knownSurface(name, surface) {
  const triangles = trianglesOf(surface);
  return {
    name,
    triangles,
    domain: await surfaceDomain(surface),
    isInside: (point) => crossingsOf(triangles, point, [7.1, 8.3, 9.7]).length % 2 === 1,
    gap: (point) => distanceToSurface(triangles, point),
  };
}

function knownFunction(name, domain, signedDistance) {
  const isInside = (point) => signedDistance(...point) < 0;
  return { name, domain, isInside, gap: (point) => Math.abs(signedDistance(...point)) };
}

const ball = (x, y, z) => Math.hypot(x, y, z) - 1;
const ring = (x, y, z) => Math.hypot(Math.hypot(x, y) - 1, z) - 0.4;
function block(...point) {
  const beyond = point.map((value) => Math.abs(value) - 1);
  return Math.hypot(...beyond.map((d) => Math.max(d, 0))) + Math.min(Math.max(...beyond), 0);
}

const FUNCTIONS = [
  knownFunction('a ball', await functionDomain('x^2+y^2+z^2-1'), ball),
  knownFunction('a ring', await functionDomain('hypot(hypot(x,y)-1, z) - 0.4'), ring),
  knownFunction('a ring without intervals', new FunctionDomain(BOUNDS, ring), ring),
  knownFunction('the whole of the bounds', await functionDomain('-1', cube(1)), block),
];
const SURFACES = [
  await knownSurface('a gridded box', shapes.griddedBox(3, [-1, -1, -1], [1, 1, 1])),
  await knownSurface('a faceted torus', shapes.torus(1, 0.4, 12, 6)),
  await knownSurface('nested shells', shapes.merge(shapes.icosphere(1), shapes.icosphere(0, 0.6))),
];

describe.each([...FUNCTIONS, ...SURFACES])('$name', ({ domain, isInside, gap }) => {
  test('knows the region of a point', () => {
    repeat(400, (point) => expect(domain.regionAt(...point)).toBe(Number(isInside(point))));
  });

  test('gives crossings on the surface, in order, and odd in number between regions', () => {
    repeat(150, (from, random) => {
      const to = randomPoint(random, 1.2);
      const hits = crossings(domain, from, to);
      expect(hits.length % 2).toBe(Number(isInside(from) !== isInside(to)));
      const along = hits.map((hit) => distance(from, hit));
      expect(along).toEqual(along.toSorted((a, b) => a - b));
      const onSegment = along.map((length) => between(from, to, length / distance(from, to)));
      expectPoints(hits, onSegment);
      for (const hit of hits) expect(gap(hit)).toBeLessThan(1e-7);
    });
  });

  test('is clear of small balls that miss the surface, and of no others', () => {
    repeat(200, (point) => {
      const reach = gap(point);
      expect(domain.isClear(...point, Math.min(0.3 * reach, 0.1))).toBe(true);
      if (reach < 0.2) expect(domain.isClear(...point, 1.3 * reach)).toBe(false);
    });
  });

  test('may touch every box that holds some surface, but not a remote one', () => {
    repeat(200, (point) => {
      const box = cube(1.001 * gap(point)).map((value, i) => value + point[i % 3]);
      expect(domain.mayTouch(box)).toBe(true);
    });
    expect(domain.mayTouch([2, 2, 2, 3, 3, 3])).toBe(false);
  });

  test('projects near points onto the surface, and leaves far ones', () => {
    repeat(200, (point) => {
      const least = gap(point);
      const hit = projection(domain, point, 0.3);
      if (least > 0.3) expect(hit).toBeUndefined();
      if (least > 0.2) return;
      expect(gap(hit)).toBeLessThan(1e-7);
      expect(distance(point, hit)).toBeLessThan(1.01 * least + 1e-7);
    });
  });

  test('is sampled all over, and the same in parts as in one piece', () => {
    const spacing = 0.25;
    const whole = samples(domain, cube(2), spacing);
    expect(Math.max(...whole.map(gap))).toBeLessThan(1e-7);
    repeat(200, (point) => {
      const nearest = Math.min(...whole.map((sample) => distance(sample, point)));
      expect(nearest).toBeLessThan(gap(point) + 2 * spacing);
    });
    // Cutting through a sample tests that the boxes are half-open.
    const [cut] = whole[whole.length >> 1];
    const halves = [cube(2).with(3, cut), cube(2).with(0, cut)];
    const parts = halves.flatMap((half) => samples(domain, half, spacing));
    expect(parts.map(String).sort()).toEqual(whole.map(String).sort());
  });
});

describe('a surface domain', () => {
  test.each(SURFACES)('matches brute force on $name', ({ domain, triangles, gap }) => {
    repeat(150, (from, random) => {
      const to = between(from, randomPoint(random), random());
      expectPoints(crossings(domain, from, to), crossingsOf(triangles, from, to));
      const least = gap(from);
      expect(distance(from, projection(domain, from, 10))).toBeCloseTo(least, 10);
      expect(domain.isClear(...from, 0.999 * least)).toBe(true);
      expect(domain.isClear(...from, 1.001 * least)).toBe(false);
    });
  });

  test('stays consistent through vertices, along edges and within faces', async () => {
    const domain = await surfaceDomain(shapes.griddedBox(2, [-1, -1, -1], [1, 1, 1]));
    repeat(3000, (point, random) => {
      const ends = [point, randomPoint(random, 1.7)];
      const [from, to] = ends.map((end) => end.map((value) => Math.round(2 * value) / 2));
      const region = domain.regionAt(...from);
      if (block(...from) !== 0) expect(region).toBe(Number(block(...from) < 0));
      expect(crossings(domain, from, to).length % 2).toBe(region ^ domain.regionAt(...to));
    });
  });

  test('keeps the nearest crossings when there are too many', async () => {
    const plates = Array.from({ length: 12 }, (_, i) =>
      shapes.box([2 * i, 0, 0], [2 * i + 1, 1, 1]),
    );
    const domain = await surfaceDomain(shapes.merge(...plates));
    const nearest = Array.from({ length: Hit.MaxCount }, (_, i) => [23 - i, 0.3, 0.6]);
    expectPoints(crossings(domain, [30, 0.3, 0.6], [-1, 0.3, 0.6]), nearest);
  });
});

describe('a function domain', () => {
  test('is cut off by its bounds', async () => {
    const domain = await functionDomain('z');
    expectPoints(crossings(domain, [0.1, 0.2, -1e9], [0.1, 0.2, 1e9]), [
      [0.1, 0.2, -1.5],
      [0.1, 0.2, 0],
    ]);
  });

  test.each(['sqrt(x) - 1', 'x > 0 ? (x < 1 ? -1 : 1) : 1'])(
    'finds both sides of %s',
    async (f) => {
      const domain = await functionDomain(f);
      expect([-0.5, 0.5, 1.2].map((x) => domain.regionAt(x, 0, 0))).toEqual([0, 1, 0]);
      expectPoints(crossings(domain, [-1.1, 0, 0], [1.3, 0, 0], 0.3), [
        [0, 0, 0],
        [1, 0, 0],
      ]);
    },
  );

  test('rules out boxes wholly inside or outside', () => {
    const { domain } = FUNCTIONS[0];
    expect(domain.mayTouch(cube(0.5))).toBe(false);
    expect(domain.mayTouch([0.7, 0.7, 0.7, 1, 1, 1])).toBe(false);
  });

  test('samples the smallest ball that it promises to', () => {
    const spacing = 0.2;
    repeat(20, (point) => {
      const centre = point.map((value) => value / 2);
      const f = (...at) => distance(at, centre) - (spacing * Math.sqrt(3)) / 2;
      expect(samples(new FunctionDomain(BOUNDS, f), BOUNDS, spacing)).not.toEqual([]);
    });
  });
});

describe('preparing a surface', () => {
  const CORNERS = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const FACES = ['021', '013', '032', '123'].map((face) => [...face].map(Number));

  test('removes harmless faults and counts them', () => {
    const points = [...CORNERS, [-0, 0, 0], [9, 9, 9]];
    const prepared = prepareSurface(soupOf(points, [...FACES, [1, 2, 4], [0, 4, 1]]), 'a');
    expect([...prepared.triangles]).toEqual(FACES.flat());
    expect(prepared).toMatchObject({ shellCount: 1, openEdges: 0, bounds: [0, 0, 0, 1, 1, 1] });
    expect(Object.values(prepared.repairs)).toEqual([1, 1, 1, 1]);
  });

  test('counts open edges', () => {
    expect(prepareSurface(soupOf(CORNERS, FACES.slice(1)), 'a').openEdges).toBe(3);
  });

  test.each([
    ['NaN', soupOf(CORNERS.with(1, [NaN, 0, 0]), FACES)],
    ['vertex index 4', soupOf(CORNERS, [[0, 1, 4]])],
    ['no triangles', soupOf(CORNERS, [[0, 1, 1]])],
  ])('refuses a soup with %s', (message, soup) => {
    expect(() => prepareSurface(soup, 'a')).toThrow(InputError);
    expect(() => prepareSurface(soup, 'a')).toThrow(message);
  });
});

describe('a polygon is tiled without overlap or empty triangles', () => {
  const PLACEMENTS = [
    ([u, v]) => [u, v, 0],
    ([u, v]) => [3, v, u],
    ([u, v]) => [u + v, 2 * u, u - 2 * v],
  ];

  /** The triangles' signed areas always sum to the polygon's, so all positive means a tiling. */
  function expectTiling(outline, place) {
    const points = outline.map(place);
    const prepared = prepareSurface(soupOf(points, [[...points.keys()]]), 'the polygon');
    const fan = points.map((p, i) => normalOf([points[0], points.at(i - 1), p]));
    const whole = fan.reduce((sum, normal) => sum.map((value, axis) => value + normal[axis]));
    const shares = trianglesOf(prepared).map((t) => dot(normalOf(t), whole) / dot(whole, whole));
    expect(shares).toHaveLength(outline.length - 2);
    expect(Math.min(...shares)).toBeGreaterThan(0);
    expect(shares.reduce((sum, share) => sum + share)).toBeCloseTo(1, 10);
  }

  test.each([
    ['a dart', '00 21 40 24'],
    ['an L', '00 20 21 11 12 02'],
    ['a comb', '00 50 53 43 41 31 33 23 21 11 13 03'],
    ['a spiral', '00 50 55 15 12 32 33 23 24 44 41 01'],
    ['points along its sides', '00 10 20 30 21 12 03 02 01'],
    ['a bridged hole', '00 30 33 03 00 11 12 22 21 11'],
    ['two bridged holes', '00 50 53 42 41 31 32 42 53 03 00 11 12 22 21 11'],
  ])('for %s', (_, digits) => {
    const outline = digits.split(' ').map((pair) => [...pair].map(Number));
    for (let first = 0; first < outline.length; first++) {
      const turned = [...outline.slice(first), ...outline.slice(0, first)];
      for (const place of PLACEMENTS) expectTiling(turned, place);
      expectTiling(turned.toReversed(), PLACEMENTS[0]);
    }
  });

  test('for random stars', () => {
    repeat(100, (_, random) => {
      const count = 4 + Math.floor(200 * random() ** 3);
      const outline = Array.from({ length: count }, (_, i) => {
        const [angle, radius] = [(2 * Math.PI * i) / count, 0.05 + random()];
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      expectTiling(outline, PLACEMENTS[count % 3]);
    });
  });

  test('for random bar charts, whose corners line up', () => {
    repeat(100, (_, random) => {
      const bars = [...Array(2 + Math.floor(12 * random())).keys()];
      const top = bars.flatMap((bar) => {
        const height = 1 + Math.floor(3 * random());
        return [bar, bar + 1].map((x) => `${x} ${height}`);
      });
      const base = [...bars, bars.length].map((x) => `${x} 0`).reverse();
      const outline = [...new Set([...top, ...base])].map((pair) => pair.split(' ').map(Number));
      expectTiling(outline, PLACEMENTS[bars.length % 3]);
    });
  });
});
