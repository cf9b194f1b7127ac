// Pulls a plate with a small hole in CalculiX, and compares the peak stress with the textbook's.
// Usage: node examples/step/holed-plate.js [FOLDER]
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meshToFile } from 'octetra';
import { readFrd } from '../calculix/frd.js';
import { compare, solve, workFolder } from '../calculix/solve.js';
import { box, cut, cylinder, toStep, withSolidNames } from './cad.js';

// In millimetres and megapascals. The plate is thin beside its hole, as the textbook's is.
const [LENGTH, WIDTH, THICKNESS, DIAMETER] = [100, 50, 1, 4];
const PULL = 100;
const TOLERANCE = 0.03;

const JOB = `*INCLUDE, INPUT=plate.inp
*MATERIAL, NAME=steel
*ELASTIC
210000, 0.3
*SOLID SECTION, ELSET=plate, MATERIAL=steel
*BOUNDARY
held, 1, 3
*STEP
*STATIC
*DLOAD
pulled, P, ${-PULL}
*EL FILE
S
*END STEP
`;

/** Heywood's formula, for the stress over the section that the hole leaves. */
function textbookPeak() {
  const left = 1 - DIAMETER / WIDTH;
  return ((2 + left ** 3) * PULL) / left;
}

const folder = workFolder('holed-plate');
const file = join(folder, 'plate.step');
const plate = cut(
  box([0, 0, 0], [LENGTH, WIDTH, THICKNESS]),
  cylinder([LENGTH / 2, WIDTH / 2, 0], [0, 0, 1], DIAMETER / 2, THICKNESS),
);
writeFileSync(file, withSolidNames(toStep(plate), 'plate'));
writeFileSync(join(folder, 'job.inp'), JOB);
const name = { held: 'x < 0.001', pulled: `x > ${LENGTH - 0.001}` };
const { tets } = await meshToFile({ file }, join(folder, 'plate.inp'), { order: 2, name });
console.log(`Wrote ${tets} ten-node tets and a job to ${folder}.`);

if (solve(folder, 'job')) {
  const { points, stresses } = readFrd(join(folder, 'job.frd'));
  const peak = [...stresses]
    .filter(([node]) => Math.abs(points.get(node)[0] - LENGTH / 2) < DIAMETER)
    .reduce((most, [, [along]]) => Math.max(most, along), 0);
  console.log(`Peak stress: ${peak.toFixed(1)} MPa; textbook: ${textbookPeak().toFixed(1)} MPa.`);
  compare(peak, textbookPeak(), TOLERANCE);
}
