import { DisjointSets } from '../base/disjoint-sets.js';
import { IntList } from '../base/arrays.js';
import type { Point } from '../geometry/box.js';
import { edgeRingsOf, eulerOf } from '../surface/edge-rings.js';
import { linkFaces } from '../triangulation/neighbours.js';
import {
  centroidOf,
  degreesOf,
  measureTet,
  measureTets,
  TetMeasure,
  type Quality,
} from '../geometry/quality.js';
import { topologyOf } from '../surface/topology.js';
import { FaceMap } from '../base/face-map.js';
import type { Finding } from './finding.js';

export interface VolumeCheck {
  tets: number;
  /** Only if it has either. Angles and edges are those of the tets alone. */
  prisms?: number;
  pyramids?: number;
  vertices: number;
  volume: number;
  regions: { region: number; name?: string; tets: number; volume: number; centre: Point }[];
  /** The separate solids: sets of tets that shared faces connect. */
  components: number;
  boundaryTriangles: number;
  shells: number;
  euler: number;
  meanEdge: number;
  minDihedral: number;
  maxDihedral: number;
  worstPlace: Point;
  dihedralHistogram: number[];
  /** What makes the mesh invalid. */
  faults: Finding[];
  /** What is legal, but may be a surprise. */
  notes: Finding[];
}

interface Tets {
  vertices: Float64Array;
  tets: Int32Array;
  regions: Int32Array;
  regionNames: Map<number, string>;
  /** The nodes of tets besides their corners. */
  edgeNodes?: Int32Array;
  otherNodes?: Int32Array;
}

/**
 * Also returns the boundary, anticlockwise from outside, and each face's twin or -1. The tets after
 * the first `tetCount` are pieces of other cells, so their shapes are not judged.
 */
export function checkVolume(
  mesh: Tets,
  tetCount = mesh.regions.length,
): {
  check: VolumeCheck;
  boundary: Int32Array;
  twins: Int32Array;
} {
  const { vertices, tets } = mesh;
  const vertexCount = vertices.length / 3;
  const quality = measureTets(vertices, 3, tets.subarray(0, 4 * tetCount));
  const { faults, twins, boundary } = findFaults(mesh, quality);
  const notes: Finding[] = [];

  const { shells, pinched } = topologyOf(boundary, vertexCount);
  record(
    notes,
    vertices,
    'vertices at which the boundary is not a manifold',
    pinched.length,
    pinched.subarray(0, 1),
  );
  const isUsed = new Uint8Array(vertexCount);
  for (const nodes of [tets, mesh.edgeNodes, mesh.otherNodes]) {
    for (const vertex of nodes ?? []) isUsed[vertex] = 1;
  }
  record(
    notes,
    vertices,
    'vertices that no tet uses',
    vertexCount - isUsed.reduce((sum, flag) => sum + flag, 0),
    [isUsed.indexOf(0)],
  );

  const regions = measureRegions(mesh, tetCount);
  const check = {
    tets: quality.tets,
    vertices: vertexCount,
    volume:
      4 * tetCount < tets.length ? regions.reduce((sum, it) => sum + it.volume, 0) : quality.volume,
    regions,
    components: countComponents(twins),
    boundaryTriangles: boundary.length / 3,
    shells,
    euler: eulerOf(boundary, edgeRingsOf(boundary, vertexCount)),
    meanEdge: quality.edgeSum / (6 * quality.tets),
    minDihedral: degreesOf(quality.mostCosine),
    maxDihedral: degreesOf(quality.leastCosine),
    worstPlace: quality.worstPlace,
    dihedralHistogram: quality.histogram,
    faults,
    notes,
  };
  return { check, boundary, twins };
}

