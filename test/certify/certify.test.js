import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareShells } from '../../dist/src/certify/comparison.js';
import { componentsOfLeaves } from '../../dist/src/certify/components.js';
import { IntervalGradient } from '../../dist/src/certify/gradient.js';
import { mergeObstacles } from '../../dist/src/certify/obstacles.js';
import { IntervalOctree } from '../../dist/src/certify/octree.js';
import { BoundedSolid } from '../../dist/src/certify/solid.js';
import { compileExpression } from '../../dist/src/domain/function/expression/compile.js';
import { parseExpression } from '../../dist/src/domain/function/expression/parse.js';
import { FUNCTION_ARITY } from '../../dist/src/domain/function/expression/expression.js';
import { FloatList } from '../../dist/src/base/arrays.js';
import { AbortError, UsageError } from '../../dist/src/index.js';
import { startOctetra } from '../support/command.js';
import { fingerprint } from '../support/meshes.js';
import { randomNumbers, randomPoint } from '../support/random.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { icosphere, merge, torus, translate } from '../support/shapes.js';
import { validate } from '../support/validate.js';
import { mesh } from '../support/warm-mesh.js';

const cube = (reach) => [-reach, -reach, -reach, reach, reach, reach];
const smoothMax = (a, b) => `(${a}+${b}+sqrt((${a}-${b})^2+1e-4))/2`;
const BALL = '(hypot(x,y,z)-1)';
const TUNNEL = '(0.01-hypot(x,y))';
const SLANTED = '(0.01-hypot(x-0.3*z-0.2,y+0.5*z))';
const SPECK = '(hypot(x-1.3,y-0.7,z+0.4)-0.001)';
const folder = scratchFolder();

function certify(implicit, options, bounds = cube(2)) {
  return mesh({ implicit, bounds }, { size: 0.3, certify: true, threads: 1, ...options });
}

function holds(box, point) {
  return point.every((value, axis) => value >= box[axis] && value <= box[axis + 3]);
}

async function prove(text, bounds = cube(2), budget = 1e7) {
  const solid = new BoundedSolid(parseExpression(text, 'f'), bounds);
  const octree = new IntervalOctree(solid, async () => {});
  await octree.build(budget);
  const ofLeaves = componentsOfLeaves(octree);
  const components = [...new Set(ofLeaves)];
  const proven = components.filter(({ isProven }) => isProven);
  return {
    components,
    componentAt: (point) => ofLeaves[octree.leafAt(point)],
    genera: proven.map(({ euler }) => 1 - euler / 2).sort((a, b) => b - a),
    obstacles: mergeObstacles(octree.obstacles),
  };
}

