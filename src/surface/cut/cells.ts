import { DisjointSets } from '../../base/disjoint-sets.js';
import { IntList } from '../../base/arrays.js';
import { diagonalOf, type Box, type Point } from '../../geometry/box.js';
import { orientation } from '../../geometry/point-set.js';
import type { LinkedSurface, TriangleSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import { Bvh, type BvhData } from '../../spatial/bvh.js';
import type { Shells } from '../shells.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';
import { setSegment } from '../../geometry/segment.js';
import { triangleNormal } from '../../geometry/triangle.js';

export type ShelledSurface = LinkedSurface & Shells & { bounds: Box };

/**
 * The parts into which triangles that do not intersect divide space. Cell 0 is the outside, and the
 * others are in order of their first triangles. Triangle t has the faces 2t, which its normal
 * leaves, and 2t + 1. A *skin* is a set of faces that join across edges: each shell has an outer
 * one, and an inner one for each of its cells.
 */
export class Cells {
  /** The cell that each face looks into. */
  readonly cellOf: Int32Array;
  /** For each cell, the one that holds its shell. */
  readonly parents = [0];
  /** Of each cell, with all that is nested in it. */
  private readonly grossVolumes = [Infinity];
  /** Of each cell, without what is nested in it. */
  readonly volumes: number[];
  /** Like `cellOf`, but 0 on every outer skin. */
  private readonly innerCellOf: Int32Array;
  private readonly bvh: Bvh;
  private readonly probe: SegmentProbe;

  constructor(
    private readonly surface: ShelledSurface,
    bvh: BvhData,
  ) {
    this.bvh = new Bvh(surface, bvh);
    this.probe = new SegmentProbe(surface.vertices, surface.triangles);
    this.innerCellOf = this.numberInnerSkins(findSkins(surface));
    const holders = pointsOnShells(surface).map((point, shell) => this.cellAt(point, shell));
    this.cellOf = this.innerCellOf.map((cell, face) => {
      const holder = holders[surface.shellOf[face >> 1]];
      if (cell > 0) this.parents[cell] = holder;
      return cell || holder;
    });
    this.volumes = [...this.grossVolumes];
    this.parents.forEach((parent, cell) => {
      if (parent > 0) this.volumes[parent] -= this.grossVolumes[cell];
    });
  }

  get count(): number {
    return this.parents.length;
  }

  /** The smallest cell whose inner skin a ray from the point crosses an odd number of times. */
  cellAt([x, y, z]: Point, ignoredShell = -1): number {
    const { probe, surface, grossVolumes } = this;
    const beyond = Math.max(x, surface.bounds[3]) + diagonalOf(surface.bounds);
    setSegment(probe.ends, x, y, z, beyond, y, z);
    const candidates = new IntList();
    this.bvh.collectAlong(probe.ends, candidates);
    const odd = new Set<number>();
    for (const t of candidates.view()) {
      if (surface.shellOf[t] === ignoredShell || !probe.crosses(t)) continue;
      for (const cell of this.innerCellOf.subarray(2 * t, 2 * t + 2)) {
        if (!odd.delete(cell)) odd.add(cell);
      }
    }
    return [...odd].reduce(
      (best, cell) => (grossVolumes[cell] < grossVolumes[best] ? cell : best),
      0,
    );
  }

  /** A shell's outer skin is the one whose volume is negative, or that is alone. */
  private numberInnerSkins(skins: DisjointSets): Int32Array {
    const { shellOf, shellCount } = this.surface;
    const volumes = skinVolumes(this.surface, skins);
    const outerSkins = new Int32Array(shellCount).fill(-1);
    for (let face = 0; face < volumes.length; face++) {
      const shell = shellOf[face >> 1];
      const skin = skins.find(face);
      if (outerSkins[shell] < 0 || volumes[skin] < volumes[outerSkins[shell]])
        outerSkins[shell] = skin;
    }
    const cellOf = new Int32Array(volumes.length);
    for (let face = 0; face < volumes.length; face++) {
      const skin = skins.find(face);
      if (skin === outerSkins[shellOf[face >> 1]]) continue;
      cellOf[face] = skin === face ? this.grossVolumes.push(volumes[skin]) - 1 : cellOf[skin];
    }
    return cellOf;
  }
}

/** Joins the two faces that look at each other in every wedge round every edge. */
export function findSkins(surface: LinkedSurface): DisjointSets {
  const { triangles, rings } = surface;
  const skins = new DisjointSets((2 * triangles.length) / 3);
  const isSeen = new Uint8Array(rings.length);
  const sides = new IntList();
  for (let first = 0; first < rings.length; first++) {
    sides.length = 0;
    for (let side = first; !isSeen[side]; side = rings[side]) {
      isSeen[side] = 1;
      sides.push(side);
    }
    if (sides.length > 2) sortRadially(surface, sides.view());
    for (let i = 0; i < sides.length; i++) {
      const next = sides.data[(i + 1) % sides.length];
      skins.unite(
        leadingFace(triangles, sides.data[i], triangles[first]),
        leadingFace(triangles, next, triangles[first]) ^ 1,
      );
    }
  }
  return skins;
}

/** The face that looks anticlockwise round a side's edge, when that is directed away from `start`. */
export function leadingFace(triangles: Int32Array, side: number, start: number): number {
  return 2 * ((side / 3) | 0) + Number(triangles[side] !== start);
}

/** Sorts the sides on one edge anticlockwise round the first. */
export function sortRadially({ vertices, triangles }: TriangleSurface, sides: Int32Array): void {
  const [first] = sides;
  const apexOf = (side: number): number => 3 * triangles[previousCorner(side)];
  const a = 3 * triangles[first];
  const b = 3 * triangles[nextCorner(first)];
  const sense = (from: number, to: number): number =>
    orientation(vertices, a, b, apexOf(from), apexOf(to));
  sides.subarray(1).sort((s, t) => sense(first, t) - sense(first, s) || sense(t, s));
}

/** The volume that each skin looks into, at its lowest face. */
function skinVolumes(surface: ShelledSurface, skins: DisjointSets): Float64Array {
  const { vertices, triangles, shellOf, shellBoxes } = surface;
  const volumes = new Float64Array(2 * shellOf.length);
  const normal = new Float64Array(4);
  for (let t = 0; t < shellOf.length; t++) {
    triangleNormal(vertices, triangles, t, normal);
    const cone = 0.5 * normal[0] * (centroidOf(surface, t, 0) - shellBoxes[shellOf[t]][0]);
    volumes[skins.find(2 * t)] -= cone;
    volumes[skins.find(2 * t + 1)] += cone;
  }
  return volumes;
}

/** The centroid of each shell's largest triangle, which is unlikely to be close to another shell. */
function pointsOnShells(surface: ShelledSurface): Point[] {
  const { vertices, triangles, shellOf, shellCount } = surface;
  const areas = new Float64Array(shellCount).fill(-1);
  const largest = new Int32Array(shellCount);
  const normal = new Float64Array(4);
  shellOf.forEach((shell, t) => {
    triangleNormal(vertices, triangles, t, normal);
    if (normal[3] <= areas[shell]) return;
    areas[shell] = normal[3];
    largest[shell] = t;
  });
  return Array.from(largest, (t) => [0, 1, 2].map((axis) => centroidOf(surface, t, axis)) as Point);
}

function centroidOf({ vertices, triangles }: TriangleSurface, t: number, axis: number): number {
  let sum = 0;
  for (let corner = 3 * t; corner < 3 * t + 3; corner++)
    sum += vertices[3 * triangles[corner] + axis];
  return sum / 3;
}
