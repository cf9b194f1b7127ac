// Holds the solved case in a folder against Poiseuille's law. Usage: node compare.js FOLDER
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const [radius, length, viscosity, drop] = [1, 4, 1, 32];

const fluxes = readFileSync(join(process.argv[2], '300', 'phi'), 'utf8');
const [, outlet] = /\boutlet\b[^(]*\(([^)]*)\)/.exec(fluxes);
const flow = outlet.split(/\s+/).reduce((sum, flux) => sum + Number(flux), 0);
const expected = (8 * viscosity * length * flow) / (Math.PI * radius ** 4);

console.log(`A flow of ${flow.toFixed(3)} takes a pressure drop of ${drop}.`);
console.log(
  `Poiseuille's law gives ${expected.toFixed(2)}; ratio: ${(drop / expected).toFixed(4)}`,
);
