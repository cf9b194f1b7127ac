import { assemble, Assembly, type AuditedBlock } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { improve, shortfallOf } from '../../../partition/improvement.js';
import { improveRegularly } from '../../../partition/regular-improvement.js';
import { hasSheets } from '../../surface/prepare-surface.js';
import { isRegular, type Options } from '../options.js';
import { buildMesh } from '../routes/choose.js';
import { imageWarnings } from '../report/image-warnings.js';
import type { LoadedDomain } from '../input/load.js';
import { markConstraints } from './marking.js';
import { verifyPins } from '../plan/pins.js';
import { emptiness, type Plan } from '../plan/plan.js';
import { figuresOf } from '../report/reporting.js';
import { MeshResult } from './result.js';
import type { Outcome } from '../run.js';
import { checkShapeBound } from './shape-bound.js';
import { verify } from './verify.js';
import { angleWarnings, emptyRegionWarnings } from '../report/warnings.js';

/** Builds, improves and checks the mesh. */
export async function makeVolume(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
): Promise<Outcome> {
  const {
    store,
    entries: built,
    constraints,
    provenance,
    shape,
    ...counts
  } = await buildMesh(coordinator, input, plan, options);
  const { minAngle, maxRadiusEdge } = options;
  const sheets = hasSheets(input.surface);
  // Pairing walls needs no audits.
  const isInner = isOneSolid(input)
    ? undefined
    : new Assembly(store, built as AuditedBlock[], sheets).innerPatches();
  const improves = options.improve || options.exude;
  const rules = { minAngle, maxRadiusEdge, constraints, isInner };
  const entries = improves
    ? await coordinator.stage('improve', () =>
        isRegular(options)
          ? improveRegularly(coordinator, store, built, { ...rules, byWeights: !!options.exude })
          : improve(coordinator, store, built, rules),
      )
    : built;
  const { result, figures } = await coordinator.stage('check', async () => {
    const assembly = await assemble(coordinator, store, entries, sheets);
    if (assembly.entries.length === 0) throw emptiness(input);
    verify(assembly, isInner);
    const { pins } = plan.context.settings;
    if (pins) verifyPins(assembly, pins);
    if (input.members)
      coordinator.warnings.push(...emptyRegionWarnings(input, assembly.regionCounts()));
    if (input.segmentation)
      coordinator.warnings.push(...imageWarnings(input.segmentation, assembly));
    if (improves) {
      coordinator.warnings.push(
        ...angleWarnings(await shortfallOf(coordinator, assembly, minAngle), minAngle),
      );
    }
    const marking = markConstraints(input, assembly, provenance, options.featureAngle, plan.extent);
    const shapes = maxRadiusEdge ? await checkShapeBound(coordinator, assembly, maxRadiusEdge) : {};
    const figures = { ...figuresOf(assembly.quality()), ...counts, ...shapes };
    const result = new MeshResult(assembly, input, provenance, marking);
    if (options.exude) result.gatherWeights();
    return { result, figures };
  });
  if (options.order !== 2) return { result, figures };
  const { toQuadratic } = await import('../../quadratic/quadratic-mesh.js');
  const quadratic = await coordinator.stage('order', () =>
    toQuadratic(result, shape, options.signal),
  );
  return { result: { ...quadratic, sources: () => result.sources() }, figures };
}

function isOneSolid({ data }: LoadedDomain): boolean {
  return data.kind === 'surface'
    ? !data.regionMasks
    : data.kind !== 'overlay' && data.kind !== 'image';
}
