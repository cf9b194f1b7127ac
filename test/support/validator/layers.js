import { orientationSign } from '../exact-signs.js';

/** Anticlockwise from outside. */
const FACES = {
  6: ['021', '345', '0143', '1254', '2035'],
  5: ['0321', '014', '124', '234', '304'],
};

const rowsOf = (nodes, width) =>
  Array.from({ length: nodes.length / width }, (_, i) => [
    ...nodes.subarray(width * i, width * (i + 1)),
  ]);

/** The triangles round a polygon's lowest vertex. */
function fanOf(polygon) {
  const start = polygon.indexOf(Math.min(...polygon));
  const at = (i) => polygon[(start + i) % polygon.length];
  return polygon.slice(2).map((_, i) => [at(0), at(i + 1), at(i + 2)]);
}

/** Each cell becomes the cones from its lowest vertex, which any neighbour's cones match. */
export function withLayersAsTets(mesh, faults) {
  const [tets, regions] = [[...mesh.tets], [...mesh.regions]];
  const pointOf = (vertex) => [...mesh.vertices.subarray(3 * vertex, 3 * vertex + 3)];
  for (const [nodes, tags, width] of [
    [mesh.prisms, mesh.prismRegions, 6],
    [mesh.pyramids, mesh.pyramidRegions, 5],
  ]) {
    rowsOf(nodes, width).forEach((cell, index) => {
      const faces = FACES[width].map((face) => [...face].map((place) => cell[place]));
      for (const corner of cell.slice(0, width === 6 ? 6 : 4)) {
        const round = faces.filter((face) => face.includes(corner));
        const after = (face, step) => face.at((face.indexOf(corner) + step) % face.length);
        const [next, previous] = [after(round[0], 1), after(round[0], -1)];
        const third = round.map((face) => after(face, 1)).find((v) => v !== next && v !== previous);
        if (orientationSign(...[corner, previous, next, third].map(pointOf)) > 0) continue;
        faults.add('corner of a prism or pyramid that is not positive', `${cell}`);
      }
      const apex = Math.min(...cell);
      for (const base of faces.filter((face) => !face.includes(apex)).flatMap(fanOf)) {
        tets.push(apex, ...base);
        regions.push(tags[index]);
      }
    });
  }
  const pieces = rowsOf(mesh.quads, 4).flatMap(fanOf).flat();
  return {
    vertices: mesh.vertices,
    tets: Int32Array.from(tets),
    regions: Int32Array.from(regions),
    triangles: Int32Array.from([...mesh.triangles, ...pieces]),
    markers: Int32Array.from([...mesh.markers, ...[...mesh.quadMarkers].flatMap((it) => [it, it])]),
  };
}
