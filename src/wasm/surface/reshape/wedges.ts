import { Rank } from '../../../kernel/surface-terms';
import { IntList } from '../../base/int-list';
import { inputRanks } from './features';
import {
  apexOf,
  first,
  foldCosine,
  next,
  isOuter,
  normals,
  sources,
  triangles,
  nextCorner,
  trianglesOn,
  vertices,
} from './surface';

/** The chord of 13°. Only short triangles let widening open a sharper wedge. */
const BLADE = 0.23;

const onEdge = new IntList();

/** The chord of the angle between two triangles on the edge ab; 1 if it is wide or holds no solid. */
export function wedgeOf(t: i32, u: i32, a: i32, b: i32): f64 {
  const cosine = foldCosine(t, u, a, b);
  if (cosine > -0.5) return 1;
  const apex = apexOf(u, a, b);
  let height: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    height += normals[3 * t + axis] * (vertices[3 * apex + axis] - vertices[3 * a + axis]);
  }
  return height > 0 && isOuter[sources[t]] ? 1 : Math.sqrt(max(0, 2 + 2 * cosine));
}

/** The least of those between a side's triangle and the others on its edge. */
export function wedgeAt(side: i32): f64 {
  const a = triangles[side];
  const b = triangles[nextCorner(side)];
  let least: f64 = 1;
  for (let i = trianglesOn(a, b, onEdge) - 1; i >= 0; i--) {
    if (onEdge.data[i] !== side / 3) least = min(least, wedgeOf(side / 3, onEdge.data[i], a, b));
  }
  return least;
}

/** Whether the triangle is one side of a very sharp wedge. */
export function isBlade(t: i32): bool {
  for (let side = 3 * t; side < 3 * t + 3; side++) {
    const rank = min(inputRanks[triangles[side]], inputRanks[triangles[nextCorner(side)]]);
    if (rank !== Rank.Free && wedgeAt(side) < BLADE) return true;
  }
  return false;
}

export function isOnBlade(vertex: i32): bool {
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    if (isBlade(corner / 3)) return true;
  }
  return false;
}
