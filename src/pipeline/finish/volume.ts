import { Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { improve, shortfallOf } from '../../../partition/improvement.js';
import { improveRegularly } from '../../../partition/regular-improvement.js';
import type { MeshFaces } from '../../surface/mesh-faces.js';
import { resized } from '../../base/arrays.js';
import { SIDE_COUNT } from '../../geometry/periodic-cell.js';
import { hasSheets } from '../../surface/prepare-surface.js';
import type { LoadedDomain } from '../input/loaded.js';
import { imageWarnings } from '../report/image-warnings.js';
import { figuresOf, type Figures } from '../report/reporting.js';
import { angleWarnings, emptyRegionWarnings, thinWallWarnings } from '../report/warnings.js';
import type { Built, Run } from '../routes/built.js';
import { boundaryErrorOf } from './boundary-error.js';
import { startContents } from './contents.js';
import { facesOf, markConstraints } from './marking.js';
import { MeshResult, type Outcome, type Result } from './result.js';
import { checkShapeBound } from './shape-bound.js';
import { checkedAssembly, verifyPins } from './verify.js';

export interface VolumeSettings {
  /** How slivers are removed: freely, keeping the mesh Delaunay, or by weights alone. */
  improvement: 'free' | 'delaunay' | 'weights' | 'none';
  minAngle: number;
  addsNoPoints: boolean;
  maxRadiusEdge?: number;
  /** Parts the markers of a surface that has none. */
  featureAngle: number;
  order: 1 | 2;
  /** Whether only the mesh's boundary will be kept. */
  isForBoundary?: boolean;
}

/** Improves and checks the mesh, marks its boundary, and gives it its order. */
export async function finishVolume(
  run: Run,
  built: Built,
  settings: VolumeSettings,
): Promise<Outcome & { faces: Required<MeshFaces> }> {
  const { coordinator } = run;
  const { input, store } = built;
  // Pairing the constrained faces needs no audits.
  const isInner = isOneSolid(input)
    ? undefined
    : new Assembly(store, built.entries as AuditedBlock[], hasSheets(input.surface)).innerPatches();
  const isOnCad = input.cad && built.provenance.kind === 'facets';
  let entries = await improved(coordinator, built, isInner, settings);
  // Moves would void a promise of empty balls, or of a ratio.
  if (
    isOnCad &&
    (settings.isForBoundary || (settings.improvement === 'free' && !settings.maxRadiusEdge))
  ) {
    const { settleVertices } = await import('./true-faces.js');
    entries = await coordinator.stage('improve', () => settleVertices({ ...built, entries }));
  }
  const { result, figures, faces } = await coordinator.stage('check', () =>
    checked(run, { ...built, entries }, isInner, settings),
  );
  if (settings.order === 1) return { result: await linked(result, input), figures, faces };
  const { toQuadratic } = await import('../../quadratic/quadratic-mesh.js');
  const boundary = isOnCad
    ? (await import('./true-faces.js')).edgeCurverFor(built, result.triangles, faces.patches)
    : built.trueBoundary;
  const quadratic = await coordinator.stage('order', () =>
    toQuadratic(result, boundary, coordinator.signal),
  );
  return {
    result: await linked({ ...quadratic, sources: () => result.sources() }, input),
    figures,
    faces,
  };
}

async function linked(result: Result, { cell }: LoadedDomain): Promise<Result> {
  if (cell) result.periodic = (await import('./periodic.js')).linkSides(result, cell);
  return result;
}

async function improved(
  coordinator: Coordinator,
  { store, entries, constraints, input: { cell } }: Built,
  isInner: Uint8Array | undefined,
  { improvement, minAngle, maxRadiusEdge, addsNoPoints }: VolumeSettings,
): Promise<Built['entries']> {
  if (improvement === 'none') return entries;
  if (cell) {
    // The sides must stay, and a job freezes the faces of inner patches that have no tet behind.
    isInner = resized(isInner ?? new Uint8Array(), SIDE_COUNT + (isInner?.length ?? 0));
    isInner.fill(1, 0, SIDE_COUNT);
  }
  const rules = { minAngle, maxRadiusEdge, addsNoPoints, constraints, isInner, cellBox: cell?.box };
  const byWeights = improvement === 'weights';
  return coordinator.stage('improve', () =>
    improvement === 'free'
      ? improve(coordinator, store, entries, rules)
      : improveRegularly(coordinator, store, entries, { ...rules, byWeights }),
  );
}

async function checked(
  { coordinator, plan }: Run,
  built: Built,
  isInner: Uint8Array | undefined,
  { improvement, minAngle, maxRadiusEdge, featureAngle }: VolumeSettings,
): Promise<{ result: MeshResult; figures: Figures; faces: Required<MeshFaces> }> {
  const { input, provenance } = built;
  const { warnings } = coordinator;
  const { pins } = plan.context.settings;
  const assembly = await checkedAssembly(coordinator, built, hasSheets(input.surface), isInner);
  const faces = facesOf(assembly);
  if (pins) verifyPins(assembly, pins);
  if (input.members) warnings.push(...emptyRegionWarnings(input, assembly.regionCounts()));
  if (input.segmentation) warnings.push(...imageWarnings(input.segmentation, faces));
  const ofAngles =
    improvement === 'none'
      ? undefined
      : angleWarnings(await shortfallOf(coordinator, assembly, minAngle), minAngle);
  if (ofAngles?.length !== 0 && input.surface && provenance.kind === 'facets') {
    warnings.push(...thinWallWarnings(input.surface, plan));
  }
  warnings.push(...(ofAngles ?? []));
  const marking = markConstraints(built, faces, featureAngle, plan.extent);
  const ratios = maxRadiusEdge ? await checkShapeBound(coordinator, assembly, maxRadiusEdge) : {};
  const contents = startContents(coordinator, assembly, marking, input.regionNames);
  const result = new MeshResult(assembly, input, provenance, marking);
  if (improvement === 'weights') result.gatherWeights();
  const boundaryError = boundaryErrorOf(input, faces);
  const figures = {
    ...figuresOf(assembly.quality()),
    ...(await contents()),
    ...built.counts,
    ...ratios,
    ...boundaryError,
  };
  return { result, figures, faces };
}

function isOneSolid({ data }: LoadedDomain): boolean {
  return data.kind === 'surface'
    ? !data.regionMasks
    : data.kind !== 'overlay' && data.kind !== 'image';
}
