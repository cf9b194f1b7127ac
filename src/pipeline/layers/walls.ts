// Which triangles get layers.
import { UsageError } from '../../base/errors.js';
import type { Box } from '../../geometry/box.js';
import { sideHolding } from '../../surface/box-sides.js';
import type { Marking } from '../../surface/default-markers.js';
import type { TriangleSurface } from '../../surface/surface.js';
import type { LoadedDomain } from '../input/loaded.js';
import { numbersNamed } from '../plan/named-numbers.js';

const CAP_NAME = /^cap_\d+$/;

/** What is no wall unless it is named. */
export interface Openings {
  /** The input as it was before `name` could rename its caps. */
  unnamed: LoadedDomain;
  /** The box round a body. */
  outside?: Box;
}

/** Flags the triangles of the markers that are named, or else of all but caps and the box's sides. */
export function findWalls(
  boundary: TriangleSurface & Marking,
  regions: Int32Array,
  input: LoadedDomain,
  settings: Openings & { on?: string[] },
): Uint8Array {
  const { markers, markerNames } = boundary;
  const present = new Set(markers);
  const walls = new Set(
    settings.on?.flatMap((key) => numbersNamed(key, present, markerNames, 'marker', input.name)) ??
      defaultWalls(boundary, input, settings),
  );
  // Columns could not turn round the free border of a sheet.
  const isWall = Uint8Array.from(markers, (marker, t) =>
    Number(walls.has(marker) && regions[2 * t] !== regions[2 * t + 1]),
  );
  if (isWall.includes(1)) return isWall;
  throw new UsageError(
    `${input.name} has no wall for layers, since caps, sheets and the box's sides are none; name a marker with "layerOn".`,
  );
}

function defaultWalls(
  boundary: TriangleSurface & Marking,
  input: LoadedDomain,
  { unnamed, outside }: Openings,
): number[] {
  const { markers } = boundary;
  const box = outside ?? ((input.surface ?? input.joined) ? undefined : input.data.bounds);
  if (box) return [...new Set(markers.filter((_, t) => sideHolding(boundary, t, box) < 0))];
  const caps = capMarkers(unnamed, input);
  return [...new Set(markers)].filter((marker) => !caps.has(marker));
}

/** The markers that hold nothing but caps. Naming keeps the triangles and their order. */
function capMarkers({ surface: before }: LoadedDomain, { surface }: LoadedDomain): Set<number> {
  if (!before?.groups || !surface?.groups) return new Set();
  const isCap = before.groupNames!.map((name) => CAP_NAME.test(name));
  const caps = new Set(surface.groupNames!.keys());
  surface.groups.forEach((group, t) => isCap[before.groups![t]] || caps.delete(group));
  return new Set([...caps].map((group) => surface.groupMarkers?.[group] ?? group + 1));
}
