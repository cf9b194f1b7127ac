import { IntList } from '../../base/arrays.js';
import { edgeRingsOf } from '../../surface/edge-rings.js';
import { sampleTable } from '../../triangulation/sample-table.js';
import { isOnSurface } from '../../triangulation/vertex-kind.js';
import { NO_ORIGIN, samplesOf, type BandSamples } from '../band-samples.js';
import { Face, faceCountOf } from '../face-list.js';
import { SurfaceMesh } from './surface-mesh.js';

/** Some of a surface's triangles. */
export interface SurfaceBlock {
  samples: BandSamples;
  facetAxes: Uint8Array;
  /** Those on the rim are not the surface's to change. */
  faces: Int32Array;
  /** Flags the samples that something beyond the block has too. Without it, none is. */
  locks?: Uint8Array;
}

/** A block of the surface with its adjacency, and its own numbers for the vertices. */
interface LoadedSurfaceBlock {
  surface: SurfaceMesh;
  /** The sample of each vertex. */
  ids: Int32Array;
  /** The vertices from this one on are in no face: they are only the origins of others. */
  firstUnused: number;
}

/** The vertices of the `foreign` faces that lie on the surface are loaded too, and locked. */
export function loadSurfaceBlock(
  { samples, facetAxes, faces, locks }: SurfaceBlock,
  foreign: Int32Array = new Int32Array(),
): LoadedSurfaceBlock {
  const table = sampleTable(samples.kinds.length, faceCountOf(faces));
  const ids = new IntList(1024);
  const vertexOf = (id: number): number => {
    if (table[id] === 0) {
      ids.push(id);
      table[id] = ids.length;
    }
    return table[id] - 1;
  };
  const triangles = new IntList(faces.length + 3);
  const facetOf = new IntList(faceCountOf(faces) + 1);
  const fixed = new IntList();
  for (const list of [faces, foreign]) {
    for (let at = 0; at < list.length; at += Face.Stride) {
      const isFree = list === faces && list[at + Face.Region] === 0;
      if (isFree) facetOf.push(list[at + Face.Tag]);
      for (let corner = at; corner < at + 3; corner++) {
        if (isFree) triangles.push(vertexOf(list[corner]));
        else if (isOnSurface(samples.kinds[list[corner]])) fixed.push(vertexOf(list[corner]));
      }
    }
  }
  const firstUnused = ids.length;
  for (let end = 0; end < 2 * firstUnused; end++) {
    const origin = samples.origins[2 * ids.data[end >> 1] + (end & 1)];
    if (origin !== NO_ORIGIN) vertexOf(origin);
  }
  const vertices = { ...samplesOf(samples, ids.view()), locks: new Uint8Array(ids.length) };
  vertices.origins.fill(-1);
  for (let end = 0; end < 2 * firstUnused; end++) {
    const origin = samples.origins[2 * ids.data[end >> 1] + (end & 1)];
    if (origin !== NO_ORIGIN) vertices.origins[end] = table[origin] - 1;
  }
  for (let vertex = 0; vertex < ids.length; vertex++) {
    table[ids.data[vertex]] = 0;
    if (locks) vertices.locks[vertex] = locks[ids.data[vertex]];
  }
  for (let i = 0; i < fixed.length; i++) vertices.locks[fixed.data[i]] = 1;
  const surface = new SurfaceMesh({
    ...vertices,
    triangles: triangles.view(),
    rings: edgeRingsOf(triangles.view(), ids.length).slice(),
    facetOf: facetOf.view(),
    facetAxes,
  });
  return { surface, ids: ids.view(), firstUnused };
}

/** The surface's triangles, with the table's entry in place of each vertex. */
export function facesOf(surface: SurfaceMesh, ids: Int32Array): Int32Array {
  const { triangles, facetOf, triangleCount } = surface;
  const faces = new Int32Array(Face.Stride * triangleCount);
  for (let t = 0; t < triangleCount; t++) {
    for (let k = 0; k < 3; k++) faces[Face.Stride * t + k] = ids[triangles[3 * t + k]];
    faces[Face.Stride * t + Face.Tag] = facetOf[t];
  }
  return faces;
}

/** Writes the origins of the vertices from `first` on, where `ids` has ~n for the n-th added one. */
export function copyOrigins(
  { origins, vertexCount }: SurfaceMesh,
  ids: Int32Array,
  first: number,
  added: BandSamples,
): void {
  for (let end = 2 * first; end < 2 * vertexCount; end++) {
    const id = ids[end >> 1];
    if (id < 0 && origins[end] >= 0) added.origins[2 * ~id + (end & 1)] = ids[origins[end]];
  }
}
