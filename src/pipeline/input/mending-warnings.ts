import type { Mended } from '../../surface/repair/mend.js';
import type { LoadedSurface } from './loaded.js';
import type { Piece } from './pieces.js';

const MAX_LISTED = 3;

/** What was wrong and what was done, and then what to try. */
export function mendingWarnings(input: LoadedSurface, pieces: Piece[], mended: Mended): string[] {
  return [
    ...faultWarnings(input, pieces, mended),
    ...nearMissWarnings(pieces, mended),
    ...looseWarnings(pieces, mended),
    ...emptyWarnings(pieces, mended),
  ];
}

/** Files that touch or close together are meant to, so only their own faults are worth a word. */
function faultWarnings(
  { name, parts }: LoadedSurface,
  pieces: Piece[],
  { mending }: Mended,
): string[] {
  const { hasWelded, holes, openEnds, hasCut, hasDroppedWalls } = mending;
  const isAlone = pieces.length === 1;
  const done = [
    hasWelded && isAlone && 'cracks welded',
    holes > 0 && `${counted(holes, 'hole')} closed`,
    openEnds > 0 && `${counted(openEnds, 'open end')} capped`,
    hasCut && isAlone && 'crossing triangles cut',
    hasDroppedWalls && 'inner walls dropped',
  ].filter(Boolean);
  if (done.length === 0) return [];
  const remedy = hasDroppedWalls
    ? '--inner-walls keeps them, and makes each body a region'
    : `"octetra check" shows where ${parts ? 'each' : 'it'} is faulty`;
  return [`${name} was mended (${done.join(', ')}); ${remedy}.`];
}

function nearMissWarnings(pieces: Piece[], { mending: { nearMisses } }: Mended): string[] {
  const warnings = nearMisses.slice(0, MAX_LISTED).map(({ parts: [a, b], gap }) => {
    const which =
      a === b ? `Two bodies of ${pieces[a].name}` : `${pieces[a].name} and ${pieces[b].name}`;
    const wider = Number((1.5 * gap).toPrecision(2));
    return `${which} are ${Number(gap.toPrecision(2))} apart, so they are not bonded; --contact ${wider} bonds them.`;
  });
  const others = nearMisses.length - warnings.length;
  if (others > 0) warnings.push(`So are ${counted(others, 'more pair')} of parts.`);
  return warnings;
}

function looseWarnings(pieces: Piece[], { mending }: Mended): string[] {
  return mending.looseParts
    .slice(0, MAX_LISTED)
    .map(
      (part) =>
        `${pieces[part].name} has a wide open body, which was capped as a solid; --inner-walls keeps it as a sheet.`,
    );
}

function emptyWarnings(
  pieces: Piece[],
  { regionParts, sides, partOf, partsLeft }: Mended,
): string[] {
  const filled = new Set(sides);
  const regions = regionParts.flatMap((part, i) =>
    filled.has(i + 1)
      ? []
      : [`Region ${i + 1} (${pieces[part].name}) has no tets: other regions cover it.`],
  );
  const sheets = pieces.flatMap(({ name }, piece) =>
    partOf[piece] !== piece || regionParts.includes(piece) || partsLeft.includes(piece)
      ? []
      : [`${name} encloses nothing and lies in no solid, so it was left out.`],
  );
  return [...regions, ...sheets];
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
