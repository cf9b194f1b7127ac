// CalculiX has no pyramids, so they are wedges whose first upright edge has shrunk to the apex.
import { FACES, type SolidKind } from '../../layers/shapes.js';

/** For each node of the wedge, its place in the pyramid. */
export const PYRAMID_AS_WEDGE = [4, 0, 3, 4, 1, 2];

/** The faces S1 to S5, as places in a prism or a pyramid. Of a pyramid's, only S4 has four corners. */
export const WEDGE_FACES = {
  prism: FACES.prism,
  pyramid: FACES.prism.map((face) => [...new Set(face.map((place) => PYRAMID_AS_WEDGE[place]))]),
};

/** Of an element with five nodes or six. */
export function solidOf(nodes: Int32Array): [SolidKind, Int32Array] {
  if (nodes.length === 5) return ['pyramid', nodes];
  if (nodes[0] !== nodes[3]) return ['prism', nodes];
  return ['pyramid', new Int32Array(5).map((_, place) => nodes[PYRAMID_AS_WEDGE.indexOf(place)])];
}
