// Periodic inputs, and a judge of whether a mesh repeats.
import { expect } from 'vitest';

export const UNIT_BOX = [0, 0, 0, 1, 1, 1];

export const GYROID_SHEET = {
  implicit: 'abs(sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)) - 0.5',
  bounds: [0, 0, 0, 2 * Math.PI, 2 * Math.PI, 2 * Math.PI],
};

/** A ball, repeated in every unit cell. */
export function repeatedBall(centre, radius) {
  const squares = centre.map((at, axis) => {
    const offset = `abs(${'xyz'[axis]} - ${at})`;
    return `min(${offset}, 1 - ${offset})^2`;
  });
  return `sqrt(${squares.join(' + ')}) - ${radius}`;
}

/** A matrix, and balls that cross a corner, an edge and a side of the cell. */
export const INCLUSIONS = {
  implicit: [
    '-1',
    repeatedBall([0.05, 0.93, 0.04], 0.25),
    repeatedBall([0.5, 0.08, 0.95], 0.17),
    repeatedBall([0.9, 0.5, 0.45], 0.25),
  ],
  bounds: UNIT_BOX,
};

/** An image of the unit cube, from the label at each voxel's centre. */
export function cubeImage(count, labelAt) {
  const data = new Uint8Array(count ** 3).map((_, voxel) =>
    labelAt(
      [1, count, count * count].map((step) => ((Math.floor(voxel / step) % count) + 0.5) / count),
    ),
  );
  const thrice = (value) => [value, value, value];
  return {
    image: {
      data,
      dimensions: thrice(count),
      spacing: thrice(1 / count),
      origin: thrice(0.5 / count),
    },
  };
}

/** The Voronoi cells of the seeds, on a torus. */
export function grainImage(count, seeds) {
  const apart = (a, b) => Math.min(Math.abs(a - b), 1 - Math.abs(a - b));
  return cubeImage(count, (point) => {
    const distances = seeds.map((seed) => Math.hypot(...seed.map((at, i) => apart(at, point[i]))));
    return distances.indexOf(Math.min(...distances)) + 1;
  });
}

/** For each triangle in a plane: its nodes' other coordinates, and the region behind it. */
function trianglesIn(mesh, axis, level) {
  const { vertices, tets, regions, triangles, triangleEdgeNodes } = mesh;
  const isIn = (node) => vertices[3 * node + axis] === level;
  const regionBehind = new Map();
  regions.forEach((region, tet) => {
    regionBehind.set([...tets.subarray(4 * tet, 4 * tet + 4)].filter(isIn).sort().join(), region);
  });
  const found = new Map();
  for (let at = 0; at < triangles.length; at += 3) {
    const corners = [...triangles.subarray(at, at + 3)];
    if (!corners.every(isIn)) continue;
    const nodes = [...corners, ...(triangleEdgeNodes?.subarray(at, at + 3) ?? [])];
    const places = nodes.map((node) =>
      vertices
        .slice(3 * node, 3 * node + 3)
        .with(axis, 0)
        .join(),
    );
    found.set(places.sort().join(' '), regionBehind.get(corners.sort().join()));
  }
  return found;
}

/** Opposite sides have the same triangles, and `periodicPairs` has every node on them. */
export function expectPeriodic(mesh, box, axes = 'xyz', { sameRegions = true } = {}) {
  const { vertices, periodicPairs } = mesh;
  expect(Object.keys(periodicPairs)).toEqual([...axes]);
  for (const name of axes) {
    const axis = 'xyz'.indexOf(name);
    const levels = [box[axis], box[axis + 3]];
    const [low, high] = levels.map((level) => trianglesIn(mesh, axis, level));
    expect(low.size).toBeGreaterThan(0);
    const listed = (side) => (sameRegions ? [...side].map(String) : [...side.keys()]).sort();
    expect(listed(high)).toEqual(listed(low));

    const pairs = [...periodicPairs[name]];
    const placeOf = (node) => vertices.slice(3 * node, 3 * node + 3);
    const wanted = pairs.map((_, i) =>
      placeOf(pairs[i & ~1])
        .with(axis, levels[i % 2])
        .join(),
    );
    expect(pairs.map((node) => placeOf(node).join())).toEqual(wanted);
    const onSides = vertices.filter((value, at) => at % 3 === axis && levels.includes(value));
    expect(new Set(pairs).size).toBe(onSides.length);
  }
}
