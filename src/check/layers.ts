import { centroidOf } from '../geometry/quality.js';
import { isPositive, NODE_COUNTS, SOLID_KINDS } from '../layers/shapes.js';
import type { LayerElements } from '../triangulation/mesh-source.js';
import type { Finding } from './finding.js';

/** The prisms and the pyramids that are not positive at every corner. */
export function findInvalidSolids(vertices: Float64Array, layers: LayerElements): Finding[] {
  return SOLID_KINDS.flatMap((kind) => {
    const { nodes, tags } = layers[kind];
    const invalid = [...tags.keys()].filter((cell) => !isPositive(vertices, kind, nodes, cell));
    if (invalid.length === 0) return [];
    const at = NODE_COUNTS[kind] * invalid[0];
    const place = centroidOf(vertices, 3, nodes.subarray(at, at + NODE_COUNTS[kind]));
    return { kind: `${kind}s that are flat or inverted at a corner`, count: invalid.length, place };
  });
}
