// Reads a binary polyMesh, with nothing of the writer's code.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The file's lists of numbers in order, and its text without them. */
function listsIn(path, typeOfList) {
  const bytes = readFileSync(path);
  const text = bytes.toString('latin1');
  const lists = [];
  let rest = '';
  let at = text.indexOf('}');
  const opening = /(\d+)\n\((?!\n[\w ]+\n *\{|\n\)\n$)/g;
  for (let match; (opening.lastIndex = at), (match = opening.exec(text));) {
    const [Type, width] = typeOfList(lists.length);
    rest += text.slice(at, match.index);
    at = opening.lastIndex + match[1] * width * Type.BYTES_PER_ELEMENT;
    lists.push(new Type(Uint8Array.from(bytes.subarray(opening.lastIndex, at)).buffer));
    if (text[at] !== ')') throw new Error(`A list in ${path} is not closed.`);
  }
  return { lists, names: [...rest.matchAll(/^(\w+)\n\{/gm)].map((match) => match[1]) };
}

export function readPolyMesh(folder) {
  const read = (name, typeOfList = () => [Int32Array, 1]) =>
    listsIn(join(folder, 'constant/polyMesh', name), typeOfList);
  const [starts, corners] = read('faces').lists;
  const cellZones = read('cellZones');
  const faceZones = read('faceZones', (i) => [i % 2 ? Uint8Array : Int32Array, 1]);
  const patches = readFileSync(join(folder, 'constant/polyMesh/boundary'), 'utf8').matchAll(
    /(\w+)\s+\{\s+type +(\w+);\s+nFaces +(\d+);\s+startFace +(\d+);/g,
  );
  return {
    points: read('points', () => [Float64Array, 3]).lists[0],
    faces: Array.from(starts.subarray(1), (end, i) => [...corners.subarray(starts[i], end)]),
    owner: read('owner').lists[0],
    neighbour: read('neighbour').lists[0] ?? [],
    patches: [...patches].map(([, name, type, count, start]) => ({
      name,
      type,
      count: +count,
      start: +start,
    })),
    cellZones: cellZones.names.map((name, i) => ({ name, cells: cellZones.lists[i] })),
    faceZones: faceZones.names.map((name, i) => ({
      name,
      faces: faceZones.lists[2 * i],
      flips: faceZones.lists[2 * i + 1],
    })),
  };
}
