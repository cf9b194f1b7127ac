import { measureMarkers } from '../../check/contents.js';
import { compactSurface } from '../../surface/compact-surface.js';
import { measureTriangles } from '../../surface/measure-triangles.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import type { Built, Run } from '../routes/built.js';
import { boundaryErrorOf } from './boundary-error.js';
import { startContents } from './contents.js';
import { markConstraints } from './marking.js';
import type { Outcome } from './result.js';
import { checkedAssembly } from './verify.js';

/** The surface mesh alone, as a mesh without tets. */
export async function finishSurface(
  { coordinator, plan }: Run,
  built: Built,
  featureAngle: number,
): Promise<Outcome> {
  const { store, sheet } = built;
  return coordinator.stage('check', async () => {
    // The tets, left unrefined, are what shows a boundary to be closed and not to cross itself.
    const assembly = sheet ? undefined : await checkedAssembly(coordinator, built);
    const constraints = sheet ?? assembly!.constraints;
    const surface = compactSurface(store.points, constraints.triangles);
    const faces = { points: store.points, ...constraints };
    const marking = markConstraints(built, faces, featureAngle, plan.extent);
    const result: MeshSource = {
      vertexCount: surface.vertices.length / 3,
      tetCount: 0,
      regionCounts: new Map(),
      vertexChunks: () => [surface.vertices],
      tetChunks: () => [],
      triangles: Int32Array.from(surface.triangles),
      ...marking,
    };
    const { markers, markerNames } = marking;
    const contents = assembly
      ? await startContents(coordinator, assembly, marking, built.input.regionNames)()
      : {
          solids: 0,
          regions: [],
          markers: measureMarkers(surface.vertices, 3, surface.triangles, markers, markerNames),
        };
    const figures = {
      volume: assembly?.quality().volume ?? 0,
      ...contents,
      ...built.counts,
      ...boundaryErrorOf(built.input, faces),
      ...measureTriangles(surface),
      minDihedral: 0,
      maxDihedral: 0,
      dihedralHistogram: [],
    };
    return { result, figures };
  });
}
