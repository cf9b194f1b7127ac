// The elements that layers add to a mesh of tets, and how each splits into tets or triangles.
import { orientation } from '../geometry/point-set.js';
import type { Elements, LayerElements } from '../triangulation/mesh-source.js';

export type Kind = keyof LayerElements;

export type SolidKind = Exclude<Kind, 'quad'>;

export const SOLID_KINDS = ['prism', 'pyramid'] as const;
export const NODE_COUNTS: Record<Kind, number> = { prism: 6, pyramid: 5, quad: 4 };

/** The nodes of each face, anticlockwise from outside. */
export const FACES = {
  prism: [
    [0, 2, 1],
    [3, 4, 5],
    [0, 1, 4, 3],
    [1, 2, 5, 4],
    [2, 0, 3, 5],
  ],
  pyramid: [
    [0, 1, 4],
    [1, 2, 4],
    [2, 3, 4],
    [3, 0, 4],
    [0, 3, 2, 1],
  ],
};

/** Each corner with its three neighbours, as a tet that is positive in a valid cell. */
const CORNERS = {
  prism: [0, 1, 2, 3, 1, 2, 0, 4, 2, 0, 1, 5, 3, 5, 4, 0, 4, 3, 5, 1, 5, 4, 3, 2],
  pyramid: [0, 1, 3, 4, 1, 2, 0, 4, 2, 3, 1, 4, 3, 0, 2, 4],
};

/** By exact signs. */
export function isPositive(
  vertices: Float64Array,
  kind: SolidKind,
  nodes: Int32Array,
  cell: number,
): boolean {
  const corners = CORNERS[kind];
  const at = NODE_COUNTS[kind] * cell;
  for (let i = 0; i < corners.length; i += 4) {
    const a = 3 * nodes[at + corners[i]];
    const b = 3 * nodes[at + corners[i + 1]];
    const c = 3 * nodes[at + corners[i + 2]];
    if (orientation(vertices, a, b, c, 3 * nodes[at + corners[i + 3]]) <= 0) return false;
  }
  return true;
}

/** The prism turned so that each node in turn comes first. */
const TURNS = [
  [0, 1, 2, 3, 4, 5],
  [1, 2, 0, 4, 5, 3],
  [2, 0, 1, 5, 3, 4],
  [3, 5, 4, 0, 2, 1],
  [4, 3, 5, 1, 0, 2],
  [5, 4, 3, 2, 1, 0],
];

/** For each of the two diagonals that are left to choose. */
const SPLITS = {
  prism: [
    [0, 1, 2, 5, 0, 1, 5, 4, 0, 4, 5, 3],
    [0, 1, 2, 4, 0, 4, 2, 5, 0, 4, 5, 3],
  ],
  pyramid: [
    [0, 1, 2, 4, 0, 2, 3, 4],
    [1, 2, 3, 4, 1, 3, 0, 4],
  ],
  quad: [
    [0, 1, 2, 0, 2, 3],
    [1, 2, 3, 1, 3, 0],
  ],
};
const DIAGONALS = { prism: [1, 5, 2, 4], pyramid: [0, 2, 1, 3], quad: [0, 2, 1, 3] };

export const PIECE_COUNTS: Record<Kind, number> = { prism: 3, pyramid: 2, quad: 2 };

/**
 * Solids become tets, and quadrilaterals triangles. Each quadrilateral is cut through its lowest
 * vertex, so neighbours match (Dompierre, Labbé, Vallet and Camarero, 1999).
 */
export function split(kind: Kind, { nodes, tags }: Elements): Elements {
  const width = NODE_COUNTS[kind];
  const pieces = new Int32Array(SPLITS[kind][0].length * tags.length);
  const [a, b, c, d] = DIAGONALS[kind];
  const own = new Int32Array(width);
  for (let at = 0, out = 0; at < nodes.length; at += width) {
    let lowest = 0;
    for (let i = 1; kind === 'prism' && i < width; i++) {
      if (nodes[at + i] < nodes[at + lowest]) lowest = i;
    }
    for (let i = 0; i < width; i++) own[i] = nodes[at + TURNS[lowest][i]];
    const choice = Math.min(own[a], own[b]) < Math.min(own[c], own[d]) ? 0 : 1;
    for (const place of SPLITS[kind][choice]) pieces[out++] = own[place];
  }
  const count = PIECE_COUNTS[kind];
  const pieceTags = new Int32Array(count * tags.length).map((_, i) => tags[Math.floor(i / count)]);
  return { nodes: pieces, tags: pieceTags };
}

export function joined(...lists: Elements[]): Elements {
  const join = (key: keyof Elements): Int32Array => {
    const all = new Int32Array(lists.reduce((sum, list) => sum + list[key].length, 0));
    lists.reduce((at, list) => (all.set(list[key], at), at + list[key].length), 0);
    return all;
  };
  return { nodes: join('nodes'), tags: join('tags') };
}

/** The tets of all prisms, and then those of all pyramids. */
export function splitSolids(layers: Pick<LayerElements, SolidKind>): Elements {
  return joined(...SOLID_KINDS.map((kind) => split(kind, layers[kind])));
}

/** A copy of the counts by tag, with these tags counted too. */
export function withCounts(
  counts: Map<number, number>,
  ...lists: Int32Array[]
): Map<number, number> {
  const sums = new Map(counts);
  for (const tags of lists) for (const tag of tags) sums.set(tag, (sums.get(tag) ?? 0) + 1);
  return sums;
}
