// Where another sheet of the surface comes nearest to a vertex, or to the near part of its edges.
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { listNear } from './collisions';
import {
  agreement,
  cornerOf,
  first,
  isOuter,
  next,
  nextCorner,
  normals,
  previousCorner,
  sources,
  squaredTo,
  triangles,
  vertices,
} from './surface';

/** A triangle is of another sheet if the cosine between the normals is below this. */
const FACING = -0.3;
/** The least cosine between that triangle's normal and the way from it. */
const SQUARELY = 0.3;
/** The share of an edge that a vertex answers for. */
const OWN_PART = 0.6;

export const enum Side {
  /** Across solid. */
  Behind,
  Ahead,
}

/** For each side: the least distance so far, and then the direction away from the other sheet. */
export const approaches = zeros<f64>(8);
const near = new IntList();

/** Looks so far behind, and so far ahead. */
export function findApproaches(vertex: i32, behind: f64, ahead: f64): void {
  approaches.fill(0);
  approaches[4 * Side.Behind] = behind;
  approaches[4 * Side.Ahead] = ahead;
  listNear(vertex, OWN_PART, max(behind, ahead), near);
  for (let i = 0; i < near.length; i++) {
    const u = near.data[i];
    if (!isOuter[sources[u]] || cornerOf(u, vertex) >= 0) continue;
    let isFacing = false;
    for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
      if (agreement(corner / 3, u) > FACING) continue;
      isFacing = true;
      offerEdge(vertex, triangles[nextCorner(corner)], u);
      offerEdge(vertex, triangles[previousCorner(corner)], u);
    }
    if (isFacing) offerVertex(vertex, u);
  }
}

function heightOf(vertex: i32, u: i32): f64 {
  const base = 3 * triangles[3 * u];
  let height: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    height += normals[3 * u + axis] * (vertices[3 * vertex + axis] - vertices[base + axis]);
  }
  return height;
}

function offerVertex(vertex: i32, u: i32): void {
  const height = heightOf(vertex, u);
  const at = 4 * (height < 0 ? Side.Behind : Side.Ahead);
  if (abs(height) >= approaches[at]) return;
  const p = 3 * vertex;
  const distance = Math.sqrt(squaredTo(u, vertices[p], vertices[p + 1], vertices[p + 2], Infinity));
  if (distance >= approaches[at] || abs(height) < SQUARELY * distance) return;
  approaches[at] = distance;
  for (let axis = 0; axis < 3; axis++) {
    approaches[at + 1 + axis] = height < 0 ? -normals[3 * u + axis] : normals[3 * u + axis];
  }
}

function offerEdge(vertex: i32, end: i32, u: i32): void {
  if (cornerOf(u, end) >= 0) return;
  const from = heightOf(vertex, u);
  const to = from + OWN_PART * (heightOf(end, u) - from);
  if (min(from, to) > approaches[4 * Side.Ahead] || max(from, to) < -approaches[4 * Side.Behind])
    return;
  for (let side = 3 * u; side < 3 * u + 3; side++) {
    offerCrossing(3 * vertex, 3 * end, 3 * triangles[side], 3 * triangles[nextCorner(side)], u);
  }
}

/** For the edges ab and cd, if their common perpendicular meets both. */
function offerCrossing(a: i32, b: i32, c: i32, d: i32, u: i32): void {
  const p = vertices;
  const ex = p[b] - p[a];
  const ey = p[b + 1] - p[a + 1];
  const ez = p[b + 2] - p[a + 2];
  const fx = p[d] - p[c];
  const fy = p[d + 1] - p[c + 1];
  const fz = p[d + 2] - p[c + 2];
  const gx = p[c] - p[a];
  const gy = p[c + 1] - p[a + 1];
  const gz = p[c + 2] - p[a + 2];
  const nx = ey * fz - ez * fy;
  const ny = ez * fx - ex * fz;
  const nz = ex * fy - ey * fx;
  const nn = nx * nx + ny * ny + nz * nz;
  const onOwn = (gy * fz - gz * fy) * nx + (gz * fx - gx * fz) * ny + (gx * fy - gy * fx) * nz;
  const onOther = (gy * ez - gz * ey) * nx + (gz * ex - gx * ez) * ny + (gx * ey - gy * ex) * nz;
  if (!(onOwn > 0 && onOwn < OWN_PART * nn && onOther > 0 && onOther < nn)) return;
  const length = Math.sqrt(nn);
  const offset = -(gx * nx + gy * ny + gz * nz) / length;
  const scale = (offset < 0 ? -1.0 : 1.0) / length;
  const cosine = scale * (nx * normals[3 * u] + ny * normals[3 * u + 1] + nz * normals[3 * u + 2]);
  const at = 4 * (cosine < 0 ? Side.Behind : Side.Ahead);
  if (abs(cosine) < SQUARELY || abs(offset) >= approaches[at]) return;
  approaches[at] = abs(offset);
  approaches[at + 1] = scale * nx;
  approaches[at + 2] = scale * ny;
  approaches[at + 3] = scale * nz;
}
