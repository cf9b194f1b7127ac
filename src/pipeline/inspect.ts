import type { Coordinator } from '../../partition/coordinator.js';
import { mapAll } from '../../partition/schedule.js';
import { describeFaults, extractTriangles } from '../domain/surface-faults.js';
import type { LoadedDomain } from './load.js';

const TRIANGLES_PER_JOB = 30_000;
const PAIRS_PER_JOB = 20_000;

/**
 * What keeps a surface from bounding a solid exactly, as a sentence without its full stop. The
 * offending triangles go to the file at `path`.
 */
export async function findFaults(
  coordinator: Coordinator,
  { name, data, surface }: LoadedDomain,
  path: string | undefined,
): Promise<string | undefined> {
  if (!surface || data.kind !== 'surface') return undefined;
  const { vertices, triangles, bvh } = data;
  const count = triangles.length / 3;
  const jobs = Array.from({ length: Math.ceil(count / TRIANGLES_PER_JOB) }, (_, i) => i);
  const results = await mapAll(coordinator, jobs, (i) => {
    const from = i * TRIANGLES_PER_JOB;
    const to = Math.min(count, from + TRIANGLES_PER_JOB);
    const job = { surface: { vertices, triangles }, bvh, from, to, most: PAIRS_PER_JOB };
    return coordinator.run('intersect', job);
  });
  const faults = describeFaults(surface, {
    count: results.reduce((sum, result) => sum + result.count, 0),
    pairs: Int32Array.from(results.flatMap(({ pairs }) => [...pairs])),
  });
  if (faults && path !== undefined) {
    const { writeSurface } = await import('../io/write-surface.js');
    await writeSurface(path, extractTriangles(surface, faults.triangles), coordinator.signal);
  }
  return faults && `${name} ${faults.text}`;
}
