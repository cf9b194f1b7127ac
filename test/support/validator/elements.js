import { orient3d } from 'robust-predicates';
import { cornersOf } from './vectors.js';

/** What every other check takes for granted. */
export function checkArrays({ vertices, tets, regions, triangles = [], markers }, faults) {
  const isVertex = (index) => Number.isInteger(index) && index >= 0 && index < vertices.length / 3;
  const demand = (holds, complaint) => {
    if (!holds) faults.add('malformed arrays', complaint);
  };
  demand(tets.length > 0, 'there are no tets');
  demand(vertices.length % 3 === 0, 'the last vertex is cut short');
  demand(tets.length % 4 === 0, 'the last tet is cut short');
  demand(triangles.length % 3 === 0, 'the last triangle is cut short');
  demand(!regions || regions.length === tets.length / 4, 'not one region for each tet');
  demand(!markers || markers.length === triangles.length / 3, 'not one marker for each triangle');
  demand(vertices.every(Number.isFinite), 'a coordinate is not finite');
  demand(tets.every(isVertex) && triangles.every(isVertex), 'an index is out of range');
}

export function checkVertices({ vertices, tets }, faults) {
  const used = new Uint8Array(vertices.length / 3);
  for (const vertex of tets) used[vertex] = 1;

  const places = new Set();
  for (let vertex = 0; vertex < used.length; vertex++) {
    // Distinct doubles print differently, except for 0 and -0, which are the same place.
    const place = `${vertices[3 * vertex]}, ${vertices[3 * vertex + 1]}, ${vertices[3 * vertex + 2]}`;
    if (!used[vertex]) faults.add('unused vertex', `vertex ${vertex} at ${place}`);
    if (places.has(place)) faults.add('duplicate vertex', `vertex ${vertex} at ${place}`);
    places.add(place);
  }
}

export function checkOrientation(mesh, faults) {
  for (let tet = 0; tet < mesh.tets.length / 4; tet++) {
    const [a, b, c, d] = cornersOf(mesh, tet);
    // orient3d is negative when det(b - a, c - a, d - a) is positive.
    const sign = orient3d(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, d.x, d.y, d.z);
    if (sign < 0) continue;
    faults.add(sign > 0 ? 'inverted tet' : 'flat tet', `tet ${tet} at ${a.x}, ${a.y}, ${a.z}`);
  }
}
