// Two walls that lie against each other are made one by sinking the first a little into the second.
// The cut then imprints the outline of the contact, and labelling drops the wall that sank.
import { groupBy } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { boxAround } from '../../geometry/box.js';
import { cross, minus, pointAlong, pointOf, scaled, unit } from '../../geometry/points.js';
import { NearestPoint } from '../../geometry/triangle.js';
import type { Bvh } from '../../spatial/bvh.js';
import { edgeRingsOf } from '../edge-rings.js';
import { nextCorner } from '../topology.js';
import type { Bodies } from './bodies.js';
import { ContactFinder, type Contact } from './contacts.js';
import { Pushes } from './pushes.js';
import type { Reaches } from './soup.js';

/** Bodies of one region are bonded within this share of the tolerance, and reshaping has the rest. */
const SHARE_WITHIN_REGION = 0.5;
/** Two sides of a contact are covered alike if their shares differ by less. */
const EVEN_COVER = 0.05;
/** As a share of the depth to which walls sink. */
const SHAKE = 0.2;

interface BondSettings extends Reaches {
  /** Parts nearer than this are bonded too. */
  contact: number;
  /** Whether the bodies of one part are regions. */
  innerWalls: boolean;
}

/** Two parts within the tolerance of each other that stay apart. */
export interface NearMiss {
  parts: [number, number];
  gap: number;
}

interface Bonds {
  /** 1 for each triangle that gives way to the wall that it lies against. */
  yields: Uint8Array;
  /** The widest gap that was closed, or -1. */
  widestGap: number;
  nearMisses: NearMiss[];
}

/** Moves vertices in place. `partners` lists the bodies that each one meets. */
export function bond(
  bodies: Bodies,
  partners: Set<number>[],
  bvh: Bvh,
  settings: BondSettings,
): Bonds {
  const bonder = new Bonder(bodies, bvh, settings);
  const nearMisses = bonder.closeGaps(partners);
  // A wall that sank may have left a third body.
  if (bonder.sinkFlushWalls()) bonder.closeGaps(partners);
  extendSheets(bodies, bvh, settings);
  return { yields: bonder.yields, widestGap: bonder.widestGap, nearMisses };
}

class Bonder {
  readonly yields: Uint8Array;
  widestGap = -1;
  private readonly finder: ContactFinder;
  private readonly hasMoved: Uint8Array;

  constructor(
    private readonly bodies: Bodies,
    bvh: Bvh,
    private readonly settings: BondSettings,
  ) {
    this.finder = new ContactFinder(bodies, bvh);
    this.yields = new Uint8Array(bodies.bodyOf.length);
    this.hasMoved = new Uint8Array(bodies.bodyOf.length);
  }

  closeGaps(partners: Set<number>[]): NearMiss[] {
    const { list, bodyOf } = this.bodies;
    const { tolerance, contact, touch } = this.settings;
    const reachOf = (a: number, b: number): number => {
      // The two sides of a hollow part are a thin wall.
      if (list[a].hollows.includes(b) || list[b].hollows.includes(a)) return 0;
      return Math.max(contact, touch, tolerance * (this.areApart(a, b) ? 1 : SHARE_WITHIN_REGION));
    };
    const contacts = this.finder.find('facing', Math.max(tolerance, contact, touch), reachOf);
    const solids = new DisjointSets(list.length);
    partners.forEach((others, body) => others.forEach((other) => solids.unite(body, other)));
    const depths = new Map<number, number>();
    const loose: { a: number; b: number; gap: number }[] = [];
    const pairOf = ({ t, u }: Contact): number => bodyOf[t] * list.length + bodyOf[u];
    for (const between of groupBy(contacts, pairOf).values()) {
      const [a, b] = [bodyOf[between[0].t], bodyOf[between[0].u]];
      const gap = between.reduce((least, { lowest }) => Math.min(least, lowest), Infinity);
      if (partners[a].has(b) || gap <= Math.max(touch, contact)) {
        solids.unite(a, b);
        this.sinkOneSide(between, depths);
      } else if (this.areApart(a, b)) {
        loose.push({ a, b, gap });
      }
    }
    this.move(depths, 1);
    return loose
      .filter(({ a, b }) => solids.find(a) !== solids.find(b))
      .map(({ a, b, gap }) => ({ parts: [list[a].part, list[b].part], gap }));
  }

  /** Whether two bodies are in different regions. */
  private areApart(a: number, b: number): boolean {
    return this.settings.innerWalls || this.bodies.list[a].part !== this.bodies.list[b].part;
  }

  /** The side that is more fully covered sinks, since less of it stays in view; or the smaller. */
  private sinkOneSide(contacts: Contact[], depths: Map<number, number>): void {
    const { list, bodyOf } = this.bodies;
    const { touch, precision } = this.settings;
    const covered = contacts.reduce((sum, { area }) => sum + area, 0);
    const coverOf = (side: 't' | 'u'): number => {
      const touched = [...new Set(contacts.map((contact) => contact[side]))];
      return covered / touched.reduce((sum, t) => sum + this.finder.areas[t], 0);
    };
    const volumeOf = (side: 't' | 'u'): number => list[bodyOf[contacts[0][side]]].volume;
    const lead = coverOf('t') - coverOf('u');
    const isFirst = Math.abs(lead) > EVEN_COVER ? lead > 0 : volumeOf('t') < volumeOf('u');
    const side = isFirst ? 't' : 'u';
    const diverging = new Set(contacts.filter((it) => it.diverges).map((it) => it[side]));
    for (const { [side]: t, highest, isCoplanar } of contacts) {
      if (diverging.has(t) && Math.abs(highest) > touch) continue;
      this.yields[t] = 1;
      if (isCoplanar || highest + precision <= 0) continue;
      depths.set(t, Math.max(depths.get(t) ?? 0, highest + precision));
      this.widestGap = Math.max(this.widestGap, highest);
    }
  }

