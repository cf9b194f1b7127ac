import { DiskTest, Umbrella } from './disk-test.js';
import { areNeighbours, isProtected } from './boundary-patches.js';

/** An open sheet has no inside, so its facets are those whose dual edges cross it. */
export class SheetDiskTest extends DiskTest {
  override at(vertex: number): Umbrella {
    const { mesh, facets, star, edges } = this;
    mesh.star(vertex, star);
    facets.length = edges.length = 0;
    for (let i = 0; i < star.length; i++) {
      const corner = star.data[i];
      for (let k = 1; k < 4; k++) {
        const face = corner ^ k;
        if (
          mesh.neighbours[face] < face ||
          !mesh.isSurfaceFacet(face) ||
          mesh.surfaceBalls(face) === 0
        )
          continue;
        const next = (k % 3) + 1;
        facets.push(face);
        edges.push3(0, mesh.corners[corner ^ next], mesh.corners[corner ^ next ^ k]);
      }
    }
    if (facets.length === 0) return Umbrella.Missing;
    return this.hasCreases(vertex) && this.hasPairedSpokes(vertex)
      ? Umbrella.Disk
      : Umbrella.Tangled;
  }

  /** Every edge at the vertex has two facets, unless it is a crease or a border. */
  private hasPairedSpokes(vertex: number): boolean {
    const { balls } = this;
    const { kinds, features } = this.mesh;
    const { data, length } = this.edges;
    for (let at = 0; at < length; at++) {
      if (at % 3 === 0) continue;
      const end = data[at];
      if (
        balls &&
        isProtected(kinds[vertex]) &&
        isProtected(kinds[end]) &&
        areNeighbours(balls, features[vertex], features[end])
      )
        continue;
      let count = 0;
      for (let other = 0; other < length; other += 3)
        count += +(data[other + 1] === end || data[other + 2] === end);
      if (count !== 2) return false;
    }
    return true;
  }
}
