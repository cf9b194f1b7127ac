// A cube from arrays, with tets that grow away from one corner. Writes graded.vtu.
import { meshToFile } from 'octetra';

const vertices = [
  [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0],
  [0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1],
].flat();
const triangles = [
  [0, 2, 1, 0, 3, 2],
  [4, 5, 6, 4, 6, 7],
  [0, 1, 5, 0, 5, 4],
  [1, 2, 6, 1, 6, 5],
  [2, 3, 7, 2, 7, 6],
  [3, 0, 4, 3, 4, 7],
].flat();

const size = '0.015 + 0.12 * hypot(x - 1, y - 1, z - 1)';

const { tets } = await meshToFile({ vertices, triangles }, 'graded.vtu', { size });
console.log(`graded.vtu: ${tets} tets`);
