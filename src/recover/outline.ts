import { concatenated } from '../base/arrays.js';
import { FaceMap } from '../base/face-map.js';
import type { Block } from '../triangulation/block.js';
import { Constraint } from '../triangulation/constrained-mesh.js';
import { flaggedFaces } from '../triangulation/faces.js';
import { Face, faceCountOf, FaceList } from './face-list.js';

type OutlineJob = {
  block: Block;
  /** Flags the samples on the core's surface. */
  isOnCore: Uint8Array;
  /** For each sample, the number of blocks that have it, up to two. */
  uses: Uint8Array;
};

/** The outer faces of a block of the core, as the band's rim. */
type Outline = {
  certain: Int32Array;
  /** Those that another block may have too, and that are then no outer faces. */
  doubtful: Int32Array;
};

export function outlineBlock({ block: { tets, regions }, isOnCore, uses }: OutlineJob): Outline {
  const flagged = flaggedFaces(tets, isOnCore);
  const listed = new FaceList(Face.Stride * (flagged.length + 1));
  for (let i = 0; i < flagged.length; i++) {
    const face = flagged[i];
    const region = regions[face >> 2];
    listed.add(tets[face ^ 1], tets[face ^ 2], tets[face ^ 3], Constraint.Frozen, region);
  }
  const faces = withoutPairs(listed.view());
  const certain = new FaceList(faces.length + Face.Stride);
  const doubtful = new FaceList();
  for (let at = 0; at < faces.length; at += Face.Stride) {
    const isShared = Math.min(uses[faces[at]], uses[faces[at + 1]], uses[faces[at + 2]]) > 1;
    (isShared ? doubtful : certain).addFrom(faces, at);
  }
  return { certain: certain.copy(), doubtful: doubtful.copy() };
}

export function joinOutlines(outlines: Outline[]): Int32Array {
  const doubtful = concatenated([new Int32Array(), ...outlines.map((each) => each.doubtful)]);
  return concatenated([...outlines.map((each) => each.certain), withoutPairs(doubtful)]);
}

/** The faces whose reverse is not listed. */
function withoutPairs(faces: Int32Array): Int32Array {
  const present = new FaceMap(faceCountOf(faces) + 1);
  for (let at = 0; at < faces.length; at += Face.Stride)
    present.set(faces[at], faces[at + 1], faces[at + 2], 1);
  const single = new FaceList(faces.length + Face.Stride);
  for (let at = 0; at < faces.length; at += Face.Stride) {
    if (present.get(faces[at], faces[at + 2], faces[at + 1]) < 0) single.addFrom(faces, at);
  }
  return single.view();
}
