import { diagonalOf } from '../../geometry/box.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import { findPatches } from '../../surface/patches.js';
import { prepareSurface, soupOfTriangles } from '../../surface/prepare-surface.js';
import type { PolygonSoup, TriangleSurface } from '../../surface/surface.js';
import { loadSurface, type LoadedSurface } from './loaded.js';
import { toleranceFor, type Tolerances } from './tolerance.js';

/** Searches get slow among so many triangles that are so many times as long as their shortest side. */
const MANY_NEEDLES = 5000;
const NEEDLE = 100;
/** In tolerances: how far thinning may leave a vertex. */
const REACH = 0.02;

export interface ThinningSettings {
  tolerancesAt(diagonal: number): Tolerances;
  featureAngle: number;
}

/** With `settings`, a surface of very many needles is thinned out. */
export async function loadThinned(
  soup: PolygonSoup,
  name: string,
  settings?: ThinningSettings,
): Promise<{ soup: PolygonSoup; loaded: LoadedSurface }> {
  const surface = prepareSurface(soup, name);
  const tolerances = settings?.tolerancesAt(diagonalOf(surface.bounds));
  if (
    !tolerances ||
    tolerances.tolerance === 0 ||
    soup.seeds ||
    countNeedles(surface) < MANY_NEEDLES
  ) {
    return { soup, loaded: loadSurface(soup, name, surface) };
  }
  const { bounds, groups, sourceFace, vertexOf, repairs } = surface;
  const { thinNeedles } = await import('../../surface/reshape/thinning.js');
  const { patchOf } = findPatches(surface, settings!.featureAngle, 0, groups);
  const reach = REACH * toleranceFor(bounds, tolerances);
  const { triangles, sources, error } = thinNeedles(surface, patchOf, reach);

  // Markers are numbered by their first triangles, so the patches must keep their order.
  const order = Int32Array.from(sources.keys()).sort(
    (a, b) => patchOf[sources[a]] - patchOf[sources[b]] || a - b,
  );
  const givenOf = new Int32Array(surface.vertices.length / 3);
  vertexOf.forEach((vertex, given) => vertex >= 0 && (givenOf[vertex] = given));
  const corners = triangles.map((_, i) => givenOf[triangles[3 * order[(i / 3) | 0] + (i % 3)]]);
  const thinned = {
    ...soup,
    ...soupOfTriangles({ vertices: soup.vertices, triangles: corners }),
    groups: groups && order.map((t) => groups[sources[t]]),
    facetOf: order.map((t) => sourceFace[sources[t]]),
  };
  const loaded = loadSurface(thinned, name, { ...prepareSurface(thinned, name), repairs });
  return { soup: thinned, loaded: { ...loaded, error } };
}

function countNeedles({ vertices: p, triangles }: TriangleSurface): number {
  let count = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const ab = distanceSquaredAt(p, a, b);
    const bc = distanceSquaredAt(p, b, c);
    const ca = distanceSquaredAt(p, c, a);
    if (Math.max(ab, bc, ca) > NEEDLE * NEEDLE * Math.min(ab, bc, ca)) count++;
  }
  return count;
}
