import { concatenated, shared } from '../src/base/arrays.js';
import {
  centroidAlong,
  cutAmongFaces,
  Face,
  FaceList,
  renumberFaces,
} from '../src/recover/face-list.js';
import { expectedYields } from '../src/recover/facets/yields.js';
import type { SizeField } from '../src/sizing/size-field.js';
import { cellAt } from '../src/spatial/kd-cuts.js';
import { renumberAdded } from '../src/triangulation/block.js';
import type { BandStore } from './band-store.js';
import type { Coordinator } from './coordinator.js';
import { flagsOf, runPass } from './pass.js';

/** Deferred work dies out in three or four; the limit only guarantees an end. */
const MAX_ROUNDS = 10;

interface Rough {
  faces: Int32Array;
  facetAxes: Uint8Array;
}

/** Subdivides a rough surface, in blocks that come to about `most` triangles. */
export async function subdivide(
  coordinator: Coordinator,
  samples: BandStore,
  size: SizeField,
  { faces, facetAxes }: Rough,
  most: number,
): Promise<{ faces: Int32Array; reprocessed: number }> {
  const { store } = samples;
  let settled: Int32Array[] = [];
  let locks: Uint8Array;

  /** `locks` must flag the vertices of the settled triangles that these have too. */
  function cut(open: Int32Array): Int32Array[] {
    const parts = dealFaces(store.points, size, open, most);
    lockShared(parts, store.scratch(), locks);
    return parts;
  }

  locks = shared(Uint8Array, store.count);
  const reprocessed = await runPass(coordinator, cut(faces), {
    async work(part) {
      const job = { samples: samples.arrays(), facetAxes, faces: part, locks };
      const result = await coordinator.run('subdivide', job);
      const first = samples.append(result.added);
      renumberFaces(result.faces, first);
      renumberAdded(result.deferred, first);
      return result;
    },
    recut(results, round) {
      settled.push(...results.map((result) => result.faces));
      const deferred = results.map((result) => result.deferred);
      // Triangles that nothing can mend are deferred at any rim, and would be for ever.
      const isStill = round > 0 && results.every(({ added }) => added.kinds.length === 0);
      if (isStill || round + 1 === MAX_ROUNDS || deferred.every((ids) => ids.length === 0))
        return [];
      const open = new FaceList(1024);
      const flags = flagsOf(store, deferred);
      locks = shared(Uint8Array, store.count);
      settled = settled.map((list) => takeFlagged(list, flags, open, locks));
      return cut(open.view());
    },
  });
  return { faces: concatenated(settled), reprocessed };
}

/** By their centroids. */
function dealFaces(
  points: Float64Array,
  size: SizeField,
  faces: Int32Array,
  most: number,
): Int32Array[] {
  const cuts = cutAmongFaces(points, faces, most, expectedYields(size, points, faces));
  const parts = cuts.boxes.map(() => new FaceList(1024));
  const centroid = new Float64Array(3);
  for (let at = 0; at < faces.length; at += Face.Stride) {
    for (let axis = 0; axis < 3; axis++) centroid[axis] = centroidAlong(axis, points, faces, at);
    parts[cellAt(cuts, centroid, 0)].addFrom(faces, at);
  }
  return parts.filter((part) => part.length > 0).map((part) => part.copy());
}

/** Flags the samples that several parts have. `owners` is all zeros, before and after. */
function lockShared(parts: Int32Array[], owners: Int32Array, locks: Uint8Array): void {
  parts.forEach((faces, part) => {
    for (let at = 0; at < faces.length; at += Face.Stride) {
      for (let corner = at; corner < at + 3; corner++) {
        owners[faces[corner]] ||= part + 1;
        if (owners[faces[corner]] !== part + 1) locks[faces[corner]] = 1;
      }
    }
  });
  for (const faces of parts) {
    for (let at = 0; at < faces.length; at += Face.Stride)
      owners[faces[at]] = owners[faces[at + 1]] = owners[faces[at + 2]] = 0;
  }
}

/** Moves the faces with a flagged corner to `taken`, and locks the corners of those that stay. */
function takeFlagged(
  faces: Int32Array,
  flags: Uint8Array,
  taken: FaceList,
  locks: Uint8Array,
): Int32Array {
  let end = faces.length;
  for (let at = end - Face.Stride; at >= 0; at -= Face.Stride) {
    if (flags[faces[at]] | flags[faces[at + 1]] | flags[faces[at + 2]]) {
      taken.addFrom(faces, at);
      faces.copyWithin(at, end - Face.Stride, end);
      end -= Face.Stride;
    } else {
      locks[faces[at]] = locks[faces[at + 1]] = locks[faces[at + 2]] = 1;
    }
  }
  return faces.subarray(0, end);
}
