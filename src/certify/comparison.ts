import { DisjointSets } from '../base/disjoint-sets.js';
import { emptyBox, include, type Box, type Point } from '../geometry/box.js';
import type { TriangleSurface } from '../surface/surface.js';
import { nextCorner, topologyOf } from '../surface/topology.js';
import type { Component } from './components.js';
import { pointOf } from '../geometry/points.js';

interface Shell {
  box: Box;
  /** Twice the Euler characteristic: each vertex adds 2, and each triangle takes 1. */
  doubledEuler: number;
  isPinched: boolean;
  /** The components on which its vertices lie. */
  owners: Set<Component>;
}

export interface Mismatch {
  /** The proven components that are not just one shell of their own, of their own genus. */
  components: Component[];
  /** Round the shells that lie on no component. */
  strays: Box[];
}

/** Holds a mesh's boundary against the true surface, shell by shell. */
export function compareShells(
  boundary: TriangleSurface,
  components: Component[],
  componentAt: (point: Point) => Component | undefined,
): Mismatch {
  const shells = shellsOf(boundary, componentAt);
  const matched = new Set<Component>();
  const spoilt = new Set<Component>();
  for (const { owners, isPinched, doubledEuler } of shells) {
    for (const owner of owners) {
      const fits = owners.size === 1 && !isPinched && doubledEuler === 2 * owner.euler;
      (fits && !matched.has(owner) ? matched : spoilt).add(owner);
    }
  }
  return {
    components: components.filter((it) => it.isProven && (spoilt.has(it) || !matched.has(it))),
    strays: shells.filter(({ owners }) => owners.size === 0).map(({ box }) => box),
  };
}

function shellsOf(
  { vertices, triangles }: TriangleSurface,
  componentAt: (point: Point) => Component | undefined,
): Shell[] {
  const count = vertices.length / 3;
  const sets = new DisjointSets(count);
  triangles.forEach((vertex, corner) => sets.unite(vertex, triangles[nextCorner(corner)]));
  const shells = new Map<number, Shell>();
  const shellAt = (vertex: number): Shell => shells.get(sets.find(vertex))!;
  for (const vertex of new Set(triangles)) {
    if (!shellAt(vertex)) {
      const shell = { box: emptyBox(), doubledEuler: 0, isPinched: false };
      shells.set(sets.find(vertex), { ...shell, owners: new Set() });
    }
    const shell = shellAt(vertex);
    const point = pointOf(vertices, vertex);
    include(shell.box, ...point);
    shell.doubledEuler += 2;
    const owner = componentAt(point);
    if (owner) shell.owners.add(owner);
  }
  for (let corner = 0; corner < triangles.length; corner += 3) {
    shellAt(triangles[corner]).doubledEuler--;
  }
  for (const vertex of topologyOf(triangles, count).pinched) {
    shellAt(vertex).isPinched = true;
  }
  return [...shells.values()];
}