/** What makes a mesh of this `quality` invalid, with its boundary and each face's twin. */
export function findFaults(
  { vertices, tets }: Tets,
  quality: Quality,
): { faults: Finding[]; boundary: Int32Array; twins: Int32Array } {
  const faults: Finding[] = [];
  if (quality.invalid > 0)
    faults.push({
      kind: 'flat or inverted tets',
      count: quality.invalid,
      place: quality.worstPlace,
    });
  const twins = new Int32Array(tets.length);
  linkFaces(tets, vertices.length / 3, twins);
  const { boundary, folded } = walkFaces(tets, twins);
  record(
    faults,
    vertices,
    'faces with two tets on one side',
    folded.length / 3,
    folded.subarray(0, 3),
  );
  const crowded = crowdedFaces(tets, twins, vertices.length / 3);
  record(
    faults,
    vertices,
    'faces with more than two tets',
    crowded.length / 3,
    crowded.subarray(0, 3),
  );
  return { faults, boundary, twins };
}

function record(
  list: Finding[],
  vertices: Float64Array,
  kind: string,
  count: number,
  first: ArrayLike<number>,
): void {
  if (count > 0) list.push({ kind, count, place: centroidOf(vertices, 3, Int32Array.from(first)) });
}

function countComponents(twins: Int32Array): number {
  const sets = new DisjointSets(twins.length / 4);
  for (let face = 0; face < twins.length; face++) {
    if (twins[face] > face) sets.unite(face >> 2, twins[face] >> 2);
  }
  return sets.setCount;
}

function walkFaces(
  tets: Int32Array,
  twins: Int32Array,
): { boundary: Int32Array; folded: Int32Array } {
  const boundary = new IntList();
  const folded = new IntList();
  for (let face = 0; face < tets.length; face++) {
    const twin = twins[face];
    const a = tets[face ^ 1];
    const b = tets[face ^ 2];
    const c = tets[face ^ 3];
    if (twin < 0) boundary.push3(a, b, c);
    if (twin < face) continue;
    const afterA = tets[twin ^ (tets[twin ^ 1] === a ? 2 : tets[twin ^ 2] === a ? 3 : 1)];
    if (afterA === b) folded.push3(a, b, c);
  }
  return { boundary: boundary.view(), folded: folded.view() };
}

/** A third tet on a face is left without a twin, so only the unpaired faces need looking for. */
function crowdedFaces(tets: Int32Array, twins: Int32Array, vertexCount: number): Int32Array {
  const unpaired = new FaceMap();
  const isOnOne = new Uint8Array(vertexCount);
  for (let face = 0; face < tets.length; face++) {
    if (twins[face] >= 0) continue;
    unpaired.setAt(tets, face, face);
    isOnOne[tets[face ^ 1]] = isOnOne[tets[face ^ 2]] = isOnOne[tets[face ^ 3]] = 1;
  }
  const crowded = new IntList();
  for (let face = 0; face < tets.length; face++) {
    const a = tets[face ^ 1];
    const b = tets[face ^ 2];
    const c = tets[face ^ 3];
    if (twins[face] < face || !(isOnOne[a] & isOnOne[b] & isOnOne[c])) continue;
    if (unpaired.get(a, b, c) >= 0 || unpaired.get(a, c, b) >= 0) crowded.push3(a, b, c);
  }
  return crowded.view();
}

function measureRegions(
  { vertices, tets, regions, regionNames }: Tets,
  tetCount: number,
): VolumeCheck['regions'] {
  const out = new Float64Array(TetMeasure.Length);
  const found = new Map<number, VolumeCheck['regions'][number]>();
  regions.forEach((region, tet) => {
    if (!found.has(region))
      found.set(region, {
        region,
        name: regionNames.get(region),
        tets: 0,
        volume: 0,
        centre: [0, 0, 0],
      });
    const at = 4 * tet;
    measureTet(vertices, 3 * tets[at], 3 * tets[at + 1], 3 * tets[at + 2], 3 * tets[at + 3], out);
    const entry = found.get(region)!;
    entry.tets += Number(tet < tetCount);
    const volume = out[TetMeasure.Determinant] / 6;
    entry.volume += volume;
    for (let i = at; i < at + 4; i++) {
      for (let k = 0; k < 3; k++) entry.centre[k] += (volume * vertices[3 * tets[i] + k]) / 4;
    }
  });
  for (const entry of found.values()) {
    entry.centre = entry.centre.map((moment) =>
      entry.volume ? moment / entry.volume : 0,
    ) as Point;
  }
  return [...found.values()].sort((a, b) => a.region - b.region);
}
