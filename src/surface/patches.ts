import { DisjointSets } from '../base/disjoint-sets.js';
import { diagonalOf, emptyBox, include, type Box } from '../geometry/box.js';
import type { LinkedSurface, TriangleSurface } from './surface.js';
import { nextCorner, previousCorner } from './topology.js';
import { dotAt, foldCosine, normalAt } from '../geometry/vectors.js';

export interface Patches {
  /** 1 for each side on a crease. */
  isSharp: Uint8Array;
  /** The sets of triangles between creases, numbered by their first. */
  patchOf: Int32Array;
}

/**
 * An edge is sharp if the surface turns there by more than the angle, ends or branches, or passes
 * from one of the `classes` into another. Folds whose whole network is smaller than `noise` are not.
 */
export function findPatches(
  surface: LinkedSurface,
  featureAngle: number,
  noise: number,
  classes?: Int32Array,
): Patches {
  const { triangles, rings } = surface;
  const isSharp = new Uint8Array(triangles.length);
  const flattest = Math.cos((featureAngle * Math.PI) / 180) - 1e-9;
  for (let side = 0; featureAngle < 180 && side < triangles.length; side++) {
    if (rings[side] > side && foldAt(surface, side, rings[side]) < flattest)
      isSharp[side] = isSharp[rings[side]] = 1;
  }
  if (noise > 0) ignoreNoise(surface, isSharp, noise);
  const sets = new DisjointSets(triangles.length / 3);
  for (let side = 0; side < triangles.length; side++) {
    const twin = rings[side];
    const t = (side / 3) | 0;
    const beyond = (twin / 3) | 0;
    if (twin === side || rings[twin] !== side || classes?.[t] !== classes?.[beyond])
      isSharp[side] = 1;
    if (!isSharp[side]) sets.unite(t, beyond);
  }
  return { isSharp, patchOf: sets.labels() };
}

/** The cosine of the turn from one side's triangle into its twin's, whichever way they face. */
export function foldAt(
  { vertices, triangles }: TriangleSurface,
  side: number,
  twin: number,
): number {
  return foldCosine(
    vertices,
    3 * triangles[side],
    3 * triangles[nextCorner(side)],
    3 * triangles[previousCorner(side)],
    3 * triangles[previousCorner(twin)],
  );
}

function ignoreNoise(
  { vertices, triangles }: TriangleSurface,
  isSharp: Uint8Array,
  noise: number,
): void {
  const sides: number[] = [];
  isSharp.forEach((flag, side) => flag && sides.push(side));
  const networks = new DisjointSets(vertices.length / 3);
  for (const side of sides) networks.unite(triangles[side], triangles[nextCorner(side)]);
  const boxes = new Map<number, Box>();
  for (const side of sides) {
    const network = networks.find(triangles[side]);
    if (!boxes.has(network)) boxes.set(network, emptyBox());
    for (const at of [3 * triangles[side], 3 * triangles[nextCorner(side)]]) {
      include(boxes.get(network)!, vertices[at], vertices[at + 1], vertices[at + 2]);
    }
  }
  for (const side of sides)
    isSharp[side] = +(diagonalOf(boxes.get(networks.find(triangles[side]))!) >= noise);
}

/** The apexes of cones: vertices on no crease, where a line would turn by the feature angle. */
export function findTips(
  { vertices: p, triangles }: TriangleSurface,
  sharpEnds: Int32Array,
  featureAngle: number,
  noise: number,
): number[] {
  const angles = new Float64Array(p.length / 3);
  const isLarge = new Uint8Array(angles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    const o = 3 * triangles[corner];
    const a = 3 * triangles[nextCorner(corner)];
    if (dotAt(p, o, a, a) > (noise / 2) ** 2) isLarge[triangles[corner]] = 1;
  }
  for (const vertex of sharpEnds) isLarge[vertex] = 0;
  const normal = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (!isLarge[triangles[corner]]) continue;
    const o = 3 * triangles[corner];
    const a = 3 * triangles[nextCorner(corner)];
    const b = 3 * triangles[previousCorner(corner)];
    angles[triangles[corner]] += Math.atan2(normalAt(p, o, a, b, normal), dotAt(p, o, a, b));
  }
  const widest = 2 * Math.PI * Math.cos((featureAngle * Math.PI) / 360);
  const tips: number[] = [];
  isLarge.forEach((flag, vertex) => flag && angles[vertex] < widest && tips.push(vertex));
  return tips;
}
