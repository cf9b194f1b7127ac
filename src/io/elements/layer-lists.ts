// The elements of a mesh's layers, as writers go through them. A mesh without layers has none.
import {
  NODE_COUNTS,
  SOLID_KINDS,
  withCounts,
  type Kind,
  type SolidKind,
} from '../../layers/shapes.js';
import type { Elements, MeshSource } from '../../triangulation/mesh-source.js';

interface LayerList<Of extends Kind = Kind> extends Elements {
  kind: Of;
  /** The places of an element's nodes, as most formats list them. */
  order: number[];
}

export const VTK_TYPES: Record<Kind, number> = { prism: 13, pyramid: 14, quad: 9 };
/** VTK's wedge starts with a triangle that is anticlockwise from outside. This is its own inverse. */
export const VTK_WEDGE = [0, 2, 1, 3, 5, 4];

function listsOf<Of extends Kind>(
  { layers }: Pick<MeshSource, 'layers'>,
  kinds: readonly Of[],
): LayerList<Of>[] {
  if (!layers) return [];
  return kinds
    .map((kind) => ({ ...layers[kind], kind, order: [...Array(NODE_COUNTS[kind]).keys()] }))
    .filter(({ tags }) => tags.length > 0);
}

/** The prisms and the pyramids, if there are any. */
export function solidsOf(mesh: Pick<MeshSource, 'layers'>): LayerList<SolidKind>[] {
  return listsOf(mesh, SOLID_KINDS);
}

/** One list or none. */
export function quadsOf(mesh: Pick<MeshSource, 'layers'>): LayerList[] {
  return listsOf(mesh, ['quad']);
}

/** With the nodes in VTK's order. */
export function vtkSolidsOf(mesh: MeshSource): LayerList[] {
  return solidsOf(mesh).map((list) => {
    if (list.kind !== 'prism') return list;
    const { nodes } = list;
    return { ...list, nodes: nodes.map((_, i) => nodes[i - (i % 6) + VTK_WEDGE[i % 6]]) };
  });
}

export function totalOf(lists: LayerList[], key: keyof Elements = 'tags'): number {
  return lists.reduce((sum, list) => sum + list[key].length, 0);
}

/** The number of elements with each tag, by ascending tag. */
export function countsOf({ tags }: Elements): [tag: number, count: number][] {
  return [...withCounts(new Map(), tags)].sort(([a], [b]) => a - b);
}
