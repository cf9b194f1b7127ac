// Meshes a steel beam, bends it in CalculiX, and compares the result with beam theory.
// Usage: node examples/cantilever/cantilever.js [FOLDER]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meshToFile } from 'octetra';
import { compare, readRows, solve, workFolder } from '../calculix/solve.js';

// In millimetres, newtons and megapascals.
const LENGTH = 200;
const WIDTH = 10;
const HEIGHT = 10;
const YOUNGS_MODULUS = 210_000;
const PRESSURE = 0.1;
const TOLERANCE = 0.02;

/** Each group becomes a node set and a surface of the same name. */
const BEAM = `v 0 0 0
v ${LENGTH} 0 0
v ${LENGTH} ${WIDTH} 0
v 0 ${WIDTH} 0
v 0 0 ${HEIGHT}
v ${LENGTH} 0 ${HEIGHT}
v ${LENGTH} ${WIDTH} ${HEIGHT}
v 0 ${WIDTH} ${HEIGHT}
g clamp
f 1 5 8 4
g tip
f 2 3 7 6
g top
f 5 6 7 8
g free
f 1 4 3 2
f 1 2 6 5
f 4 8 7 3
`;

const JOB = `*INCLUDE, INPUT=beam.inp
*MATERIAL, NAME=steel
*ELASTIC
${YOUNGS_MODULUS}, 0.3
*SOLID SECTION, ELSET=region_1, MATERIAL=steel
*BOUNDARY
clamp, 1, 3
*STEP
*STATIC
*DLOAD
top, P, ${PRESSURE}
*NODE PRINT, NSET=tip
U
*NODE FILE
U
*END STEP
`;

/** The mean over the printed nodes, whose lines hold a number and three displacements. */
function readDeflection(path) {
  const rows = readRows(path).filter((row) => row.length === 4);
  return -rows.reduce((sum, row) => sum + row[3], 0) / rows.length;
}

/** Euler-Bernoulli, for an even load q: q L⁴ / 8 E I. */
function theoreticalDeflection() {
  const secondMoment = (WIDTH * HEIGHT ** 3) / 12;
  return (PRESSURE * WIDTH * LENGTH ** 4) / (8 * YOUNGS_MODULUS * secondMoment);
}

const folder = workFolder('cantilever');
const file = join(folder, 'beam.obj');
writeFileSync(file, BEAM);
writeFileSync(join(folder, 'job.inp'), JOB);
const { tets } = await meshToFile({ file }, join(folder, 'beam.inp'), { size: 5, order: 2 });
console.log(`Wrote ${tets} ten-node tets and a job to ${folder}.`);

if (solve(folder, 'job')) {
  const solved = readDeflection(join(folder, 'job.dat'));
  const theory = theoreticalDeflection();
  console.log(`Tip deflection: ${solved.toFixed(4)} mm; beam theory: ${theory.toFixed(4)} mm.`);
  compare(solved, theory, TOLERANCE);
}
