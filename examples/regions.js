// Two regions, a cage and a ball that is set into it. Writes regions.vtu.
import { meshToFile } from 'octetra';

const cage = 'x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8';
const ball = 'x^2 + y^2 + z^2 - 3';

// Regions are numbered from 1. Where they overlap, the smaller wins.
const domain = { implicit: [cage, ball], bounds: [-3, -3, -3, 3, 3, 3] };

const { tets, minDihedral } = await meshToFile(domain, 'regions.vtu', { size: 0.2 });
console.log(`regions.vtu: ${tets} tets, smallest dihedral angle ${minDihedral.toFixed(1)}°`);
