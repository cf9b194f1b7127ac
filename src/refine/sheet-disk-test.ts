import { DiskTest } from './disk-test.js';
import { isCreaseEdge } from './boundary-patches.js';

/** An open sheet has no inside, so its facets are those whose dual edges cross it. */
export class SheetDiskTest extends DiskTest {
  protected override regionOf(face: number): number {
    const { mesh } = this;
    const isCandidate = mesh.neighbours[face] > face && mesh.isSurfaceFacet(face);
    return isCandidate && mesh.surfaceBalls(face) > 0 ? 0 : -1;
  }

  /** Every edge at the vertex has two facets, unless it is a crease or a border. */
  protected override isDisk(vertex: number): boolean {
    const { data, length } = this.edges;
    for (let at = 0; at < length; at++) {
      if (at % 3 === 0) continue;
      const end = data[at];
      if (isCreaseEdge(this.mesh, this.balls, vertex, end)) continue;
      let count = 0;
      for (let other = 0; other < length; other += 3)
        count += +(data[other + 1] === end || data[other + 2] === end);
      if (count !== 2) return false;
    }
    return true;
  }
}
