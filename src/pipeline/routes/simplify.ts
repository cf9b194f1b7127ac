import type { Coordinator } from '../../../partition/coordinator.js';
import { openDomain, surfaceDomainData } from '../../domain/open-domain.js';
import { surfaceFrom } from '../../surface/prepare-surface.js';
import type { SurfaceDomainData } from '../../domain/surface/surface-domain.js';
import type { Options } from '../options.js';
import type { Setback } from './sampling.js';
import { meshExactly } from './exact.js';
import type { LoadedDomain } from '../input/load.js';
import type { Plan } from '../plan/plan.js';
import { describe, type Built } from './remesh.js';

/** For a valid surface that defeats remeshing: simplifies it, and meshes the result exactly. */
export async function fallBack(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
  setback: Setback,
): Promise<Built> {
  coordinator.warnings.push(
    `${describe(setback)}, so ${input.name} was meshed exactly, with edges collapsed within the tolerance.`,
  );
  const surface = await coordinator.stage('simplify', async () => {
    const { vertices, triangles, bvh } = input.data as SurfaceDomainData;
    const { groups } = input.surface!;
    const { tolerance, featureAngle } = options;
    const job = { surface: { vertices, triangles }, bvh, tolerance, featureAngle, classes: groups };
    const simple = await coordinator.run('simplify', job);
    return surfaceFrom(input.surface!, simple, simple.sources, input.name);
  });
  const data = surfaceDomainData(surface);
  plan.context.domain = await openDomain(data);
  plan.context.settings.balls = undefined;
  coordinator.data = { ...coordinator.data, domain: data };
  coordinator.renew();
  const built = await meshExactly(coordinator, surface, plan, { ...options, tolerance: undefined });
  return { ...built, provenance: { kind: 'unknown' } };
}
