// Prints the greatest von Mises stress in CalculiX's results, and draws them all in stresses.svg.
// Usage: node examples/step/stresses.js job.frd
import { writeFileSync } from 'node:fs';
import { readFrd, vonMises } from '../calculix/frd.js';

const PIXELS = 520;
const STEPS = 10;
const FACES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
];

const { points, stresses, tets } = readFrd(process.argv[2]);
const stressAt = (node) => vonMises(stresses.get(node));
const worst = [...stresses.keys()].reduce((a, b) => (stressAt(b) > stressAt(a) ? b : a));
const peak = stressAt(worst);
const place = points.get(worst).map((x) => x.toFixed(1));
console.log(`Greatest von Mises stress: ${peak.toFixed(1)} MPa, at (${place.join(', ')}).`);

/** Right, down and towards the eye, which is above the corner of most x and least y. */
function seen([x, y, z]) {
  const near = 0.6 * x - 0.8 * y;
  return [0.8 * x + 0.6 * y, 0.5 * near - 0.866 * z, 0.866 * near + 0.5 * z];
}

function outerFaces() {
  const faces = new Map();
  for (const nodes of tets.flatMap((tet) => FACES.map((face) => face.map((i) => tet[i])))) {
    const key = nodes.toSorted().join();
    if (!faces.delete(key)) faces.set(key, nodes);
  }
  return [...faces.values()];
}

const colourOf = (share) =>
  `hsl(${240 * (1 - Math.min(1, Math.floor(share * STEPS) / (STEPS - 1)))} 80% 55%)`;
const all = [...points.values()].map(seen);
const [left, top] = [0, 1].map((k) => all.reduce((least, p) => Math.min(least, p[k]), Infinity));
const scale = PIXELS / all.reduce((most, [x, y]) => Math.max(most, x - left, y - top), 0);

const triangles = outerFaces()
  .map((nodes) => ({ nodes, corners: nodes.map((node) => seen(points.get(node))) }))
  .map((face) => ({ ...face, depth: face.corners.reduce((sum, corner) => sum + corner[2], 0) }))
  .sort((a, b) => a.depth - b.depth)
  .map(({ nodes, corners }) => {
    const mean = nodes.reduce((sum, node) => sum + stressAt(node), 0) / 3;
    const path = corners.map(([x, y]) =>
      [x - left, y - top].map((it) => (it * scale + 10).toFixed(1)),
    );
    return `<polygon points="${path.join(' ')}" fill="${colourOf(mean / peak)}"/>`;
  });
const legend = Array.from({ length: STEPS }, (_, i) => {
  const y = 30 + 24 * (STEPS - 1 - i);
  const label = `${((peak * (i + 1)) / STEPS).toFixed(0)}${i === STEPS - 1 ? ' MPa' : ''}`;
  return `<rect x="${PIXELS + 30}" y="${y}" width="24" height="24" fill="${colourOf((i + 0.5) / STEPS)}"/>
<text x="${PIXELS + 60}" y="${y + 5}">${label}</text>`;
});
writeFileSync(
  'stresses.svg',
  `<svg xmlns="http://www.w3.org/2000/svg" width="${PIXELS + 140}" height="${PIXELS + 20}" font-family="sans-serif" font-size="14">
<g stroke="#0004" stroke-width="0.4" stroke-linejoin="round">${triangles.join('\n')}</g>
${legend.join('\n')}</svg>\n`,
);
