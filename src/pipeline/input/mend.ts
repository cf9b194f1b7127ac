import type { Coordinator } from '../../../partition/coordinator.js';
import { checkRegionCount } from '../../surface/cut/cell-regions.js';
import { findMarkers } from '../../surface/markers.js';
import type { Markers } from '../../surface/surface.js';
import type { PreparedSurface } from '../../surface/prepare-surface.js';
import type { Mended } from '../../surface/repair/mend.js';
import { derivedSurface } from './derived.js';
import { enclosesNothing, type LoadedSurface } from './loaded.js';
import { mendingWarnings } from './mending-warnings.js';
import { concatenate, matchTriangles, piecesOf, type Piece } from './pieces.js';

interface MendSettings {
  tolerance: number;
  contact: number;
  innerWalls: boolean;
  featureAngle: number;
}

/** `crossing` lists all the triangles that meet others, if that is known. */
export async function mend(
  coordinator: Coordinator,
  input: LoadedSurface,
  settings: MendSettings,
  crossing?: Int32Array,
): Promise<LoadedSurface> {
  const { tolerance, contact, innerWalls, featureAngle } = settings;
  const pieces = piecesOf(input, innerWalls);
  const isWhole = pieces[0].surface === input.surface;
  const all = concatenate(pieces.map(({ surface }) => surface));
  const mended = await coordinator.run('mend', {
    ...all,
    named: [...pieces.keys()].filter((piece) => pieces[piece].isBody),
    crossing: isWhole ? crossing : undefined,
    tolerance,
    contact,
    innerWalls,
  });
  if (!mended.sides.includes(0)) throw enclosesNothing(input.name);
  checkRegionCount(mended.regionParts.length, input.name);

  const wholeOf = isWhole ? all.pieceOf.map((_, t) => t) : matchTriangles(all, input.surface);
  const named = withFileNames(input.surface, pieces, mended, all.pieceOf, wholeOf);
  const markers = markersOf(mended, findMarkers(named, featureAngle), wholeOf);
  const { hasWelded, holes, openEnds, hasCut, widestGap } = mended.mending;
  return {
    ...derivedSurface({ ...input, caps: mended.caps }, mended, markers),
    regionNames: regionNamesOf(pieces, mended),
    repairs: mendingWarnings(input, pieces, mended),
    isMended: hasWelded || hasCut || holes + openEnds > 0 || widestGap >= 0,
  };
}

/** A file that is a sheet, or closes together with others, is one marker unless it names several. */
function withFileNames(
  surface: PreparedSurface,
  pieces: Piece[],
  { partOf, regionParts }: Mended,
  pieceOf: Int32Array,
  wholeOf: Int32Array,
): PreparedSurface {
  const groupsIn = pieces.map(() => new Set<number>());
  wholeOf.forEach((t, i) => groupsIn[pieceOf[i]].add(surface.groups?.[t] ?? -1));
  const isPatch = pieces.map(({ isBody, regionName }, piece) => {
    const isOpen = !regionParts.includes(piece) || isJoined(partOf, piece);
    return isOpen && !isBody && regionName !== undefined && groupsIn[piece].size === 1;
  });
  if (!isPatch.includes(true)) return surface;

  const groups = new Int32Array(surface.shellOf.length).fill(-1);
  const numbers = new Map<string, number>();
  wholeOf.forEach((t, i) => {
    const given = surface.groupNames?.[surface.groups![t]];
    const name = isPatch[pieceOf[i]] ? pieces[pieceOf[i]].regionName : given;
    if (name === undefined || groups[t] >= 0) return;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    groups[t] = numbers.get(name)!;
  });
  return { ...surface, groups, groupNames: [...numbers.keys()], groupMarkers: undefined };
}

function isJoined(partOf: number[], piece: number): boolean {
  return partOf[piece] !== piece || partOf.lastIndexOf(piece) > piece;
}

/** The caps that are left follow the file's markers. */
function markersOf({ sources, openEndOf }: Mended, given: Markers, wholeOf: Int32Array): Markers {
  const names = new Map(given.names);
  const taken = new Set(names.values());
  const larger = (a: number, b: number): number => Math.max(a, b);
  let last = [...names.keys()].reduce(larger, given.markerOf.reduce(larger));
  let serial = 0;
  const caps = new Map<number, number>();
  for (const end of [...new Set(openEndOf)].filter(Boolean).sort((a, b) => a - b)) {
    do serial++;
    while (taken.has(`cap_${serial}`));
    caps.set(end, ++last);
    names.set(last, `cap_${serial}`);
  }
  const markerOf = sources.map((t, i) => caps.get(openEndOf[i]) ?? given.markerOf[wholeOf[t]]);
  return { markerOf, names };
}

/** Further regions of one piece get a number after its name. */
function regionNamesOf(pieces: Piece[], { regionParts, partOf }: Mended): Map<number, string> {
  const names = new Map<number, string>();
  const counts = new Map<number, number>();
  regionParts.forEach((part, i) => {
    const { regionName } = pieces[part];
    if (regionName === undefined || isJoined(partOf, part)) return;
    const count = (counts.get(part) ?? 0) + 1;
    counts.set(part, count);
    names.set(i + 1, count === 1 ? regionName : `${regionName}_${count}`);
  });
  return names;
}