describe('interval gradients', () => {
  function randomFormula(random, depth) {
    const pick = (items) => items[Math.floor(random() * items.length)];
    if (depth === 0) return pick(['x', 'y', 'z', 'x', 'y', 'z', (3 * random()).toFixed(2)]);
    const part = () => randomFormula(random, depth - 1);
    const [name, arity] = pick(Object.entries(FUNCTION_ARITY));
    const call = () => `${name}(${Array.from({ length: arity }, part)})`;
    const operation = () => `(${part()}${pick([...'+-*/+-*%'])}${part()})`;
    const power = () => `(${part()})^${pick([2, 3, -1, 2.5, -1.5])}`;
    const choice = () => `(${part()}<${part()}?${part()}:-${part()})`;
    return pick([call, call, call, operation, operation, power, choice])();
  }

  // By the mean value theorem, a difference quotient lies in the hull of the branches' gradients.
  test.each([1, 2, 3, 4])('enclose values and difference quotients, with seed %i', (seed) => {
    const random = randomNumbers(seed);
    let checked = 0;
    for (let trial = 0; trial < 3000; trial++) {
      const text = randomFormula(random, 1 + (trial % 3));
      const expression = parseExpression(text, 'f');
      const [f, gradient] = [compileExpression(expression), new IntervalGradient(expression)];
      const low = randomPoint(random, 2);
      const side = 10 ** (-3 * random());
      const hasGradient = gradient.differentiate([...low, ...low.map((value) => value + side)]);
      const { lo, hi, maybeNaN } = gradient.value;
      const point = low.map((value) => value + (side * random()) / 2);
      const value = f(...point);
      const noise = 1e-11 * (1 + Math.abs(value));
      if (gradient.isUndefinedThroughout()) expect(value, text).toBeNaN();
      if (Number.isNaN(value)) expect(maybeNaN, text).toBe(true);
      if (!Number.isFinite(value)) continue;
      expect(value >= lo - noise && value <= hi + noise, text).toBe(true);
      if (!hasGradient) continue;

      const boxes = new FloatList();
      gradient.appendGradients(boxes);
      const ends = (index) => boxes.view().filter((_, i) => i % 6 === index);
      for (let axis = 0; axis < 3; axis++) {
        const step = side * (0.01 + 0.49 * random());
        const rise = f(...point.with(axis, point[axis] + step)) - value;
        const slack = noise + 1e-11 * Math.abs(rise);
        expect(rise, text).toBeGreaterThanOrEqual(step * Math.min(...ends(axis)) - slack);
        expect(rise, text).toBeLessThanOrEqual(step * Math.max(...ends(axis + 3)) + slack);
      }
      checked++;
    }
    expect(checked).toBeGreaterThan(1500);
  });

  test.each(['x*1e-200*1e-200', 'exp(-1000*x)', '(x*1e-200)^2', '(x+1e-20)-x'])(
    'enclose the real value of %s, which floating point makes 0',
    (text) => {
      const gradient = new IntervalGradient(parseExpression(text, 'f'));
      gradient.differentiate([1, 0, 0, 1, 0, 0]);
      expect(gradient.value.lo).toBeLessThanOrEqual(0);
      expect(gradient.value.hi).toBeGreaterThan(0);
    },
  );
});

