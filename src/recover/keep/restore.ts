import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { Effort } from '../effort.js';
import { failureAt } from '../failure.js';
import type { ImplicitMesh } from '../implicit-mesh.js';
import { Relocator } from './relocator.js';
import { Sectors } from './sectors.js';
import { SteinerRemover } from './steiner-remover.js';

/** The depth of recursion, and the quality that new tets must exceed. */
type Reach = [depth: number, threshold: number];

/** A sweep is repeated if it leaves less than this share of the points. */
const WORTHWHILE = 0.8;
const ON_SURFACE: Reach[] = [
  [0, 1e-10],
  [1, 1e-12],
  [2, 1e-14],
];
const RELOCATION_THRESHOLDS = [1e-6, 1e-8, 1e-10, 1e-13, 1e-16, 1e-20, 0, 0, 0, 0];
/** The last is repeated until so many sweeps in a row have gained nothing. */
const INSIDE: Reach[] = [
  [1, 1e-8],
  [2, 1e-10],
  [3, 1e-12],
  [4, 1e-18],
];
const PATIENCE = 80;
/** Bounds the attempts inside, for solids that truly need many points. */
const MAX_ATTEMPTS = 1500;
/** Below this quality a tet is flat but for rounding. */
const FLAT = 1e-20;

/**
 * Makes the input's triangles whole again. The Steiner points on their sides are suppressed where
 * they can be; the rest move inside, and are suppressed from there. Returns those that stay.
 */
export function restoreTriangles(mesh: ImplicitMesh, effort: Effort): number[] {
  if (steinerPointsOf(mesh).length === 0) return [];
  const sectors = new Sectors(mesh);
  sectors.separate();
  const remover = new SteinerRemover(mesh, sectors, effort);
  const relocator = new Relocator(mesh, sectors);
  let left = steinerPointsOf(mesh);
  for (const [depth, threshold] of ON_SURFACE) {
    left = exhaust(left, (vertex) => remover.merge(vertex, threshold));
    left = exhaust(left, (vertex) => remover.remove(vertex, depth, threshold));
  }
  const inside = suppressInside(moveAllInside(mesh, left, remover, relocator), remover, relocator);
  sectors.rejoin();
  return inside;
}

/** Returns the points that took their places inside. */
function moveAllInside(
  mesh: ImplicitMesh,
  left: number[],
  remover: SteinerRemover,
  relocator: Relocator,
): number[] {
  const inside: number[] = [];
  for (const threshold of RELOCATION_THRESHOLDS) {
    left = left.filter((vertex) => {
      if (remover.remove(vertex, 0, Math.max(threshold, FLAT))) return false;
      remover.tidy(vertex);
      const moved = relocator.moveInside(vertex, threshold);
      if (moved === Index.None) return true;
      inside.push(moved);
      remover.tidy(moved);
      relocator.smooth(moved);
      return false;
    });
    for (const vertex of inside) relocator.smooth(vertex);
  }
  if (left.length > 0) throw failureAt(mesh, left[0], 'it is too thin for double precision');
  return inside;
}

function suppressInside(points: number[], remover: SteinerRemover, relocator: Relocator): number[] {
  for (let sweep = 0, idle = 0, attempts = 0; idle < PATIENCE && attempts < MAX_ATTEMPTS; sweep++) {
    const [depth, threshold] = INSIDE[Math.min(sweep, INSIDE.length - 1)];
    const left = points.filter((vertex) => {
      if (sweep >= INSIDE.length) {
        attempts++;
        remover.stir(vertex, sweep, threshold);
        relocator.smooth(vertex);
      }
      if (remover.remove(vertex, depth, threshold)) return false;
      remover.tidy(vertex);
      relocator.smooth(vertex);
      return true;
    });
    idle = left.length < points.length ? 0 : idle + 1;
    points = left;
  }
  return points;
}

/** Sweeps while that pays, since each removal may free others. Returns the points that stay. */
function exhaust(points: number[], remove: (vertex: number) => boolean): number[] {
  for (;;) {
    const left = points.filter((vertex) => !remove(vertex));
    if (left.length >= WORTHWHILE * points.length) return left;
    points = left;
  }
}

/** The latest first, which undoes the splits in order. */
function steinerPointsOf(mesh: ImplicitMesh): number[] {
  const points: number[] = [];
  for (let vertex = mesh.vertexCount - 1; vertex >= 0; vertex--) {
    if (mesh.isOnSegment(vertex) && mesh.kinds[vertex] !== Kind.Deleted) points.push(vertex);
  }
  return points;
}
