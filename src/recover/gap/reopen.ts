import { orient2d } from 'robust-predicates';
import { concatenated } from '../../base/arrays.js';
import { FaceMap } from '../../base/face-map.js';
import type { Block } from '../../triangulation/block.js';
import { Constraint } from '../../triangulation/constrained-mesh.js';
import { isOnSurface } from '../../triangulation/vertex-kind.js';
import type { BandSamples } from '../band-samples.js';
import { Face, faceCountOf, FaceList } from '../face-list.js';
import { UNKNOWN_FRONT } from '../facets/fronts.js';
import type { Facets } from './fill-block.js';
import type { Gap } from './gap.js';

/** The gap with the room of some finished tets added to it. Their vertices stay. */
export function reopen(samples: BandSamples, facets: Facets, gap: Gap, taken: Block): Gap {
  const { tets, regions, constraints = new Int32Array() } = taken;
  const tags = new Int32Array(tets.length).fill(Constraint.Frozen);
  for (let at = 0; at < constraints.length; at += 2) tags[constraints[at]] = constraints[at + 1];
  const takenFaces = new FaceMap(tets.length);
  for (let face = 0; face < tets.length; face++) takenFaces.setAt(tets, face, face);

  const faces = new FaceList();
  const oldRim = new FaceMap(faceCountOf(gap.faces));
  for (let at = 0; at < gap.faces.length; at += Face.Stride) {
    const [a, b, c] = gap.faces.subarray(at, at + 3);
    if (gap.faces[at + Face.Region] > 0 && takenFaces.get(a, b, c) >= 0) oldRim.set(a, b, c, at);
    else faces.addFrom(gap.faces, at);
  }
  tags.forEach((tag, face) => {
    const [a, b, c] = [tets[face ^ 1], tets[face ^ 2], tets[face ^ 3]];
    const region = regions[face >> 2];
    const twin = takenFaces.get(a, c, b);
    const beyond = tag < 0 ? region : region ^ (facets.regionMasks?.[tag] ?? 1);
    if (beyond > 0 && twin < 0 && oldRim.get(a, b, c) < 0) return faces.add(a, c, b, tag, region);
    if (tag < 0 || twin > face) return;
    const facesFront =
      beyond === region || facets.fronts[tag] === UNKNOWN_FRONT
        ? runsAnticlockwise(samples.points, facets.facetAxes, tag, [a, b, c])
        : beyond === facets.fronts[tag];
    faces.add(a, facesFront ? b : c, facesFront ? c : b, tag, 0);
  });
  const interior = new Set(concatenated([gap.interior, tets]));
  return {
    faces: faces.copy(),
    interior: Int32Array.from(interior).filter((id) => !isOnSurface(samples.kinds[id])),
  };
}

function runsAnticlockwise(
  points: Float64Array,
  facetAxes: Uint8Array,
  facet: number,
  corners: number[],
): boolean {
  const [a, b, c] = corners.map((id) => 4 * id);
  const [u, v] = facetAxes.subarray(2 * facet, 2 * facet + 2);
  const p = points;
  return orient2d(p[a + u], p[a + v], p[b + u], p[b + v], p[c + u], p[c + v]) < 0;
}