describe('the octree', () => {
  const CUBE = 'max(abs(x),abs(y),abs(z))-1';

  test.each([
    ['a torus', '(x^2+y^2+z^2+0.96)^2-4*(x^2+y^2)', [1]],
    ['a hollow ball', `abs(${BALL})-0.2`, [0, 0]],
    ['a cube drilled three ways', `max(${CUBE},0.3-min(hypot(x,y),hypot(y,z),hypot(x,z)))`, [5]],
    ['a cone with its tip', 'max(2*hypot(x,y)+z-1,-z)', [0]],
    ['a ball that touches the bounds', BALL, [0], cube(1)],
    ['a cube that is the bounds', CUBE, [0], cube(1)],
    ['the frame that a ball leaves of the bounds', `-${BALL}`, [5], cube(0.8)],
    ['metaballs', '1-0.1/((x-1)^2+y^2+z^2)-0.1/((x+1)^2+y^2+z^2)', [0, 0]],
    ['a ball of radius 1e-9', `min(${BALL},hypot(x-1.5,y,z)-1e-9)`, [0, 0]],
    ['a solid undefined outside', `max(${BALL},-sqrt(2-x^2-y^2))`, [0]],
    ['nothing', 'x^2+1', []],
  ])('proves the genera of %s', async (_, text, genera, bounds) => {
    expect(await prove(text, bounds)).toMatchObject({ genera, obstacles: [] });
  });

  test.each([1, 2, 3])('counts random tunnels and cavities, with seed %i', async (seed) => {
    const random = randomNumbers(seed);
    const holes = [-0.6, -0.2, 0.2, 0.6].map((x) => {
      const [y, z, slope] = randomPoint(random, 0.3).map((value) => `(${value})`);
      const radius = 10 ** (-1 - random());
      return random() < 0.5
        ? { genus: 1, text: `hypot(x-(${x}),y-${y}-${slope}*z)-${radius}` }
        : { genus: 0, text: `hypot(x-(${x}),y-${y},z-${z})-${radius ** 3}` };
    });
    const cavities = holes.filter(({ genus }) => genus === 0).map(() => 0);
    const text = `max(${BALL},-min(${holes.map((hole) => hole.text)}))`;
    const genera = [holes.length - cavities.length, ...cavities];
    expect(await prove(text, cube(2), 1e8)).toMatchObject({ genera, obstacles: [] });
  });

  test.each([
    ['a double cone', 'x^2+y^2-z^2', 'singular', [0, 0, 0]],
    ['tangent balls', 'min(hypot(x-0.9,y,z),hypot(x+0.9,y,z))-0.9', 'singular', [0, 0, 0], 6e7],
    ['a jump', `${BALL}<0?-1:1`, 'kink', [1, 0, 0]],
    ['the edge of a root', 'abs(z)-sqrt(1-x^2-y^2)', 'undefined', [1, 0, 0]],
    ['a solid cut off by NaN', `min(${BALL},5+sqrt(x))`, 'undefined', [0, 0, 0]],
    ['too fine a wave', 'sin(90*x)+sin(90*y)+sin(90*z)', 'budget', [0, 0, 0]],
  ])('names the box of %s', async (_, text, reason, point, budget) => {
    const { genera, obstacles } = await prove(text, cube(2), budget);
    expect(genera).toEqual([]);
    expect(obstacles.length).toBeLessThanOrEqual(16);
    expect(obstacles.find(({ box }) => holds(box, point)).reason).toBe(reason);
  });

  test('holds shells against components by place and by genus', async () => {
    const { components, componentAt } = await prove(
      'min(hypot(hypot(x,y)-1,z)-0.4,hypot(x,y,z-1.5)-0.2)',
    );
    const compare = (...shells) => compareShells(merge(...shells), components, componentAt);
    const missed = (...shells) => compare(...shells).components.map(({ euler }) => euler);
    const ball = translate(icosphere(1, 0.2), [0, 0, 1.5]);
    expect(compare(torus(), ball)).toEqual({ components: [], strays: [] });
    expect(missed(torus())).toEqual([2]);
    expect(missed(torus(), ball, ball)).toEqual([2]);
    expect(missed(translate(icosphere(1, 0.4), [1, 0, 0]), ball)).toEqual([0]);
    const elsewhere = compare(torus(), translate(icosphere(1, 0.01), [1.9, 1.9, -1.9]));
    expect([elsewhere.components.length, elsewhere.strays.length]).toEqual([1, 1]);
  });
});

