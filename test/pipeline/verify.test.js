import { beforeAll, describe, expect, test, vi } from 'vitest';
import { Assembly } from '../../dist/partition/assembly.js';
import { mesh } from '../../dist/src/index.js';
import { verify } from '../../dist/src/pipeline/finish/verify.js';
import { auditBlock } from '../../dist/src/triangulation/audit.js';
import { BALL } from '../support/meshes.js';

let finished;

beforeAll(async () => {
  const numbering = vi.spyOn(Assembly.prototype, 'numbering');
  await mesh(BALL, { size: 0.14 });
  finished = numbering.mock.contexts.at(-1);
  numbering.mockRestore();
});

/** Checks a copy of the mesh, after `damage` was done to its largest block of that kind. */
function verifyAfter(stamped, damage) {
  const { store } = finished;
  const points = store.points.slice();
  const blocks = finished.entries.map(({ block }) => ({ ...block, tets: block.tets.slice() }));
  const [{ tets }] = blocks
    .filter((block) => block.stamped === stamped)
    .sort((a, b) => b.tets.length - a.tets.length);
  const first = tets.subarray(0, 4);
  const isLate = (id, i) => i % 4 === 0 && tets.subarray(i, i + 4).every((v) => !first.includes(v));
  const at = tets.findLastIndex(isLate);
  damage(tets.subarray(at, at + 4), points, first);
  const entries = blocks.map((block) => ({ block, audit: auditBlock(points, block) }));
  verify(new Assembly(store, entries));
}

describe.each([
  ['stamped', true],
  ['refined', false],
])("the run's own check, in a %s block,", (_, stamped) => {
  test('passes a whole mesh', () => {
    expect(() => verifyAfter(stamped, () => {})).not.toThrow();
  });

  test('finds a tet that is turned inside out', () => {
    const turn = (tet) => tet.subarray(0, 2).reverse();
    expect(() => verifyAfter(stamped, turn)).toThrow(/1 tets are flat or inverted/);
  });

  test('finds a vertex that lies on its neighbour', () => {
    const move = ([a, b], points) => points.copyWithin(4 * a, 4 * b, 4 * b + 3);
    expect(() => verifyAfter(stamped, move)).toThrow(/flat or inverted/);
  });

  test('finds a hole, and a tet that is there twice', () => {
    const repeat = (tet, _, first) => tet.set(first);
    expect(() => verifyAfter(stamped, repeat)).toThrow(/faces do not match/);
  });
});
