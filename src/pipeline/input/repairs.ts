import type { Domain } from '../../domain/domain.js';
import { countFlipped } from '../../domain/surface/flipped-triangles.js';
import { isMeshPath } from '../../io/read.js';
import type { LoadedDomain, LoadedSurface } from './loaded.js';

export function repairWarnings(input: LoadedDomain, domain: Domain): string[] {
  const { name, surface, file, repairs } = input;
  if (input.members) return input.members.flatMap((it) => repairWarnings(it.input, it.domain));
  if (repairs) return [...(file ? harmlessRepairs(file) : []), ...repairs];
  if (!surface) return [];
  if (input.parts || input.cad) return harmlessRepairs(input);
  // An interface has no right way to face.
  return describeRepairs(
    { name, surface },
    surface.regionMasks ? 0 : countFlipped(surface, domain),
  );
}

function harmlessRepairs(input: LoadedDomain): string[] {
  return (input.parts ?? [input]).flatMap((part) => describeRepairs(part as LoadedSurface));
}

function describeRepairs({ name, surface }: Omit<LoadedSurface, 'data'>, flipped = 0): string[] {
  const done = repairsOf({ name, surface }, flipped);
  return done.length > 0 ? [`${name} was repaired: ${done.join(', ')}.`] : [];
}

function repairsOf({ name, surface }: Omit<LoadedSurface, 'data'>, flipped = 0): string[] {
  const { duplicateVertices, unusedVertices, duplicateTriangles, collapsedTriangles } =
    surface.repairs;
  const repairs: [number, string][] = [
    // An STL file has to repeat its vertices.
    [/\.stl(\.gz)?$/i.test(name) ? 0 : duplicateVertices, 'duplicate vertices merged'],
    // Those of a volume mesh lie inside it.
    [isMeshPath(name) ? 0 : unusedVertices, 'unused vertices dropped'],
    [duplicateTriangles, 'duplicate triangles dropped'],
    [collapsedTriangles, 'triangles of no area dropped'],
    [flipped, 'flipped triangles turned over'],
  ];
  return repairs.filter(([count]) => count > 0).map(([count, what]) => `${count} ${what}`);
}
