import { IntList } from '../base/arrays.js';
import { diagonalOf, emptyBox, include } from '../geometry/box.js';
import type { TriangleSurface } from './surface.js';
import { collectSheet } from './repair/orient-surface.js';
import { triangleNormal } from '../geometry/triangle.js';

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

/** `pairs` lists the triangles that intersect. */
export function findSheets(surface: TriangleSurface, rings: Int32Array, pairs: Int32Array): Sheets {
  const senses = new Int8Array(surface.triangles.length / 3);
  const sheetOf = new Int32Array(senses.length);
  const list: Sheet[] = [];
  const members = new IntList();
  for (let start = 0; start < senses.length; start++) {
    if (senses[start] !== 0) continue;
    collectSheet(start, surface.triangles, rings, senses, members);
    for (const t of members.view()) sheetOf[t] = list.length;
    list.push(measureSheet(surface, members.copy()));
  }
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
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) {
      const at = 3 * triangles[corner];
      include(box, p[at], p[at + 1], p[at + 2]);
    }
  });
  return { triangles: members, areas, diagonal: diagonalOf(box), partners: new Set() };
}
