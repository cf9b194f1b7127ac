import type { IntList } from '../../base/arrays.js';
import { Index } from '../tet-mesh.js';
import { Kind } from '../vertex-kind.js';
import { Wall, type WalledMesh } from '../constrained-mesh.js';

/**
 * The worst quality that would be left if the vertex whose `star` is given were merged into a
 * neighbour. It stops at the first that does not exceed `bar`.
 */
export function rateCollapse(mesh: WalledMesh, star: IntList, onto: number, bar: number): number {
  const { corners } = mesh;
  let worst = 1;
  for (let i = 0; i < star.length && worst > bar; i++) {
    const corner = star.data[i];
    const target = mesh.cornerAt(corner >> 2, onto);
    if (target === Index.None) {
      const quality = mesh.rate(
        onto,
        corners[corner ^ 1],
        corners[corner ^ 2],
        corners[corner ^ 3],
      );
      worst = Math.min(worst, quality);
    } else if (mesh.walls[corner] !== Wall.None && mesh.walls[target] !== Wall.None) {
      // Two walls would fold into one.
      return -1;
    }
  }
  return worst;
}

/** The caller has seen to it that the edge lies on every wall that the vertex does. */
export function collapse(mesh: WalledMesh, star: IntList, onto: number): boolean {
  const { corners, walls } = mesh;
  const vertex = corners[star.data[0]];
  mesh.beginPlan();
  for (let i = 0; i < star.length; i++) {
    const corner = star.data[i];
    const tet = corner >> 2;
    mesh.doomed.push(tet);
    if (mesh.cornerAt(tet, onto) === Index.None) {
      mesh.plan(
        onto,
        corners[corner ^ 1],
        corners[corner ^ 2],
        corners[corner ^ 3],
        mesh.regions[tet],
      );
    }
    for (let k = 1; k < 4; k++) {
      const next = (k % 3) + 1;
      const b = corners[corner ^ next];
      const c = corners[corner ^ next ^ k];
      if (walls[corner ^ k] < 0 || b === onto || c === onto) continue;
      mesh.plannedWalls.push4(onto, b, c, walls[corner ^ k]);
    }
  }
  if (!mesh.replaceIfSound()) return false;
  mesh.kinds[vertex] = Kind.Deleted;
  return true;
}
