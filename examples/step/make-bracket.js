// Writes bracket.step: an angle with a fillet, two bolt holes in its wall, and a hole in its arm.
import { writeFileSync } from 'node:fs';
import { box, cut, cylinder, toStep, withSolidNames } from './cad.js';

const [LENGTH, WIDTH, HEIGHT, THICKNESS, FILLET] = [60, 40, 50, 6, 8];
const centre = THICKNESS + FILLET;

const bracket = cut(
  box([0, 0, 0], [LENGTH, WIDTH, HEIGHT]),
  box([centre, 0, THICKNESS], [LENGTH, WIDTH, HEIGHT]),
  box([THICKNESS, 0, centre], [LENGTH, WIDTH, HEIGHT]),
  cylinder([centre, 0, centre], [0, 1, 0], FILLET, WIDTH),
  cylinder([0, 10, 38], [1, 0, 0], 3.3, THICKNESS),
  cylinder([0, 30, 38], [1, 0, 0], 3.3, THICKNESS),
  cylinder([45, 20, 0], [0, 0, 1], 6, THICKNESS),
);
writeFileSync('bracket.step', withSolidNames(toStep(bracket), 'bracket'));
console.log('Wrote bracket.step.');
