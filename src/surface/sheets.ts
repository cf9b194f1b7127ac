import { IntList } from '../base/arrays.js';
import { diagonalOf, emptyBox } from '../geometry/box.js';
import type { LinkedSurface, TriangleSurface } from './surface.js';
import { includeTriangle, triangleNormal } from '../geometry/triangle.js';
import { edgeRingsOf } from './edge-rings.js';

/** The triangles that edges with just two triangles connect. */
export interface Sheet {
  triangles: Int32Array;
  /** The running sum of their areas, doubled. */
  areas: Float64Array;
  diagonal: number;
  /** The sheets that it intersects, perhaps itself too. */
  partners: Set<Sheet>;
}

export interface Sheets {
  list: Sheet[];
  sheetOf: Int32Array;
  /** 1 for a triangle that faces like the first of its sheet, -1 for the others. */
  senses: Int8Array;
}

type Adjacency = Omit<LinkedSurface, 'vertices'>;

/**
 * Visits each sheet's triangles, once it has set their senses: 1 for a triangle that faces like the
 * first of its sheet, -1 for the others. Returns the senses of all.
 */
export function walkSheets(
  { triangles, rings }: Adjacency,
  visit?: (members: Int32Array, senses: Int8Array) => void,
): Int8Array {
  const senses = new Int8Array(triangles.length / 3);
  const sheet = new IntList();
  for (let start = 0; start < senses.length; start++) {
    if (senses[start] !== 0) continue;
    sheet.length = 0;
    sheet.push(start);
    senses[start] = 1;
    for (let i = 0; i < sheet.length; i++) {
      const t = sheet.data[i];
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const twin = rings[side];
        const beyond = (twin / 3) | 0;
        if (rings[twin] !== side || senses[beyond] !== 0) continue;
        senses[beyond] = triangles[twin] === triangles[side] ? -senses[t] : senses[t];
        sheet.push(beyond);
      }
    }
    visit?.(sheet.view(), senses);
  }
  return senses;
}

/** The surface with each sheet's triangles facing alike: itself, if they already do. */
export function orientedAlike(surface: Adjacency, vertexCount: number): Adjacency {
  const senses = walkSheets(surface);
  if (!senses.includes(-1)) return surface;
  const triangles = surface.triangles.slice();
  senses.forEach((sense, t) => sense < 0 && triangles.subarray(3 * t + 1, 3 * t + 3).reverse());
  return { triangles, rings: edgeRingsOf(triangles, vertexCount) };
}

/** `pairs` lists the triangles that intersect. */
export function findSheets(surface: LinkedSurface, pairs: Int32Array): Sheets {
  const sheetOf = new Int32Array(surface.triangles.length / 3);
  const list: Sheet[] = [];
  const senses = walkSheets(surface, (members) => {
    for (const t of members) sheetOf[t] = list.length;
    list.push(measureSheet(surface, members.slice()));
  });
  pairs.forEach((t, i) => list[sheetOf[t]].partners.add(list[sheetOf[pairs[i ^ 1]]]));
  return { list, sheetOf, senses };
}

const normal = new Float64Array(4);

function measureSheet({ vertices: p, triangles }: TriangleSurface, members: Int32Array): Sheet {
  const areas = new Float64Array(members.length);
  const box = emptyBox();
  let sum = 0;
  members.forEach((t, i) => {
    triangleNormal(p, triangles, t, normal);
    areas[i] = sum += normal[3];
    includeTriangle(box, p, triangles, t);
  });
  return { triangles: members, areas, diagonal: diagonalOf(box), partners: new Set() };
}
