import { FloatList } from '../base/arrays.js';
import { diagonalOf, grown, type Box } from '../geometry/box.js';
import { jitter, scramble } from '../base/scramble.js';
import type { LinkedSurface } from '../surface/surface.js';
import { nextCorner } from '../surface/topology.js';
import { distanceAt } from '../geometry/vectors.js';
import { Hit, type Domain } from '../domain/domain.js';
import { findPatches, foldAt } from '../surface/patches.js';

// Both functions estimate the integral of the curvature over a surface, creases aside. It says how
// many triangles a tolerance takes.

export function bendingOfTriangles(surface: LinkedSurface, featureAngle: number): number {
  const { vertices, triangles, rings } = surface;
  const { isSharp } = findPatches(surface, featureAngle, 0);
  let sum = 0;
  for (let side = 0; side < triangles.length; side++) {
    if (isSharp[side] || rings[side] < side) continue;
    const length = distanceAt(vertices, 3 * triangles[side], 3 * triangles[nextCorner(side)]);
    const cosine = foldAt(surface, side, rings[side]);
    if (cosine < 1 - 1e-14) sum += (length * Math.acos(cosine)) / 2;
  }
  return sum;
}

/** A grid's lines meet a surface about this often for each square of their spacing. */
const HITS_PER_SQUARE = 1.5;
/** The steepest bends are those of chords across a crease. */
const TRUSTED_SHARE = 0.95;

/** From the sag of a short chord at each of a few thousand points. */
export function bendingOfDomain(domain: Domain, extent: Box): number {
  const spacing = diagonalOf(extent) / 40;
  const hits = new FloatList();
  domain.sampleSurface(grown(extent, spacing), spacing, hits);
  const end = new Float64Array(Hit.Stride);
  const foot = new Float64Array(Hit.Stride);
  const curvatures: number[] = [];
  for (let at = 0; at < hits.length; at += Hit.Stride) {
    const start = hits.data.subarray(at, at + 3);
    const aim = start.map((x, axis) => x + 0.05 * spacing * jitter(scramble(at + 1), axis));
    if (!domain.project(aim[0], aim[1], aim[2], spacing, end)) continue;
    const middle = start.map((x, axis) => (x + end[axis]) / 2);
    if (!domain.project(middle[0], middle[1], middle[2], spacing, foot)) continue;
    const sag = Math.hypot(...middle.map((x, axis) => x - foot[axis]));
    curvatures.push((8 * sag) / Math.hypot(...start.map((x, axis) => x - end[axis])) ** 2 || 0);
  }
  const trusted = curvatures.sort((a, b) => a - b).slice(0, TRUSTED_SHARE * curvatures.length);
  return (trusted.reduce((sum, curvature) => sum + curvature, 0) * spacing ** 2) / HITS_PER_SQUARE;
}
