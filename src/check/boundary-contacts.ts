import { centroidOf } from '../geometry/quality.js';
import { buildBvh } from '../spatial/bvh.js';
import { findIntersections } from '../surface/intersections.js';
import { prepareSurface } from '../surface/prepare-surface.js';
import type { VolumeCheck } from './volume-check.js';

/** Positive tets with matched faces can still overlap, where the boundary passes through itself. */
export function findContacts(
  vertices: Float64Array,
  corners: Int32Array,
  { faults, notes }: VolumeCheck,
): void {
  const starts = new Int32Array(corners.length / 3 + 1).map((_, face) => 3 * face);
  const surface = prepareSurface({ vertices, starts, corners }, 'The boundary');
  const { triangles, repairs } = surface;
  const bvh = buildBvh(surface);
  const { count, pairs } = findIntersections({ ...surface, bvh }, 1);
  if (count > 0) {
    const first = triangles.subarray(3 * pairs[0], 3 * pairs[0] + 3);
    const place = centroidOf(surface.vertices, 3, first);
    faults.push({ kind: 'pairs of boundary triangles that intersect', count, place });
  }
  if (repairs.duplicateTriangles === 0) return;
  const isKept = new Set(surface.sourceFace);
  const face = starts.findIndex((_, face) => !isKept.has(face));
  const place = centroidOf(vertices, 3, corners.subarray(3 * face, 3 * face + 3));
  notes.push({
    kind: 'faces whose two tets do not share their vertices',
    count: repairs.duplicateTriangles,
    place,
  });
}
