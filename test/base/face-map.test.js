import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FaceMap } from '../../dist/src/base/face-map.js';

const face = fc.uniqueArray(fc.nat(7), { minLength: 3, maxLength: 3 });

/** The same for the three rotations of a face, and for no other order. */
function keyOf([a, b, c]) {
  return [`${a} ${b} ${c}`, `${b} ${c} ${a}`, `${c} ${a} ${b}`].sort()[0];
}

test('agrees with a Map while it grows, and after it is cleared', () => {
  const rounds = fc.array(fc.array(fc.tuple(face, face), { maxLength: 80, size: 'max' }));
  fc.assert(
    fc.property(rounds, (given) => {
      const faces = new FaceMap(0);
      for (const round of given) {
        const expected = new Map();
        faces.clear();
        round.forEach(([written, read], value) => {
          faces.set(...written, value);
          expected.set(keyOf(written), value);
          expect(faces.get(...read)).toBe(expected.get(keyOf(read)) ?? -1);
        });
      }
    }),
  );
});
