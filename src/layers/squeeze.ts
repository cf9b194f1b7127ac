// Lowers columns until the layers are valid. Cells that are all positive, within a skin that does not
// cross itself, cannot overlap. Heights only fall, and end at 0, where the mesh has no layers.
import { distanceAt } from '../geometry/vectors.js';
import { findSuspectPairs } from '../surface/intersections.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import type { Columns } from './columns.js';
import { skinOf, stripsOf } from './elements.js';
import { faceOf } from './fans.js';
import { joined, split } from './shapes.js';
import { SideMotion } from './side-motion.js';
import { isSkew, sharpEdgesOf } from './skewness.js';
import { isSound, keepsShape } from './soundness.js';

/** The most by which a height exceeds a neighbour's length, for each unit of distance between them. */
const MAX_SLOPE = 0.5;
/** What a fault leaves of the highest column at it. */
const AFTER_FAULT = 0.85;
const AFTER_CROSSING = 0.7;
/** A column ends below this share of its wanted height, or of its edges if those are shorter. */
const LEAST_HEIGHT = 0.01;
/** Layers that could be this much higher without crossing leave room for tets between them. */
const CLEARANCE = 1.15;

export function squeeze(columns: Columns): void {
  const squeezer = new Squeezer(columns);
  squeezer.settle(CLEARANCE);
  squeezer.settle(1);
}

class Squeezer {
  private readonly motion: SideMotion;
  private readonly sharpEdges: [number, number][];
  /** The fans whose columns are yet to be placed anew. */
  private changed = new Set<number>();
  /** The faces that have moved since crossings were last looked for. */
  private readonly isSuspect: Uint8Array;
  private readonly isListed: Uint8Array;

  constructor(private readonly columns: Columns) {
    this.motion = new SideMotion(columns);
    this.sharpEdges = sharpEdgesOf(columns.fans);
    this.isSuspect = new Uint8Array(columns.fans.faceCount);
    this.isListed = new Uint8Array(columns.fans.faceCount);
  }

  settle(inflation: number): void {
    const { fans, heights } = this.columns;
    const passes = inflation === 1 ? isSound : keepsShape;
    for (let fan = 0; fan < fans.count; fan++) if (fans.hasWall(fan)) this.lower(fan, heights[fan]);
    while (this.changed.size > 0) {
      while (this.changed.size > 0) {
        this.limitSlopes();
        const faults = this.place(inflation).filter((face) => !passes(this.columns, face));
        this.giveWay(faults, AFTER_FAULT);
        if (inflation === 1 && this.changed.size === 0) this.endSkewColumns();
      }
      this.giveWay(this.findCrossings(inflation === 1), AFTER_CROSSING);
    }
  }

  private lower(fan: number, height: number): void {
    const { heights, wanted, edges } = this.columns;
    heights[fan] = height < LEAST_HEIGHT * Math.min(wanted[fan], edges[fan]) ? 0 : height;
    // Adding it anew has a loop over the set come to it again.
    this.changed.delete(fan);
    this.changed.add(fan);
  }

  private endSkewColumns(): void {
    const { columns } = this;
    for (const [corner] of this.sharpEdges.filter((edge) => isSkew(columns, edge))) {
      for (const end of [corner, nextCorner(corner)]) this.lower(columns.fans.fanOf[end], 0);
    }
  }

  private limitSlopes(): void {
    const { fans, heights, mitres } = this.columns;
    const { members, fanOf, corners, boundary } = fans;
    const limit = (corner: number, neighbour: number): void => {
      const distance = distanceAt(boundary.vertices, 3 * corners[corner], 3 * corners[neighbour]);
      const most = heights[fanOf[corner]] * mitres[fanOf[corner]] + MAX_SLOPE * distance;
      if (heights[fanOf[neighbour]] > most) this.lower(fanOf[neighbour], most);
    };
    for (const fan of this.changed) {
      for (let c = members.first[fan]; c >= 0 && fans.isOnWall(c); c = members.next[c]) {
        limit(c, nextCorner(c));
        limit(c, previousCorner(c));
      }
    }
  }

  /** Returns the faces that have moved. */
  private place(inflation: number): number[] {
    const { columns, motion } = this;
    const { first, next } = columns.fans.members;
    let moved = [...this.changed];
    this.changed = new Set();
    for (const fan of moved) columns.place(fan, inflation);
    if (moved.some((fan) => motion.drivers[fan] >= 0)) {
      motion.follow();
      moved = moved.concat(motion.movers);
    }
    const { isSuspect, isListed } = this;
    const faces: number[] = [];
    for (const fan of moved) {
      // A column that has had all the room it wanted has no other front near it to keep clear of.
      const mayCross =
        inflation === 1 ||
        (columns.fans.hasWall(fan) && columns.heights[fan] < columns.wanted[fan]);
      for (let c = first[fan]; c >= 0; c = next[c]) {
        const face = faceOf(c);
        if (!isListed[face]) faces.push(face);
        isListed[face] = 1;
        if (mayCross) isSuspect[face] = 1;
      }
    }
    for (const face of faces) isListed[face] = 0;
    return faces;
  }

  /** Lowers the highest of the columns that move each face. Where there is none, the face stays put. */
  private giveWay(faces: number[], share: number): void {
    const { motion } = this;
    const { fans, heights } = this.columns;
    const limits = new Map<number, number>();
    for (const face of faces) {
      const own = [...fans.fanOf.subarray(3 * face, 3 * face + 3)];
      const drivers = own
        .map((fan) => (fans.hasWall(fan) ? fan : motion.drivers[fan]))
        .filter((fan) => fan >= 0 && heights[fan] > 0);
      const most = share * Math.max(...drivers.map((fan) => heights[fan]));
      for (const fan of drivers) limits.set(fan, Math.min(most, limits.get(fan) ?? most));
      if (drivers.length > 0) continue;
      for (const fan of own) if (motion.hold(fan)) this.changed.add(fan);
    }
    for (const [fan, most] of limits) if (most < heights[fan]) this.lower(fan, most);
  }

  /** The faces whose inner triangles or strips meet others. The walls count only `withWalls`. */
  private findCrossings(withWalls: boolean): number[] {
    const { columns } = this;
    if (!this.isSuspect.includes(1)) return [];
    const { inner, covered } = skinOf(columns);
    const strips = stripsOf(columns);
    const moving = joined(inner, strips.triangle, split('quad', strips.quad));
    const { nodes, tags } = withWalls ? joined(moving, covered) : moving;
    const skin = { vertices: columns.points, triangles: nodes };
    const movingCount = moving.tags.length;
    const isSuspect = new Uint8Array(tags.length);
    for (let t = 0; t < movingCount; t++) isSuspect[t] = this.isSuspect[tags[t]];
    this.isSuspect.fill(0);
    const crossing = findSuspectPairs(skin, isSuspect);
    return Array.from(
      crossing.filter((t) => t < movingCount),
      (t) => tags[t],
    );
  }
}
