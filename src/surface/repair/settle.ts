import type { Budget } from '../../base/budget.js';
import { emptyBox } from '../../geometry/box.js';
import type { Body } from '../cut/body.js';
import { labelCells, type Complex } from '../cut/label.js';
import { resolveCrossings } from './resolve.js';
import { Flag, SoupTriangles, type Soup } from './soup.js';
import { removeTinyFeatures } from './tiny-features.js';

const MAX_ROUNDS = 5;
/** Features about as wide as the reach can come back for ever, so it grows by this factor. */
const GROWTH = 3;

/** A complex that is also a soup. */
export type TaggedComplex = Complex & Soup;

/** Removes the features that mending made and that are narrower than a reach, and keeps the complex valid. */
export function settle(
  given: TaggedComplex,
  [narrowest, widest]: [number, number],
  budget: Budget,
): TaggedComplex {
  let complex = given;
  let reach = narrowest;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const numbered = { ...complex, tags: complex.tags.map((_, t) => t) };
    const cleaned = removeTinyFeatures(numbered, reach);
    if (!cleaned.flags.some((flags) => flags & Flag.Suspect)) break;
    complex = relabel(cleaned, complex, reach, budget);
    if (round > 0) reach = Math.min(GROWTH * reach, widest);
  }
  return complex;
}

/** The soup's tags are triangles of the complex. Each region is a closed body, and the sheets one. */
function relabel(
  soup: Soup,
  { sides, tags }: TaggedComplex,
  reach: number,
  budget: Budget,
): TaggedComplex {
  const outlines = new SoupTriangles(soup.tags.length);
  soup.tags.forEach((t, i) => {
    const a = soup.triangles[3 * i];
    const b = soup.triangles[3 * i + 1];
    const c = soup.triangles[3 * i + 2];
    outlines.add(a, b, c, 2 * t + 1);
    if (sides[2 * t] > 0 && sides[2 * t] !== sides[2 * t + 1]) outlines.add(a, c, b, 2 * t);
  });
  const last = sides.reduce((most, region) => Math.max(most, region), 0);
  const bodies = Array.from({ length: last + 1 }, (_, part) => regionBody(part));
  const { soup: cut, distinct, bvh } = resolveCrossings(outlines.over(soup), budget);
  const bodyOf = cut.tags.map((face) => (sides[face] === sides[face ^ 1] ? 0 : sides[face]));
  const labelled = labelCells(
    { distinct, bvh, bodies, bodyOf, yields: new Uint8Array(bodyOf.length) },
    {
      speck: reach,
      touch: 0,
      bond: 0,
      innerWalls: false,
      wholeParts: new Set(),
      keptParts: new Set([0]),
    },
  );
  const { vertices, triangles, copies } = labelled;
  const inherited = copies.map((copy) => tags[cut.tags[copy] >> 1]);
  return { vertices, triangles, sides: labelled.sides, tags: inherited, flags: cut.flags };
}

function regionBody(part: number): Body {
  const kind = part === 0 ? 'sheet' : 'closed';
  return {
    kind,
    part,
    box: emptyBox(),
    volume: Infinity,
    facesInward: false,
    isLoose: false,
    hollows: [],
  };
}
