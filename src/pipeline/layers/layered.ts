// A mesh with layers is made in three steps: a first mesh gives the finished boundary, the layers
// grow from that, and what they leave is meshed with its triangles kept.
import { sharedCopy } from '../../base/arrays.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import { formatPoint } from '../../geometry/box.js';
import { pointsOf } from '../../geometry/points.js';
import type { Profile } from '../../layers/columns.js';
import type { Coverage } from '../../layers/coverage.js';
import type { Grown } from '../../layers/grow.js';
import { compactSurface } from '../../surface/compact-surface.js';
import { prepareSurface, soupOfTriangles } from '../../surface/prepare-surface.js';
import type { Outcome } from '../finish/result.js';
import { finishVolume, type VolumeSettings } from '../finish/volume.js';
import type { LoadedSurface } from '../input/loaded.js';
import { refuseIfTooLarge } from '../plan/limits.js';
import type { RouteStep } from '../report/report.js';
import type { Built, Run } from '../routes/built.js';
import { exactWays, type ExactSettings } from '../routes/exact.js';
import { tryInOrder } from '../routes/way.js';
import { joinLayers } from './join.js';
import { findWalls, type Openings } from './walls.js';

export interface LayerSettings {
  profile: Profile;
  /** The names or numbers of the markers that get layers. */
  on?: string[];
  /** For what the layers leave. */
  exact: ExactSettings;
}

export async function finishWithLayers(
  run: Run,
  built: Built,
  settings: LayerSettings & Openings,
  finish: VolumeSettings,
  steps: RouteStep[],
): Promise<Outcome> {
  const { coordinator, plan } = run;
  const { profile } = settings;
  const { faces, marking, figures } = await firstMesh(run, built, finish);
  const surface = compactSurface(faces.points, faces.triangles);
  const isWall = findWalls({ ...surface, ...marking }, faces.regions, run.input, settings);
  const boundary = { ...surface, regions: faces.regions, markers: marking.markers, isWall };
  const wallCount = isWall.reduce((sum, flag) => sum + flag, 0);
  refuseIfTooLarge(plan.expectedTets + 3 * profile.count * wallCount, 'size');

  const pinned = plan.context.settings.pins?.points ?? new Float64Array();
  const pins = Float64Array.from(pointsOf(pinned, 4).flat());
  const grown = await coordinator.stage('layers', () =>
    coordinator.run('layers', { boundary, profile, pins }),
  );
  coordinator.warnings.push(...coverageWarnings(grown.coverage));

  const solid = restOf(grown, run.input.name);
  const inner = { ...run, input: solid };
  const subject = async () => ({ solid, warnings: [] });
  const rest = await tryInOrder(exactWays(inner, settings.exact, 'within layers', subject), steps);
  const filled = await finishVolume(inner, rest, finish);
  return coordinator.stage('check', () =>
    joinLayers(grown, filled, {
      boundary,
      ...marking,
      regionNames: built.input.regionNames,
      figures,
    }),
  );
}

/** Only its boundary is kept, so its slivers may stay. */
async function firstMesh(run: Run, built: Built, finish: VolumeSettings) {
  const unimproved = {
    ...finish,
    improvement: 'none',
    maxRadiusEdge: undefined,
    isForBoundary: true,
  } as const;
  const { result, figures, faces } = await finishVolume(run, built, unimproved);
  const marking = { markers: result.markers, markerNames: result.markerNames! };
  return { faces, marking, figures };
}

function restOf({ points, inner }: Grown, name: string): LoadedSurface {
  const soup = soupOfTriangles(compactSurface(points, inner.triangles, 3));
  const prepared = prepareSurface(soup, name);
  const masks = Uint16Array.from(prepared.sourceFace, (t) => inner.regionMasks[t]);
  const isOneSolid = prepared.openEdges === 0 && masks.every((mask) => mask === 1);
  const surface = { ...prepared, regionMasks: isOneSolid ? undefined : sharedCopy(masks) };
  return { name, surface, data: surfaceDomainData(surface) };
}

function coverageWarnings({ share, worst, place }: Coverage): string[] {
  if (share === 1) return [];
  const percent = Math.floor(1000 * share) / 10;
  const state =
    worst > 0 ? `it has ${Number((100 * worst).toPrecision(2))}% of that` : 'there are no layers';
  return [
    `The first layer has its full height on ${percent}% of the walls; near ${formatPoint(...place)}, ${state}. Thinner layers or a smaller size cover more.`,
  ];
}
