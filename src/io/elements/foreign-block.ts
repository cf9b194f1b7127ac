import { IntList } from '../../base/arrays.js';
import { LimitError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import type { SampleArrays } from '../../refine/samples.js';
import type { Block } from '../../triangulation/block.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import type { MeshFile } from './cells.js';

const MAX_REGIONS = 65_535;

/** A file's mesh in our own terms. */
export interface ForeignBlock {
  samples: SampleArrays;
  block: Block;
  /** The file's number for each of the block's regions, and for each patch's marker. */
  regionOf: number[];
  markerOf: number[];
  isInner: Uint8Array;
}

/** Constrains the boundary, the interfaces and the file's triangles. `twins` pairs the faces. */
export function foreignBlock(mesh: MeshFile, twins: Int32Array, path: string): ForeignBlock {
  const { vertices, tets, regions, triangles, markers } = mesh;
  const regionOf = [0, ...[...new Set(regions)].sort((a, b) => a - b)];
  if (regionOf.length > MAX_REGIONS + 1)
    throw new LimitError(`${path} has over ${MAX_REGIONS} regions; merge some.`);
  const numbers = new Map(regionOf.map((region, i) => [region, i]));

  // The last marker is for the faces that the file does not list.
  const given = [...new Set(markers)];
  given.push(given.reduce((most, marker) => Math.max(most, marker), 0) + 1);
  const indexOf = new Map(given.map((marker, i) => [marker, i]));
  const listed = new FaceMap(2 * markers.length);
  markers.forEach((marker, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    if (marker === 0 && listed.get(a, b, c) >= 0) return;
    listed.set(a, b, c, indexOf.get(marker)!);
    listed.set(a, c, b, indexOf.get(marker)!);
  });

  const kinds = new Uint8Array(vertices.length / 3).fill(Kind.Interior);
  const constraints = new IntList();
  for (let face = 0; face < tets.length; face++) {
    const twin = twins[face];
    const index = markers.length > 0 ? listed.getAt(tets, face) : -1;
    if (index < 0 && twin >= 0 && regions[twin >> 2] === regions[face >> 2]) continue;
    constraints.push2(face, 2 * (index < 0 ? given.length - 1 : index) + +(twin >= 0));
    kinds[tets[face ^ 1]] = kinds[tets[face ^ 2]] = kinds[tets[face ^ 3]] = Kind.Corner;
  }
  const points = new Float64Array(4 * kinds.length);
  for (let i = 0; i < vertices.length; i++) points[i + ((i / 3) | 0)] = vertices[i];
  return {
    samples: { points, kinds, features: new Int32Array(kinds.length) },
    block: {
      tets,
      regions: Uint16Array.from(regions, (region) => numbers.get(region)!),
      stamped: false,
      constraints: constraints.view(),
    },
    regionOf,
    markerOf: given.flatMap((marker) => [marker, marker]),
    isInner: new Uint8Array(2 * given.length).map((_, patch) => patch & 1),
  };
}
