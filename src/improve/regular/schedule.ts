import { IntList } from '../../base/arrays.js';
import type { ConstrainedMesh } from '../../triangulation/constrained-mesh.js';
import type { Reconnector } from './reconnector.js';

/** A way to remove bad tets. Each success leaves its new tets in `mesh.born`. */
export interface Mender {
  readonly reconnector: Reconnector;
  /** How often a vertex is worth trying while nothing changes round it. */
  readonly patience: number;
  atVertex(vertex: number): boolean;
  atTet?(tet: number): boolean;
}

const MAX_PASSES = 12;
/** The tets that all trials together may dig through: so many, and so many for each of the mesh. */
const WORK = 6e6;
const WORK_PER_TET = 50;

/** Mends the tets below a quality, worst first, in passes, within a budget. */
export function mendAll(
  mesh: ConstrainedMesh,
  mender: Mender,
  threshold: number,
  maxVertices: number,
): void {
  const { reconnector, patience } = mender;
  const maxWork = reconnector.work + WORK + WORK_PER_TET * mesh.tetCount;
  const failures = new Uint8Array(maxVertices);
  const isBad = (tet: number): boolean =>
    mesh.isAlive(tet) && mesh.regions[tet] !== 0 && mesh.qualityOf(tet) < threshold;

  function mend(tet: number): boolean {
    let isFresh = false;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = mesh.corners[corner];
      if (failures[vertex] >= patience) continue;
      if (mender.atVertex(vertex)) return true;
      failures[vertex]++;
      isFresh = true;
    }
    return isFresh && mesh.vertexCount < maxVertices && !!mender.atTet?.(tet);
  }

  const bad = new IntList();
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    bad.length = 0;
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      if (isBad(tet)) bad.push(tet);
    }
    if (bad.length === 0) return;
    for (const tet of bad.view().sort((a, b) => mesh.qualityOf(a) - mesh.qualityOf(b) || a - b)) {
      if (reconnector.work > maxWork) return;
      if (!isBad(tet) || !mend(tet)) continue;
      for (let i = 0; i < 4 * mesh.born.length; i++) {
        failures[mesh.corners[4 * mesh.born.data[i >> 2] + (i & 3)]] = 0;
      }
    }
  }
}
