import { IntList } from '../base/arrays.js';
import { holds, type Box } from '../geometry/box.js';
import { Refiner } from './refiner.js';
import { RestrictedDelaunay } from './restricted.js';
import { samplesWithin, type SampleView } from './samples.js';
import type { RefineContext } from './settings.js';
import { Territory, type Zones } from './zones.js';

export interface FacetsJob {
  samples: SampleView;
  box: Box;
  zones: Zones;
}

/** The restricted facets of a refined sheet whose lowest vertex lies in the box, as sample ids. */
export function listSheetFacets(
  context: RefineContext,
  { samples, box, zones }: FacetsJob,
): Int32Array {
  const mesh = new RestrictedDelaunay();
  const place = { zones, unattended: new Territory(zones.emit, []), samples, patch: undefined };
  mesh.begin(context.domain, zones, undefined, false);
  new Refiner(mesh, context, place).load(samplesWithin(samples, zones.read), false);
  const { corners, neighbours, points: p, ids } = mesh;

  const facets = new IntList();
  for (let face = 0; face < 4 * mesh.tetCount; face++) {
    if (!mesh.isAlive(face >> 2) || neighbours[face] < face || !mesh.isSurfaceFacet(face)) continue;
    let lowest = corners[face ^ 1];
    for (let k = 2; k < 4; k++)
      lowest = mesh.precedes(corners[face ^ k], lowest) ? corners[face ^ k] : lowest;
    if (!holds(box, p[4 * lowest], p[4 * lowest + 1], p[4 * lowest + 2])) continue;
    if (mesh.surfaceBalls(face) === 0) continue;
    facets.push3(ids[corners[face ^ 1]], ids[corners[face ^ 2]], ids[corners[face ^ 3]]);
  }
  return facets.copy();
}
