import { bucketsBy } from './buckets.js';

/** The corners of face f of a positive tet, anticlockwise from outside, start at 3·f. */
const FACE_CORNERS = [1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1];

/** The same triangle with the same orientation, starting from its lowest vertex. */
function lowestFirst(a, b, c) {
  if (a <= b && a <= c) return [a, b, c];
  return b <= c ? [b, c, a] : [c, a, b];
}

/**
 * Pairs each face with its mirror image in the next tet. Returns the faces that have none, and
 * one side of each face between two regions.
 */
export function matchFaces({ vertices, tets, regions }, faults) {
  const vertexCount = vertices.length / 3;
  // Face f of tet t has the number 4·t + f.
  const corner = (face, i) => tets[(face & ~3) + FACE_CORNERS[3 * (face & 3) + i]];
  const triangleOf = (face) => lowestFirst(corner(face, 0), corner(face, 1), corner(face, 2));
  const facesFrom = bucketsBy(tets.length, vertexCount, (face) => triangleOf(face)[0]);

  const boundary = [];
  const interfaces = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const faces = new Map();
    for (const face of facesFrom(vertex)) {
      const [a, b, c] = triangleOf(face);
      // Of three tets on one face, two are always on the same side.
      if (faces.has(b * vertexCount + c)) {
        faults.add('overlapping tets', `two tets lie on one side of the face ${a}, ${b}, ${c}`);
      }
      faces.set(b * vertexCount + c, face);
    }
    for (const face of faces.values()) {
      const [a, b, c] = triangleOf(face);
      const mirror = faces.get(c * vertexCount + b);
      if (mirror === undefined) {
        boundary.push([a, b, c]);
      } else if (regions && regions[face >> 2] < regions[mirror >> 2]) {
        interfaces.push([a, b, c]);
      }
    }
  }
  return { boundary, interfaces };
}

/** The list must hold each boundary face, turned outward, and each interface, turned either way. */
export function checkListedTriangles(triangles, boundary, interfaces, faults) {
  const outward = new Set(boundary.map((triangle) => triangle.join()));
  const awaited = new Set([...outward, ...interfaces.map((triangle) => triangle.join())]);

  for (let i = 0; i < triangles.length; i += 3) {
    const [a, b, c] = lowestFirst(triangles[i], triangles[i + 1], triangles[i + 2]);
    const [front, back] = [`${a},${b},${c}`, `${a},${c},${b}`];
    if (awaited.delete(front)) continue;
    if (!awaited.delete(back)) faults.add('stray triangle', `triangle ${i / 3}`);
    else if (outward.has(back)) faults.add('inward triangle', `triangle ${i / 3}`);
  }
  for (const face of awaited) faults.add('missing triangle', `the face ${face}`);
}
