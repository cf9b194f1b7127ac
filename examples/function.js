// A torus from a JavaScript function, which is negative inside. Writes function.vtu.
import { meshToFile } from 'octetra';

// Threads cannot share a closure, so each imports the function from its module.
const implicit = { module: new URL('./shapes/torus.js', import.meta.url).href, export: 'torus' };
const domain = { implicit, bounds: [-2, -2, -1, 2, 2, 1] };

const { tets, volume } = await meshToFile(domain, 'function.vtu', { size: 0.12 });
console.log(`function.vtu: ${tets} tets, volume ${volume.toFixed(3)}`);
