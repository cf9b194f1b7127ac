import { FloatList } from '../../base/arrays.js';
import { centreOf, type Box } from '../../geometry/box.js';
import { Hit, newHits, type Domain } from '../domain.js';
import { RootFinder } from '../function/root-finder.js';

/** A direction in which no face is likely to lie. */
const ASKEW_X = 0.7549;
const ASKEW_Y = 0.5698;
const ASKEW_Z = 0.3247;

/**
 * Several solids, each a region; where they overlap, the first wins. Layers thinner than the
 * precision, which rounding leaves between members that touch, go to a neighbour. All is patch 0.
 */
export class OverlayDomain implements Domain {
  private readonly found = newHits();
  /** The members' hits in order along the segment: x, y, z and the distance from its start. */
  private readonly candidates: Float64Array;
  private readonly samples = new FloatList();
  private startRegion = 0;
  private readonly roots = new RootFinder((x, y, z) =>
    this.regionAt(x, y, z) === this.startRegion ? -1 : 1,
  );

  constructor(
    readonly bounds: Box,
    private readonly members: Domain[],
    private readonly regions: number[],
    private readonly precision: number,
  ) {
    this.candidates = new Float64Array(Hit.Stride * Hit.MaxCount * members.length);
  }

  regionAt(x: number, y: number, z: number): number {
    const { precision } = this;
    const here = this.winnerAt(x, y, z);
    const ahead = this.winnerAt(
      x + precision * ASKEW_X,
      y + precision * ASKEW_Y,
      z + precision * ASKEW_Z,
    );
    if (ahead === here) return here;
    const behind = this.winnerAt(
      x - precision * ASKEW_X,
      y - precision * ASKEW_Y,
      z - precision * ASKEW_Z,
    );
    return behind === here ? here : ahead;
  }

  crossings(ends: Float64Array, step: number, hits: Float64Array): number {
    const { candidates: c, precision } = this;
    const end = this.collectCandidates(ends, step);
    const last = this.regionAt(ends[3], ends[4], ends[5]);
    let region = this.regionAt(ends[0], ends[1], ends[2]);
    let count = 0;
    for (let at = 0; at < end && count < Hit.MaxCount; at += Hit.Stride) {
      const next = at + Hit.Stride;
      if (next < end && c[next + 3] - c[at + 3] < precision) continue;
      const beyond = next < end ? this.regionBetween(at, next) : last;
      if (beyond === region) continue;
      region = beyond;
      for (let axis = 0; axis < 3; axis++) hits[Hit.Stride * count + axis] = c[at + axis];
      hits[Hit.Stride * count++ + 3] = 0;
    }
    if (count > 0 || region === last) return count;

    // The segment runs between members that touch, and meets neither.
    this.startRegion = region;
    this.roots.setEnd(0, ends[0], ends[1], ends[2], -1);
    this.roots.setEnd(1, ends[3], ends[4], ends[5], 1);
    this.roots.solve(hits, 0);
    return 1;
  }

  isClear(x: number, y: number, z: number, radius: number): boolean {
    for (const member of this.members) {
      if (!member.isClear(x, y, z, radius)) return false;
      if (member.regionAt(x, y, z) > 0) break;
    }
    return true;
  }

  mayTouch(box: Box): boolean {
    for (const member of this.members) {
      if (member.mayTouch(box)) return true;
      if (member.regionAt(...centreOf(box)) > 0) break;
    }
    return false;
  }

  sampleSurface(box: Box, spacing: number, hits: FloatList): void {
    const { samples } = this;
    this.members.forEach((member, rank) => {
      samples.length = 0;
      member.sampleSurface(box, spacing, samples);
      const { data } = samples;
      for (let at = 0; at < samples.length; at += Hit.Stride) {
        if (this.isBuried(rank, data, at)) continue;
        hits.push4(data[at], data[at + 1], data[at + 2], 0);
      }
    });
  }

  /** A buried point needs no stand-in: the surface that buries it is nearer. */
  project(x: number, y: number, z: number, reach: number, hit: Float64Array): boolean {
    const { members, found } = this;
    let isFound = false;
    for (let rank = 0; rank < members.length && reach > 0; rank++) {
      if (!members[rank].project(x, y, z, reach, found) || this.isBuried(rank, found, 0)) continue;
      reach = Math.sqrt((found[0] - x) ** 2 + (found[1] - y) ** 2 + (found[2] - z) ** 2);
      for (let axis = 0; axis < 3; axis++) hit[axis] = found[axis];
      hit[3] = 0;
      isFound = true;
    }
    return isFound;
  }

  private winnerAt(x: number, y: number, z: number): number {
    const { members } = this;
    for (let rank = 0; rank < members.length; rank++) {
      if (members[rank].regionAt(x, y, z) > 0) return this.regions[rank];
    }
    return 0;
  }

  private isBuried(rank: number, p: Float64Array, at: number): boolean {
    for (let above = 0; above < rank; above++) {
      if (this.members[above].regionAt(p[at], p[at + 1], p[at + 2]) > 0) return true;
    }
    return false;
  }

  private regionBetween(a: number, b: number): number {
    const c = this.candidates;
    return this.regionAt((c[a] + c[b]) / 2, (c[a + 1] + c[b + 1]) / 2, (c[a + 2] + c[b + 2]) / 2);
  }

  /** Returns how many values of `candidates` it has filled. */
  private collectCandidates(e: Float64Array, step: number): number {
    const { found, candidates } = this;
    let end = 0;
    for (const member of this.members) {
      const count = member.crossings(e, step, found);
      for (let at = 0; at < Hit.Stride * count; at += Hit.Stride, end += Hit.Stride) {
        const distance = Math.sqrt(
          (found[at] - e[0]) ** 2 + (found[at + 1] - e[1]) ** 2 + (found[at + 2] - e[2]) ** 2,
        );
        let place = end;
        while (place > 0 && candidates[place - 1] > distance) place -= Hit.Stride;
        candidates.copyWithin(place + Hit.Stride, place, end);
        for (let axis = 0; axis < 3; axis++) candidates[place + axis] = found[at + axis];
        candidates[place + 3] = distance;
      }
    }
    return end;
  }
}
