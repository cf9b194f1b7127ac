import { IntList } from '../../base/int-list';
import { isSingular } from './features';
import { apexOf, first, next, nextCorner, previousCorner, triangles, trianglesOn } from './surface';

const onEdge = new IntList();
const onOther = new IntList();

/** The link condition for a collapse (Dey and others, 1999), with borders and junctions as its boundary. */
export function keepsTopology(a: i32, b: i32): bool {
  const count = trianglesOn(a, b, onEdge);
  const areSingular = isSingular(a) && isSingular(b);
  if (areSingular && count === 2) return false;
  for (let corner = first[a]; corner >= 0; corner = next[corner]) {
    const c = triangles[nextCorner(corner)];
    const d = triangles[previousCorner(corner)];
    if (c === b || d === b) continue;
    const hasC = isApex(c, a, b);
    const hasD = isApex(d, a, b);
    if (!hasC && trianglesOn(b, c, onOther) > 0) return false;
    if (!hasD && isSingular(a) && trianglesOn(b, d, onOther) > 0) return false;
    if (!hasC || !hasD) continue;
    for (let i = trianglesOn(c, d, onOther) - 1; i >= 0; i--) {
      if (apexOf(onOther.data[i], c, d) === b) return false;
    }
  }
  for (let i = 0; areSingular && i < count; i++) {
    const c = apexOf(onEdge.data[i], a, b);
    if (trianglesOn(a, c, onOther) !== 2 && trianglesOn(b, c, onOther) !== 2) return false;
  }
  return true;
}

function isApex(vertex: i32, a: i32, b: i32): bool {
  for (let i = 0; i < onEdge.length; i++) {
    if (apexOf(onEdge.data[i], a, b) === vertex) return true;
  }
  return false;
}
