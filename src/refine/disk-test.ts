import { IntList } from '../base/arrays.js';
import { Label, type RestrictedDelaunay } from './restricted.js';
import type { BallTable } from './settings.js';
import { isCreaseEdge, isProtected } from './boundary-patches.js';

export const enum Umbrella {
  Disk,
  /** The vertex has no restricted facet. */
  Missing,
  Tangled,
}

/** Test C3 of Dey and Slatton (2011): each region's facets at a surface vertex form one disk. */
export class DiskTest {
  /** The restricted facets at the vertex last tested, each as seen from inside a region. */
  readonly facets = new IntList();
  readonly star = new IntList();
  /** For each facet: its region, and the ends of its edge opposite the vertex. */
  protected readonly edges = new IntList();

  constructor(
    protected readonly mesh: RestrictedDelaunay,
    protected readonly balls: BallTable | undefined,
  ) {}

  at(vertex: number): Umbrella {
    const { mesh, facets, star, edges } = this;
    mesh.star(vertex, star);
    facets.length = 0;
    edges.length = 0;
    for (let i = 0; i < star.length; i++) {
      const corner = star.data[i];
      for (let k = 1; k < 4; k++) {
        const region = this.regionOf(corner ^ k);
        if (region < 0) continue;
        const next = (k % 3) + 1;
        facets.push(corner ^ k);
        edges.push3(region, mesh.corners[corner ^ next], mesh.corners[corner ^ next ^ k]);
      }
    }
    if (facets.length === 0) return Umbrella.Missing;
    return this.isDisk(vertex) && this.hasCreases(vertex) ? Umbrella.Disk : Umbrella.Tangled;
  }

  /** The region that has the face as a restricted facet, or -1. */
  protected regionOf(face: number): number {
    const region = this.mesh.label(face >> 2);
    return region > Label.Outside && this.mesh.isRestricted(face) ? region : -1;
  }

  protected isDisk(_vertex: number): boolean {
    const { data, length } = this.edges;
    for (let first = 0; first < length; first += 3) {
      if (data[first] > 0 && !this.takeCycle(first, data[first])) return false;
    }
    return true;
  }

  /** The creases at a protected vertex must cut its disk into those of its patches. */
  private hasCreases(vertex: number): boolean {
    const { balls, edges } = this;
    const { kinds, features } = this.mesh;
    if (balls === undefined || !isProtected(kinds[vertex])) return true;
    const ball = features[vertex];
    for (let entry = balls.starts[2 * ball]; entry < balls.starts[2 * ball + 1]; entry++) {
      let isFound = false;
      for (let at = 1; at < edges.length && !isFound; at += 3) {
        isFound =
          isProtected(kinds[edges.data[at]]) && features[edges.data[at]] === balls.entries[entry];
      }
      if (!isFound) return false;
    }
    return true;
  }

  /** Crosses off the cycle through an edge; true if it is simple, and all that the region has. */
  private takeCycle(first: number, region: number): boolean {
    const edges = this.edges.data;
    const end = this.edges.length;
    let at = first;
    do {
      let next = -1;
      for (let other = first; other < end; other += 3) {
        if (Math.abs(edges[other]) !== region || edges[other + 1] !== edges[at + 2]) continue;
        if (next >= 0) return false;
        next = other;
      }
      if (next < 0 || edges[next] < 0) return false;
      edges[next] = -region;
      at = next;
    } while (at !== first);
    for (let other = first; other < end; other += 3) {
      if (edges[other] === region) return false;
    }
    return true;
  }
}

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
