import { FaceMap } from '../../base/face-map.js';
import type { MeshFile } from '../../io/elements/cells.js';
import { listNames } from '../../io/elements/omissions.js';
import { outputFormatOf } from '../../io/formats.js';
import type { NodeSets } from './node-sets.js';

const DEFAULT_NAME = /^(region|boundary)_-?\d+$/;

/** Says what a mesh file holds and the improved files do not. */
export function lossWarnings(
  path: string,
  mesh: MeshFile,
  nodeSets: NodeSets,
  outputs: string[],
): string[] {
  const loose = countLooseTriangles(mesh);
  const dropped = [
    ...(mesh.omissions ?? []),
    ...(loose > 0 ? [`${loose} triangles that are no faces of tets`] : []),
    ...named('the nodes that are gone from the sets', nodeSets.diminished),
    ...named('node sets', outputs.length === 0 ? nodeSets.names : []),
  ];
  return [
    ...(mesh.notes ?? []).map((note) => `${path} ${note}.`),
    ...(dropped.length > 0 ? [`Dropped from ${path}: ${dropped.join('; ')}.`] : []),
    ...outputs.flatMap((output) => {
      const unheld = unheldBy(output, mesh, nodeSets).join('; ');
      return unheld ? [`${output} cannot hold ${unheld}. An .inp file can.`] : [];
    }),
  ];
}

function unheldBy(output: string, mesh: MeshFile, nodeSets: NodeSets): string[] {
  const { hasOnlyNumbers, lacksMarkers, holdsNodeSets } = outputFormatOf(output) ?? {};
  const names = [...mesh.regionNames.values(), ...mesh.markerNames.values()];
  return [
    ...(lacksMarkers && mesh.markers.some((marker) => marker !== 0) ? ['the markers'] : []),
    ...named('the names', hasOnlyNumbers ? names.filter((name) => !DEFAULT_NAME.test(name)) : []),
    ...named('the node sets', holdsNodeSets ? [] : nodeSets.names),
  ];
}

function named(kind: string, names: string[]): string[] {
  return names.length > 0 ? [`${kind} ${listNames(names)}`] : [];
}

function countLooseTriangles({ tets, triangles, markers }: MeshFile): number {
  if (markers.length === 0) return 0;
  const listed = new FaceMap(2 * markers.length);
  const lastCopyOf = (t: number): number =>
    listed.get(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
  markers.forEach((_, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    listed.set(a, b, c, t);
    listed.set(a, c, b, t);
  });
  const isFace = new Uint8Array(markers.length);
  for (let face = 0; face < tets.length; face++) {
    const t = listed.getAt(tets, face);
    if (t >= 0) isFace[t] = 1;
  }
  return markers.filter((_, t) => !isFace[lastCopyOf(t)]).length;
}
