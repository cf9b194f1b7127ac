import type { MeshFile } from '../../io/elements/cells.js';
import { listNames } from '../../io/elements/omissions.js';
import { outputFormatOf } from '../../io/formats.js';
import type { NodeSets } from './node-sets.js';

const DEFAULT_NAME = /^(region|boundary)_-?\d+$/;

/** Says what a mesh file holds and the improved files do not. `loose` counts triangles without a tet. */
export function lossWarnings(
  path: string,
  mesh: MeshFile,
  loose: number,
  nodeSets: NodeSets,
  outputs: string[],
): string[] {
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
