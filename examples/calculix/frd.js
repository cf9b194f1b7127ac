// Reads CalculiX's results, whose lines have fields of fixed width.
import { readFileSync } from 'node:fs';

const numbersIn = (text, width) => text.match(new RegExp(`.{${width}}`, 'g')).map(Number);

/** `points` and `stresses` (xx, yy, zz, xy, yz, zx) by node, and the corners of the `tets`. */
export function readFrd(path) {
  const [points, stresses, tets] = [new Map(), new Map(), []];
  let table;
  for (const line of readFileSync(path, 'latin1').split(/\r?\n/)) {
    if (line.startsWith('    2C')) table = points;
    else if (line.startsWith(' -4  STRESS')) table = stresses;
    else if (line.startsWith(' -3')) table = undefined;
    else if (line.startsWith(' -2')) tets.push(numbersIn(line.slice(3), 10).slice(0, 4));
    else if (line.startsWith(' -1')) table?.set(+line.slice(3, 13), numbersIn(line.slice(13), 12));
  }
  return { points, stresses, tets };
}

export function vonMises([xx, yy, zz, xy, yz, zx]) {
  const normal = (xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2;
  return Math.sqrt(normal / 2 + 3 * (xy ** 2 + yz ** 2 + zx ** 2));
}
