import { joined, split, splitSolids } from '../../layers/shapes.js';
import type { MeshFile } from './cells.js';
import { solidsOf, totalOf } from './layer-lists.js';

/** The pieces of its prisms and then of its pyramids follow the tets, and those of its quadrilaterals the triangles. */
export function withLayersSplit(mesh: MeshFile): MeshFile {
  const { layers } = mesh;
  if (!layers) return mesh;
  const cells = joined({ nodes: mesh.tets, tags: mesh.regions }, splitSolids(layers));
  const faces = joined({ nodes: mesh.triangles, tags: mesh.markers }, split('quad', layers.quad));
  return {
    ...mesh,
    tets: cells.nodes,
    regions: cells.tags,
    triangles: faces.nodes,
    markers: faces.tags,
    otherCells: mesh.otherCells - totalOf(solidsOf(mesh)),
  };
}
