import { expect, test } from 'vitest';
import { SizeField } from '../../dist/src/sizing/size-field.js';
import { recoverBand } from '../../dist/src/recover/band.js';
import { renumberFaces } from '../../dist/src/recover/face-list.js';
import { triangulateSurface } from '../../dist/src/recover/facets/prepare.js';
import { linked } from '../../dist/src/surface/edge-rings.js';
import { askew, chazelle, grating, randomStar, schoenhardt } from '../support/polyhedra.js';
import { randomNumbers } from '../support/random.js';
import { griddedBox } from '../support/shapes.js';

const size = new SizeField({ smallest: 1, largest: 1 });

function recover(given, recovery) {
  const surface = triangulateSurface({ size }, { surface: linked(given), subdivide: false });
  renumberFaces(surface.faces, 0);
  const { added, blocks, filled } = recoverBand(size, {
    samples: surface.added,
    faces: surface.faces,
    facetAxes: surface.facetAxes,
    interior: new Int32Array(),
    latticeUnit: 0,
    methods: ['proven'],
    budgets: 1,
    ...recovery,
  });
  const tets = blocks.flatMap((block) =>
    Array.from(block.regions, (_, t) =>
      block.tets
        .slice(4 * t, 4 * t + 4)
        .sort()
        .join(),
    ),
  );
  return { points: added.points, tets: tets.sort(), filled };
}

test('gift-wrapping every cavity gives the same mesh', () => {
  const stars = Array.from({ length: 8 }, (_, seed) => randomStar(randomNumbers(seed)));
  let wrapped = 0;
  for (const surface of [schoenhardt(), chazelle(), askew(chazelle()), griddedBox(3), ...stars]) {
    const usual = recover(surface);
    const forced = recover(surface, { alwaysWrap: true });
    expect(forced.points).toEqual(usual.points);
    expect(forced.tets).toEqual(usual.tets);
    wrapped += forced.filled.wrapped - usual.filled.wrapped;
  }
  expect(wrapped).toBeGreaterThan(20);
});

test.each(['quick', 'proven', 'flips'])(
  'the method "%s" ends with its budget on bars that all but touch, and names the place',
  (method) => {
    const recovery = { methods: [method], keepsTriangles: method === 'flips', budgets: 0.002 };
    expect(() => recover(grating(40), recovery)).toThrow(/near \([\d.e-]+, .*too much work/);
  },
);
