import { groupBy } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { emptyBox, overlaps, type Box } from '../../geometry/box.js';
import { includeTriangle } from '../../geometry/triangle.js';
import type { Body } from '../cut/body.js';
import { findShells } from '../shells.js';
import { capLoops, type Cap } from './caps.js';
import { enclosedVolume, LARGEST_HOLES, orientPieces, type Piece, type Pieces } from './pieces.js';
import { Flag, SoupTriangles, turnOver, type Soup } from './soup.js';

/** Caps of this share of a piece's area, with no volume between, merely double it. */
const DOUBLING = 0.9;

interface BodySettings {
  tolerance: number;
  /** Whether a wide open body that lies in a solid is a sheet. */
  innerWalls: boolean;
}

/** A soup whose tags are its own triangles' indices, and what is known of each. */
export interface Bodies {
  soup: Soup;
  list: Body[];
  bodyOf: Int32Array;
  /** The former tag; for a cap, that of a neighbour. */
  sources: Int32Array;
  /** The open end that each triangle closes, from 1; else 0. */
  openEndOf: Int32Array;
  holeCount: number;
}

/** Pieces that bound one solid, or are one sheet. */
interface Group {
  pieces: Piece[];
  caps: Cap[];
  body: Body;
}

/** Sorts the triangles into bodies, caps those that are open solids, and turns each outward. */
export function findBodies(
  soup: Soup,
  partOf: (tag: number) => number,
  settings: BodySettings,
): Bodies {
  const pieces = orientPieces(soup, settings.tolerance);
  const partAt = ({ triangles }: Piece): number => partOf(soup.tags[triangles[0]]);
  const caps = [...groupBy(pieces.list, partAt).values()].flatMap((members) => {
    const loops = members.flatMap(({ isFlat, loops }) => (isFlat ? [] : loops));
    const open = loops.filter(({ isOpen }) => isOpen);
    return capLoops(soup, open, settings.tolerance);
  });
  const groups = groupPieces(soup, pieces, caps).map(({ isEnclosure, ...group }) => ({
    ...group,
    body: measure(soup, group, partAt(group.pieces[0]), isEnclosure, settings.tolerance),
  }));
  if (settings.innerWalls) {
    for (const body of looseBodiesInSolids(groups.map(({ body }) => body))) body.kind = 'sheet';
  }
  return assemble(soup, groups);
}

/** Caps join pieces. Where some piece is closed only by others, its whole shell is one enclosure. */
function groupPieces(
  soup: Soup,
  { list, pieceOf, rings }: Pieces,
  caps: Cap[],
): (Omit<Group, 'body'> & { isEnclosure: boolean })[] {
  const { shellOf, shellCount } = findShells({ ...soup, rings });
  const sets = new DisjointSets(list.length);
  const isDependent = ({ loops, isFlat }: Piece): boolean =>
    loops.some(({ isOpen }) => !isOpen) && !(isFlat && loops.some(({ isOpen }) => isOpen));
  const leaders = new Int32Array(shellCount).fill(-1);
  list.forEach((piece, i) => {
    if (isDependent(piece)) leaders[shellOf[piece.triangles[0]]] = i;
  });
  list.forEach(({ triangles }, i) => {
    if (leaders[shellOf[triangles[0]]] >= 0) sets.unite(i, leaders[shellOf[triangles[0]]]);
  });
  for (const { loops, neighbour } of caps) {
    for (const { sides } of loops) sets.unite(pieceOf[neighbour], pieceOf[(sides[0] / 3) | 0]);
  }
  const capsOf = groupBy(caps, ({ neighbour }) => sets.find(pieceOf[neighbour]));
  return [...groupBy(list, ({ triangles }) => sets.find(pieceOf[triangles[0]]))].map(
    ([root, pieces]) => ({
      pieces,
      caps: capsOf.get(root) ?? [],
      isEnclosure: pieces.some(isDependent),
    }),
  );
}

function measure(
  soup: Soup,
  { pieces, caps }: Omit<Group, 'body'>,
  part: number,
  isEnclosure: boolean,
  tolerance: number,
): Body {
  const { vertices, triangles } = soup;
  const apex = triangles[3 * pieces[0].triangles[0]];
  const box: Box = emptyBox();
  let volume = 0;
  let area = 0;
  let spanned = 0;
  for (const piece of pieces) {
    for (const t of piece.triangles) includeTriangle(box, vertices, triangles, t);
    volume += enclosedVolume(soup, piece.triangles, apex);
    area += piece.area;
  }
  for (const cap of caps) {
    const spanning = { vertices, triangles: Int32Array.from(cap.corners) };
    volume += enclosedVolume(spanning, Array(cap.corners.length / 3).keys(), apex);
    spanned += cap.area;
  }
  const isDoubled = spanned > DOUBLING * area && Math.abs(volume) < (tolerance * area) / 2;
  const isSheet = pieces[0].isFlat || isDoubled;
  return {
    kind: isEnclosure ? 'enclosure' : isSheet ? 'sheet' : 'closed',
    part,
    box,
    volume: Math.abs(volume),
    facesInward: volume < 0,
    isLoose: spanned > LARGEST_HOLES * area,
    hollows: [],
  };
}

/** The bodies that may be sheets, such as a curved fault in a block. */
export function looseBodiesInSolids(bodies: Body[]): Body[] {
  const solids = bodies.filter(({ kind, isLoose }) => kind !== 'sheet' && !isLoose);
  const isInSolid = (body: Body): boolean =>
    solids.some(({ box, volume }) => volume > body.volume && overlaps(box, body.box));
  return bodies.filter((body) => body.kind === 'closed' && body.isLoose && isInSolid(body));
}

/** The caps follow the given triangles, which keep their order. */
function assemble(soup: Soup, groups: Group[]): Bodies {
  const all = new SoupTriangles(soup.tags.length);
  const bodyOf = Array<number>(soup.tags.length).fill(0);
  const openEndOf = [...bodyOf];
  soup.tags.forEach((tag, t) => {
    all.add(soup.triangles[3 * t], soup.triangles[3 * t + 1], soup.triangles[3 * t + 2], tag);
  });
  let openEnds = 0;
  let holeCount = 0;
  groups.forEach(({ pieces, caps, body }, index) => {
    for (const { triangles } of pieces) for (const t of triangles) bodyOf[t] = index;
    for (const { corners, isOpenEnd, neighbour } of body.kind === 'sheet' ? [] : caps) {
      if (isOpenEnd) openEnds++;
      else holeCount++;
      for (let at = 0; at < corners.length; at += 3) {
        all.add(corners[at], corners[at + 1], corners[at + 2], soup.tags[neighbour]);
        bodyOf.push(index);
        openEndOf.push(isOpenEnd ? openEnds : 0);
      }
      for (const vertex of corners) soup.flags[vertex] |= Flag.Suspect | Flag.Altered;
    }
  });
  const list = groups.map(({ body }) => body);
  const { tags: sources, ...capped } = all.over(soup);
  bodyOf.forEach((body, t) => list[body].facesInward && turnOver(capped.triangles, t));
  return {
    soup: { ...capped, tags: sources.map((_, t) => t) },
    list,
    bodyOf: Int32Array.from(bodyOf),
    sources,
    openEndOf: Int32Array.from(openEndOf),
    holeCount,
  };
}
