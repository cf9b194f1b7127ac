import { IntList } from '../../base/arrays.js';
import { LimitError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import type { SampleArrays } from '../../refine/samples.js';
import { mortonOrder } from '../../spatial/morton.js';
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
  /** How many of the file's triangles are no faces of tets. */
  looseTriangles: number;
}

/** Near tets come together. In a file's own order, most of the work on them is waiting for memory. */
export function inSpatialOrder(mesh: MeshFile): MeshFile {
  const { order } = mortonOrder(mesh.vertices, 3);
  const ranks = new Int32Array(order.length);
  for (let rank = 0; rank < order.length; rank++) ranks[order[rank]] = rank;
  const from = mesh.tets;
  const keys = new Int32Array(mesh.regions.length);
  const starts = new Int32Array(order.length + 1);
  for (let tet = 0, at = 0; tet < keys.length; tet++, at += 4) {
    keys[tet] = Math.min(
      ranks[from[at]],
      ranks[from[at + 1]],
      ranks[from[at + 2]],
      ranks[from[at + 3]],
    );
    starts[keys[tet] + 1]++;
  }
  for (let rank = 1; rank < order.length; rank++) starts[rank] += starts[rank - 1];
  const tets = new Int32Array(from.length);
  const regions = new Int32Array(keys.length);
  for (let tet = 0; tet < keys.length; tet++) {
    const to = starts[keys[tet]]++;
    regions[to] = mesh.regions[tet];
    for (let i = 0; i < 4; i++) tets[4 * to + i] = from[4 * tet + i];
  }
  return { ...mesh, tets, regions };
}

/** Constrains the boundary, the interfaces and the file's triangles. `twins` pairs the faces. */
export function foreignBlock(mesh: MeshFile, twins: Int32Array, path: string): ForeignBlock {
  const { vertices, tets, regions, triangles, markers } = mesh;
  // Regions come in long runs.
  const firsts = regions.filter((region, tet) => tet === 0 || region !== regions[tet - 1]);
  const regionOf = [0, ...[...new Set(firsts)].sort((a, b) => a - b)];
  if (regionOf.length > MAX_REGIONS + 1)
    throw new LimitError(`${path} has over ${MAX_REGIONS} regions; merge some.`);
  const numbers = new Map(regionOf.map((region, i) => [region, i]));

  // The last marker is for the faces that the file does not list.
  const given = [...new Set(markers)];
  given.push(given.reduce((most, marker) => Math.max(most, marker), 0) + 1);
  const indexOf = new Map(given.map((marker, i) => [marker, i]));
  const listed = new FaceMap(2 * markers.length);
  const isListed = new Uint8Array(vertices.length / 3);
  for (let t = 0; t < markers.length; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    if (markers[t] === 0 && listed.get(a, b, c) >= 0) continue;
    listed.set(a, b, c, t);
    listed.set(a, c, b, t);
    isListed[a] = isListed[b] = isListed[c] = 1;
  }

  const kinds = new Uint8Array(vertices.length / 3).fill(Kind.Interior);
  const isFace = new Uint8Array(markers.length);
  const constraints = new IntList();
  for (let face = 0; face < tets.length; face++) {
    const twin = twins[face];
    const mayBeListed =
      isListed[tets[face ^ 1]] & isListed[tets[face ^ 2]] & isListed[tets[face ^ 3]];
    const t = mayBeListed ? listed.getAt(tets, face) : -1;
    if (t < 0 && twin >= 0 && regions[twin >> 2] === regions[face >> 2]) continue;
    if (t >= 0) isFace[t] = 1;
    constraints.push2(
      face,
      2 * (t < 0 ? given.length - 1 : indexOf.get(markers[t])!) + +(twin >= 0),
    );
    kinds[tets[face ^ 1]] = kinds[tets[face ^ 2]] = kinds[tets[face ^ 3]] = Kind.Corner;
  }
  const points = new Float64Array(4 * kinds.length);
  for (let i = 0; i < vertices.length; i++) points[i + ((i / 3) | 0)] = vertices[i];
  return {
    samples: { points, kinds, features: new Int32Array(kinds.length) },
    block: {
      tets,
      regions: new Uint16Array(regions.length).map((_, tet) => numbers.get(regions[tet])!),
      stamped: false,
      constraints: constraints.view(),
    },
    regionOf,
    markerOf: given.flatMap((marker) => [marker, marker]),
    isInner: new Uint8Array(2 * given.length).map((_, patch) => patch & 1),
    looseTriangles: markers.filter(
      (_, t) => !isFace[listed.get(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2])],
    ).length,
  };
}