  /**
   * Where two regions overlap under a common face, rounding would leave a film of the loser on top
   * of the winner. So the loser's face sinks. Returns whether any did.
   */
  sinkFlushWalls(): boolean {
    const { list, bodyOf } = this.bodies;
    const { touch, precision } = this.settings;
    const reachOf = (a: number, b: number): number => (this.areApart(a, b) ? touch : 0);
    // The tree is of the triangles before they moved.
    const widest = touch + 2 * Math.max(0, this.widestGap + precision);
    const depths = new Map<number, number>();
    const { hasMoved } = this;
    const { areas } = this.finder;
    const contacts = this.finder.find('flush', widest, reachOf);
    for (const { t, u, area, lowest, highest, isCoplanar, diverges } of contacts) {
      // A strip as narrow as the push that made it is removed with the other tiny features.
      const isStrip = area < 2 * touch * Math.sqrt(Math.min(areas[t], areas[u]));
      if (isCoplanar || diverges || isStrip) continue;
      const isLarger = list[bodyOf[t]].volume >= 0.996 * list[bodyOf[u]].volume;
      const isFirst = hasMoved[t] === hasMoved[u] ? isLarger : hasMoved[t] > 0;
      const loser = isFirst ? t : u;
      const depth = precision + (isFirst ? -lowest : highest);
      if (depth > (depths.get(loser) ?? 0)) depths.set(loser, depth);
    }
    this.move(depths, -1);
    return depths.size > 0;
  }

  /** Moves triangles along their normals or against them. Their neighbours keep their planes. */
  private move(depths: Map<number, number>, sense: number): void {
    const { soup } = this.bodies;
    const { normals } = this.finder;
    const pushes = new Pushes(SHAKE * this.settings.precision);
    for (const [t, depth] of depths) {
      for (const vertex of soup.triangles.subarray(3 * t, 3 * t + 3)) {
        pushes.push(vertex, scaled(pointOf(normals, t), sense), depth);
      }
    }
    soup.triangles.forEach((vertex, corner) => {
      if (!pushes.has(vertex)) return;
      this.hasMoved[(corner / 3) | 0] = 1;
      pushes.hold(vertex, pointOf(normals, (corner / 3) | 0));
    });
    pushes.applyTo(soup);
  }
}

/** A sheet whose border runs along another body is extended through it, so that no slit is left. */
function extendSheets(
  { soup, list, bodyOf }: Bodies,
  bvh: Bvh,
  { touch, contact, precision, innerWalls }: BondSettings,
): void {
  const solidParts = new Set(list.filter(({ kind }) => kind !== 'sheet').map(({ part }) => part));
  const isKept = list.map(
    ({ kind, part }) => kind === 'sheet' && (innerWalls || !solidParts.has(part)),
  );
  if (!isKept.includes(true)) return;
  const { vertices: p, triangles } = soup;
  const rings = edgeRingsOf(triangles, soup.flags.length);
  const isOnSolid = new Uint8Array(soup.flags.length);
  triangles.forEach((vertex, corner) => {
    if (list[bodyOf[(corner / 3) | 0]].kind !== 'sheet') isOnSolid[vertex] = 1;
  });
  const nearest = new NearestPoint(p, triangles);
  const reach = Math.max(touch, contact);
  const pushes = new Pushes(SHAKE * precision);
  const held: (() => void)[] = [];
  rings.forEach((twin, side) => {
    const body = bodyOf[(side / 3) | 0];
    if (twin !== side || !isKept[body]) return;
    const ends = [triangles[side], triangles[nextCorner(side)]];
    const [a, b, c] = [...ends, triangles[nextCorner(nextCorner(side))]].map((v) => pointOf(p, v));
    const gaps = [0.25, 0.5, 0.75].map((share) => {
      const point = pointAlong(a, b, share);
      nearest.start(...point, reach);
      for (const t of bvh.inBox(boxAround(...point, reach)))
        if (bodyOf[t] !== body) nearest.offer(t);
      return nearest.hasFound ? Math.sqrt(nearest.squaredDistance) : -1;
    });
    const outward = unit(cross(minus(b, a), cross(minus(b, a), minus(c, a))));
    const gap = Math.max(...gaps);
    if (Number.isNaN(outward[0])) return;
    for (const vertex of ends.filter((end) => !isOnSolid[end])) {
      if (gap >= 0) pushes.push(vertex, outward, 1.5 * gap + 2 * precision);
      else held.push(() => pushes.hold(vertex, outward));
    }
  });
  for (const hold of held) hold();
  pushes.applyTo(soup);
}