describe('a certified mesh', () => {
  test.each([
    ['a root', smoothMax(BALL, TUNNEL)],
    ['a root, slanted', smoothMax(BALL, SLANTED)],
    ['a logarithm', `log(exp(200*${BALL})+exp(200*${SLANTED}))/200`],
    ['a polynomial', '(x^2+y^2+z^2-1)*(x^2+y^2)+1e-4'],
    ['a plain max', `max(${BALL},${TUNNEL})`],
  ])('has a tunnel of radius 0.01 joined by %s', async (_, implicit) => {
    const result = await certify(implicit);
    expect(validate(result)).toMatchObject({ shells: 1, euler: 0 });
    expect(result.report).toMatchObject({ certified: true, genera: [1] });
  });

  test.each([
    ['a product', '(x^2+y^2+z^2-1)*((x-1.3)^2+(y-0.7)^2+(z+0.4)^2-1e-6)'],
    ['a min', `min(${BALL},${SPECK})`],
    ['a logarithm', `-log(exp(-50*${BALL})+exp(-50*${SPECK}))/50`],
  ])('has a second ball of radius 0.001 joined by %s', async (_, implicit) => {
    const result = await certify(implicit);
    expect(validate(result)).toMatchObject({ shells: 2, euler: 4 });
    expect(result.report).toMatchObject({ certified: true, genera: [0, 0] });
    expect(Math.max(...result.vertices.filter((_, i) => i % 3 === 0))).toBeCloseTo(1.301, 3);
    expect(result.report.tets).toBeLessThan(3000);
  });

  test.each([1e-6, 1e6])('is found at a scale of %d', async (scale) => {
    const implicit = `min(x^2+y^2+z^2-${scale}^2,hypot(x-${1.5 * scale},y,z)-${scale / 1000})`;
    const result = await certify(implicit, { size: 0.3 * scale }, cube(2 * scale));
    expect(validate(result).shells).toBe(2);
    expect(result.report.certified).toBe(true);
  });

  test('is the usual one where that has the topology', async () => {
    const gyroid = 'sin(x)*cos(y)+sin(y)*cos(z)+sin(z)*cos(x)';
    const usual = await certify(gyroid, { size: 0.6, certify: false }, cube(4));
    const result = await certify(gyroid, { size: 0.6 }, cube(4));
    expect(usual.report).not.toHaveProperty('certified');
    expect(result.report.certified).toBe(true);
    expect(fingerprint(result)).toBe(fingerprint(usual));
  });

  test('is the same on any number of threads', async () => {
    const implicit = `min(${smoothMax(BALL, TUNNEL)},${SPECK})`;
    const one = await certify(implicit, { leafSize: 3000 });
    const three = await certify(implicit, { leafSize: 3000, threads: 3 });
    expect(three.report).toMatchObject({ threads: 3, genera: [1, 0] });
    expect(fingerprint(three)).toBe(fingerprint(one));
  });

  test.each([{ order: 2 }, { surfaceOnly: true }])('may be made with %o', async (options) => {
    const { report } = await certify(`max(${BALL},${TUNNEL})`, options);
    expect(report).toMatchObject({ certified: true, genera: [1] });
  });
});

describe('what cannot be certified', () => {
  test('is meshed all the same, with the parts that could be proven', async () => {
    const result = await certify(`min(max(x^2+y^2-z^2,${BALL}),${SPECK})`);
    expect(result.report).toMatchObject({
      certified: false,
      uncertified: [{ reason: 'singular' }],
    });
    expect(Math.max(...result.report.uncertified[0].box.map(Math.abs))).toBeLessThan(1e-9);
    expect(result.report.warnings.at(-1)).toMatch(/not certified.*singular/);
    expect(Math.max(...result.vertices)).toBeGreaterThan(1.29);
  });

  test('includes a proven tunnel that is too fine to mesh', async () => {
    const { report } = await certify(`max(${BALL},1e-4-hypot(x,y))`);
    expect(report).toMatchObject({ certified: false, uncertified: [{ reason: 'mesh' }] });
  });

  test.each([
    ['a file', { file: 'part.stl' }],
    ['an image', { image: { data: new Uint8Array(8), dimensions: [2, 2, 2] } }],
    ['a module', { implicit: { module: 'f.js' }, bounds: cube(2) }],
    ['several regions', { implicit: [BALL, SPECK], bounds: cube(2) }],
  ])('is refused for %s', async (_, domain) => {
    await expect(mesh(domain, { certify: true })).rejects.toThrow(UsageError);
  });

  test('can be interrupted', async () => {
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === 'certify' && setTimeout(() => controller.abort());
    const run = certify(`${BALL}<0?-1:1`, { signal: controller.signal, onProgress });
    await expect(run).rejects.toThrow(AbortError);
  });
});

test('the command line gives the verdict in its summary and its report', async () => {
  const run = (implicit) => {
    const domain = ['--implicit', implicit, '--bounds=-2,-2,-2,2,2,2', '--size', '0.5'];
    return startOctetra(folder, ['mesh', ...domain, '--certify', '--report', 'r.json']).ended;
  };
  expect((await run(`min(${BALL},${SPECK})`)).stderr).toContain(
    'certified: 2 surfaces of genus 0, 0',
  );
  expect(JSON.parse(readFileSync(join(folder, 'r.json'), 'utf8')).certified).toBe(true);
  expect((await run('x^2+y^2-z^2')).stderr).toMatch(/warning: The topology[^]*certified in 1 box/);
});
