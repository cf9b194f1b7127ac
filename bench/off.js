// OFF is the one surface format that all the peers read.
import { writeFileSync } from 'node:fs';
import { readSurface } from '../dist/src/io/read.js';

export function writeOff(path, { points, faces }) {
  const lines = [
    'OFF',
    `${points.length} ${faces.length} 0`,
    ...points.map((point) => point.join(' ')),
    ...faces.map((face) => `${face.length} ${face.join(' ')}`),
  ];
  writeFileSync(path, `${lines.join('\n')}\n`);
}

/** Welds equal corners and cuts polygons into fans, since CGAL needs connected triangles. */
export async function convertToOff(source, target) {
  const { vertices, starts, corners } = await readSurface(source);
  const points = [];
  const indices = new Map();
  const weld = (vertex) => {
    const point = [...vertices.subarray(3 * vertex, 3 * vertex + 3)];
    const key = point.join();
    if (!indices.has(key)) indices.set(key, points.push(point) - 1);
    return indices.get(key);
  };
  const faces = [];
  for (let face = 0; face + 1 < starts.length; face++) {
    const polygon = Array.from(corners.subarray(starts[face], starts[face + 1]), weld);
    for (let i = 2; i < polygon.length; i++) faces.push([polygon[0], polygon[i - 1], polygon[i]]);
  }
  writeOff(target, { points, faces });
}
