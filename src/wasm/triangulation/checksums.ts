import { Ints, zeros } from '../base/arrays';
import { IntList } from '../base/int-list';

/** The fields of a vertex: two hashes of its id, and its checksum. */
const enum Field {
  X,
  Y,
  Sum,
  Stride,
}

/** As in src/base/scramble.ts. */
function scramble(value: u32): i32 {
  let h = (value ^ (value >>> 16)) * 0x85ebca6b;
  h = (h ^ (h >>> 13)) * 0xc2b2ae35;
  return h ^ (h >>> 16);
}

/**
 * Pairs of an id and its checksum, where that is not zero. At its vertex v, the face (v, a, b)
 * counts the 2D cross product of the hashes of a and b. The faces in `constraints` do not count.
 */
export function listResiduals(tets: Ints, count: i32, ids: IntList, constraints: IntList): IntList {
  const data = zeros<i32>(Field.Stride * ids.length);
  for (let v = 0; v < ids.length; v++) {
    data[Field.Stride * v + Field.X] = scramble(ids.data[v] + 1);
    data[Field.Stride * v + Field.Y] = scramble(~ids.data[v]);
  }
  for (let tet = 0; tet < count; tet++) addTet(data, tets, 4 * tet);
  for (let at = 0; at < constraints.length; at += 2) removeFace(data, tets, constraints.data[at]);
  const residuals = new IntList();
  for (let v = 0; v < ids.length; v++) {
    const sum = data[Field.Stride * v + Field.Sum];
    if (sum !== 0) residuals.push2(ids.data[v], sum);
  }
  return residuals;
}

function addTet(data: Ints, tets: Ints, first: i32): void {
  const o = Field.Stride * tets[first];
  const a = Field.Stride * tets[first + 1];
  const b = Field.Stride * tets[first + 2];
  const c = Field.Stride * tets[first + 3];
  const ax = data[a] - data[o];
  const ay = data[a + Field.Y] - data[o + Field.Y];
  const bx = data[b] - data[o];
  const by = data[b + Field.Y] - data[o + Field.Y];
  const cx = data[c] - data[o];
  const cy = data[c + Field.Y] - data[o + Field.Y];
  const bc = bx * cy - by * cx;
  const ca = cx * ay - cy * ax;
  const ab = ax * by - ay * bx;
  data[o + Field.Sum] -= bc + ca + ab;
  data[a + Field.Sum] += bc;
  data[b + Field.Sum] += ca;
  data[c + Field.Sum] += ab;
}

function removeFace(data: Ints, tets: Ints, face: i32): void {
  for (let k = 1; k < 4; k++) {
    const next = (k % 3) + 1;
    const a = Field.Stride * tets[face ^ next];
    const b = Field.Stride * tets[face ^ next ^ k];
    const cross = data[a] * data[b + Field.Y] - data[a + Field.Y] * data[b];
    data[Field.Stride * tets[face ^ k] + Field.Sum] -= cross;
  }
}
