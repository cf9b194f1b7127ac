// Tests of a whole surface, as a job for each of its parts.
import { sharedCopy } from '../src/base/arrays.js';
import type { Deviation } from '../src/surface/deviation.js';
import { joinIntersections, type Intersections } from '../src/surface/intersections.js';
import { partsOf, type IndexedSurface } from '../src/surface/parts.js';
import type { Coordinator } from './coordinator.js';
import { mapAll } from './schedule.js';

const MAX_PAIRS = 100_000;

/** Without whatever else it has, and so that no job gets a copy. */
function forJobs({ vertices, triangles, bvh }: IndexedSurface): IndexedSurface {
  const isShared = [vertices, triangles].every(({ buffer }) => buffer instanceof SharedArrayBuffer);
  if (isShared) return { vertices, triangles, bvh };
  return { vertices: sharedCopy(vertices), triangles: sharedCopy(triangles), bvh };
}

export async function intersectionsOf(
  coordinator: Coordinator,
  given: IndexedSurface,
): Promise<Intersections> {
  const surface = forJobs(given);
  const results = await mapAll(coordinator, partsOf(surface.bvh), (part) =>
    coordinator.run('intersect', { surface, part, most: MAX_PAIRS }),
  );
  return joinIntersections(results, MAX_PAIRS);
}

export async function deviationOf(
  coordinator: Coordinator,
  surface: IndexedSurface,
  target: IndexedSurface,
  gauge: { spacing: number; limit: number },
): Promise<Deviation> {
  const job = { surface: forJobs(surface), target: forJobs(target), ...gauge };
  const results = await mapAll(coordinator, partsOf(surface.bvh), (part) =>
    coordinator.run('deviate', { ...job, part }),
  );
  return {
    farthest: results.reduce((most, { farthest }) => Math.max(most, farthest), 0),
    strays: results.flatMap(({ strays }) => strays),
  };
}
