import type { Coordinator } from '../../../partition/coordinator.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import { surfaceFrom } from '../../surface/prepare-surface.js';
import type { LoadedSurface } from '../input/loaded.js';
import type { Subject } from './exact.js';
import type { RemeshSettings } from './remesh.js';

/** For a valid surface on which remeshing gave up, for the given reason. */
export async function simplified(
  coordinator: Coordinator,
  input: LoadedSurface,
  { tolerance, featureAngle }: RemeshSettings,
  reason: string,
): Promise<Subject> {
  const { name } = input;
  const surface = await coordinator.stage('simplify', async () => {
    const { vertices, triangles, bvh } = input.data;
    const classes = input.surface.groups;
    const job = { surface: { vertices, triangles }, bvh, tolerance, featureAngle, classes };
    const simple = await coordinator.run('simplify', job);
    return surfaceFrom(input.surface, simple, simple.sources, name);
  });
  return {
    solid: { name, surface, data: surfaceDomainData(surface) },
    markedBy: input,
    warnings: [
      `${reason}, so ${name} was meshed exactly, with edges collapsed within the tolerance.`,
    ],
  };
}
