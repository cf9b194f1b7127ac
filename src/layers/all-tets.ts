import type { MeshSource } from '../triangulation/mesh-source.js';
import { joined, split, splitSolids, withCounts } from './shapes.js';

/** The same mesh, with its layers split into tets and triangles. */
export function withoutLayers(mesh: MeshSource): MeshSource {
  const { layers } = mesh;
  if (!layers) return mesh;
  const solids = splitSolids(layers);
  const faces = joined({ nodes: mesh.triangles, tags: mesh.markers }, split('quad', layers.quad));
  return {
    ...mesh,
    layers: undefined,
    tetCount: mesh.tetCount + solids.tags.length,
    regionCounts: withCounts(mesh.regionCounts, solids.tags),
    *tetChunks() {
      yield* mesh.tetChunks();
      yield { tets: solids.nodes, regions: solids.tags };
    },
    triangles: faces.nodes,
    markers: faces.tags,
  };
}
