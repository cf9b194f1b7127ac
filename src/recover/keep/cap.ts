import type { IntList } from '../../base/arrays.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import type { Triangle } from '../constrained/gift-wrap.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import type { Sectors } from './sectors.js';
import { cosineAt } from '../encroacher.js';

/** The constrained faces of one input triangle at a Steiner point on its side. */
export interface Fan {
  facet: number;
  /** The other vertices, anticlockwise from outside. The first and last are on the same side. */
  link: number[];
}

/** The two fans at a point on a segment, given its star. */
export function fansAt({ corners, constraints }: ImplicitMesh, star: IntList): Fan[] {
  const facets = new Map<number, Map<number, number>>();
  for (const corner of star.view()) {
    for (let k = 1; k < 4; k++) {
      const face = corner ^ k;
      if (constraints[face] <= Constraint.None) continue;
      const next = (k % 3) + 1;
      if (!facets.has(constraints[face])) facets.set(constraints[face], new Map());
      facets.get(constraints[face])!.set(corners[face ^ next], corners[face ^ next ^ k]);
    }
  }
  return Array.from(facets, ([facet, following]) => {
    const followers = new Set(following.values());
    const link = [...following.keys()].filter((vertex) => !followers.has(vertex));
    for (let i = 0; i < following.size; i++) link.push(following.get(link[i])!);
    return { facet, link };
  });
}

/** Delaunay triangles that cover a fan without its point. The link is convex, but not strictly. */
export function capOf(mesh: ImplicitMesh, sectors: Sectors, link: number[]): Triangle[] {
  const triangles: Triangle[] = [];
  const mayJoin = (i: number, j: number): boolean =>
    j === i + 1 || !sectors.shareSide(link[i], link[j]);
  const chords = [[0, link.length - 1]];
  for (const [first, last] of chords) {
    let apex = -1;
    let least = Infinity;
    for (let k = first + 1; k < last; k++) {
      if (!mayJoin(first, k) || !mayJoin(k, last)) continue;
      const cosine = cosineAt(mesh.points, link[k], link[first], link[last]);
      if (cosine >= least) continue;
      least = cosine;
      apex = k;
    }
    if (apex < 0) continue;
    triangles.push([link[first], link[apex], link[last]]);
    chords.push([first, apex], [apex, last]);
  }
  return triangles;
}
