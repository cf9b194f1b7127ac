import type { IntList } from '../../base/arrays.js';
import { dotAt } from '../../geometry/vectors.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import type { Triangle } from '../constrained/gift-wrap.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import type { Sectors } from './sectors.js';

/** The walls of one input triangle at a Steiner point on its side. */
export interface Fan {
  facet: number;
  /** The other vertices, anticlockwise from outside. The first and last are on the same side. */
  rim: number[];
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
    const rim = [...following.keys()].filter((vertex) => !followers.has(vertex));
    for (let i = 0; i < following.size; i++) rim.push(following.get(rim[i])!);
    return { facet, rim };
  });
}

/** Delaunay triangles that cover a fan without its point. The rim is convex, but has straight runs. */
export function capOf(mesh: ImplicitMesh, sectors: Sectors, rim: number[]): Triangle[] {
  const triangles: Triangle[] = [];
  const mayJoin = (i: number, j: number): boolean =>
    j === i + 1 || !sectors.shareSide(rim[i], rim[j]);
  const chords = [[0, rim.length - 1]];
  for (const [first, last] of chords) {
    let apex = -1;
    let least = Infinity;
    for (let k = first + 1; k < last; k++) {
      if (!mayJoin(first, k) || !mayJoin(k, last)) continue;
      const cosine = cosineAt(mesh, rim[k], rim[first], rim[last]);
      if (cosine >= least) continue;
      least = cosine;
      apex = k;
    }
    if (apex < 0) continue;
    triangles.push([rim[first], rim[apex], rim[last]]);
    chords.push([first, apex], [apex, last]);
  }
  return triangles;
}

function cosineAt(mesh: ImplicitMesh, apex: number, a: number, b: number): number {
  const lengths = Math.sqrt(mesh.distanceSquared(apex, a) * mesh.distanceSquared(apex, b));
  return dotAt(mesh.points, 4 * apex, 4 * a, 4 * b) / lengths;
}
