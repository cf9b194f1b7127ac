import { DisjointSets } from '../../base/disjoint-sets.js';
import { findPatches, findTips, type Patches } from '../patches.js';
import type { LinkedSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import { Role, type Draft } from './editable-surface.js';
import type { SimplifySettings } from './surface-rules.js';
import { linked } from '../edge-rings.js';

/** Features smaller than `noise` do not count. */
export function findRoles(
  surface: LinkedSurface,
  { isSharp }: Patches,
  featureAngle: number,
  noise: number,
): Uint8Array {
  const roles = new Uint8Array(surface.vertices.length / 3);
  const sharpEnds = endsOfSharpSides(surface.triangles, isSharp);
  for (const vertex of sharpEnds) roles[vertex] = Role.Crease;
  for (const vertex of findTips(surface, sharpEnds, featureAngle, noise))
    roles[vertex] = Role.Corner;
  fixNonManifold(surface.triangles, surface.rings, roles);
  return roles;
}

/** Frees the vertices of creases that have merged away, or have left only specks. */
export function dropFadedCreases(
  draft: Draft,
  { featureAngle, classes }: SimplifySettings,
  noise: number,
): void {
  const { roles, triangles, sources } = draft;
  if (!roles.includes(Role.Crease)) return;
  const ownClasses = classes && sources.map((source) => classes[source]);
  const { isSharp } = findPatches(linked(draft), featureAngle, noise, ownClasses);
  const isOnCrease = new Uint8Array(roles.length);
  for (const vertex of endsOfSharpSides(triangles, isSharp)) isOnCrease[vertex] = 1;
  for (let vertex = 0; vertex < roles.length; vertex++) {
    if (roles[vertex] === Role.Crease && !isOnCrease[vertex]) roles[vertex] = Role.Free;
  }
}

function endsOfSharpSides(triangles: Int32Array, isSharp: Uint8Array): Int32Array {
  return triangles.filter((_, corner) => isSharp[corner] || isSharp[previousCorner(corner)]);
}

/** Fixes each vertex whose triangles are not one closed fan. */
function fixNonManifold(triangles: Int32Array, rings: Int32Array, roles: Uint8Array): void {
  const fans = new DisjointSets(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const twin = rings[side];
    if (twin === side || rings[twin] !== side) {
      roles[triangles[side]] = roles[triangles[nextCorner(side)]] = Role.Fixed;
      continue;
    }
    const isAlike = triangles[twin] === triangles[side];
    fans.unite(side, isAlike ? twin : nextCorner(twin));
    fans.unite(nextCorner(side), isAlike ? nextCorner(twin) : twin);
  }
  const hasFan = new Uint8Array(roles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (fans.find(corner) !== corner) continue;
    if (hasFan[triangles[corner]]) roles[triangles[corner]] = Role.Fixed;
    hasFan[triangles[corner]] = 1;
  }
}
