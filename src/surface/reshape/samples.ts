import { FloatList, IntList } from '../../base/arrays.js';
import { distanceAt } from '../../geometry/vectors.js';
import type { LinkedSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import type { Facets } from './flat-faces.js';
import { MILD_CREASE } from '../../kernel/surface-terms.js';

/** An edge that turns by less than this many radians gets only its share of the samples. */
const FULL_TURN = 0.2;
/** Steps of this length spread the samples of neighbouring edges evenly. */
const GOLDEN = 0.6180339887498949;

/** Segments and points of the input that the surface must stay near. */
interface Samples {
  /** Both ends of each. */
  sampleEnds: Float64Array;
  /** A triangle that each lies on. */
  sampleOwners: Int32Array;
  /** The squared distance from each to that triangle. */
  sampleErrors: Float64Array;
  /** The label that a triangle must have to answer for each, or -1 for any. */
  sampleLabels: Int32Array;
}

interface Sampling {
  cosines: Float64Array;
  labels: Int32Array;
  facets: Facets;
  /** Whether each label covers more than a strip, and so has a border to keep. */
  isWide: Uint8Array;
  spacing: number;
}

/**
 * Samples the input where it bends: at the vertices of facets, and along their edges in proportion
 * to the turn. Where the shape does not show a border between labels, the samples carry the label.
 */
export function sampleSurface(
  { vertices: p, triangles, rings }: LinkedSurface,
  { cosines, labels, facets: { facetOf }, isWide, spacing }: Sampling,
): Samples {
  const ends = new FloatList();
  const owners = new IntList();
  const wanted = new IntList();
  const isCovered = new Uint8Array(p.length / 3);

  function addEnd(vertex: number): void {
    ends.push3(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
    isCovered[vertex] = 1;
  }

  function add(side: number, other: number, label: number): void {
    addEnd(triangles[side]);
    addEnd(triangles[other]);
    owners.push((side / 3) | 0);
    wanted.push(label);
  }

  const passed = new IntList();
  for (let side = 0; side < rings.length; side++) {
    const twin = rings[side];
    const t = (side / 3) | 0;
    const beyond = (twin / 3) | 0;
    const isPair = twin !== side && rings[twin] === side;
    if (isPair && facetOf[t] === facetOf[beyond]) continue;
    const isHidden = !isPair || (labels[t] !== labels[beyond] && cosines[side] > MILD_CREASE);
    const turn = Math.sqrt(Math.max(0, 2 - 2 * cosines[side]));
    const length = distanceAt(p, 3 * triangles[side], 3 * triangles[nextCorner(side)]);
    const share = Math.min(1, length / spacing) * (turn / FULL_TURN);
    if (isHidden) add(side, nextCorner(side), isWide[labels[t]] ? labels[t] : -1);
    else if (twin > side && (side * GOLDEN) % 1 < share) add(side, nextCorner(side), -1);
    else passed.push(side);
  }
  for (const side of passed.view()) {
    if (!isCovered[triangles[side]]) add(side, side, -1);
  }
  return {
    sampleEnds: ends.view(),
    sampleOwners: owners.view(),
    sampleErrors: new Float64Array(owners.length),
    sampleLabels: wanted.view(),
  };
}
