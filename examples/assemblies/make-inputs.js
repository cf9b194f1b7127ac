// Writes the files that docs/assemblies.md meshes, into the current folder.
import { writeFileSync } from 'node:fs';

/** Quadrilaterals that turn an outline of [radius, z] round the z axis. */
function revolved(outline, sides) {
  const at = ([radius, z], i) => {
    const angle = (2 * Math.PI * (i % sides)) / sides;
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  return outline.slice(1).flatMap((to, row) =>
    Array.from({ length: sides }, (_, i) => {
      const from = outline[row];
      return [at(from, i), at(from, i + 1), at(to, i + 1), at(to, i)];
    }),
  );
}

function parallelogram(origin, u, v) {
  const corner = (a, b) => origin.map((x, axis) => x + a * u[axis] + b * v[axis]);
  return [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)];
}

function cube(side) {
  const edge = (axis) => [0, 1, 2].map((i) => (i === axis % 3 ? side : 0));
  return [0, 1, 2].flatMap((axis) => [
    parallelogram([0, 0, 0], edge(axis + 2), edge(axis + 1)),
    parallelogram(edge(axis), edge(axis + 1), edge(axis + 2)),
  ]);
}

function writeStl(name, quadrilaterals) {
  const facets = quadrilaterals
    .flatMap(([a, b, c, d]) => [
      [a, b, c],
      [a, c, d],
    ])
    .filter((corners) => new Set(corners.map(String)).size === 3)
    .map((corners) => corners.map((point) => `vertex ${point.join(' ')}\n`).join(''))
    .map((corners) => `facet normal 0 0 0\nouter loop\n${corners}endloop\nendfacet\n`);
  writeFileSync(`${name}.stl`, `solid\n${facets.join('')}endsolid\n`);
}

// prettier-ignore
const OUTLINES = {
  shaft: [48, [[0, -15], [10, -15], [10, 45], [0, 45]]],
  bush: [36, [[10, 0], [18, 0], [18, 30], [10, 30], [10, 0]]],
  inlet: [40, [[0, 0], [5, 0]]],
  wall: [32, [[5, 0], [5, 15], [3, 20], [3, 25], [6, 35], [6, 45]]],
  outlet: [50, [[6, 45], [0, 45]]],
};

for (const [name, [sides, outline]] of Object.entries(OUTLINES)) {
  writeStl(name, revolved(outline, sides));
}
writeStl('rock', cube(10));
writeStl('fault', [parallelogram([-1, 3, -1], [12, 1, 0], [0, 3, 12])]);
writeStl('fracture', [parallelogram([6, 1, 3], [-2, 8, 0], [0, 0, 9])]);
