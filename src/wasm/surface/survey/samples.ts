import { MILD_CREASE } from '../../../kernel/surface-terms';
import { Bytes, zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { addSample } from '../reshape/envelope';
import { size, tolerance } from '../reshape/scales';
import {
  areas,
  labels,
  lengthOf,
  nextCorner,
  triangleCount,
  triangles,
  vertexCount,
} from '../reshape/surface';
import { facetOf, foldAt, isInner, isPaired, rings } from './facets';

/** An edge that turns by less than this many radians gets only its share of the samples. */
const FULL_TURN = 0.2;
/** Steps of this length spread the samples of neighbouring edges evenly. */
const GOLDEN = 0.6180339887498949;
/** In tolerances and in sizes: the least spacing of the samples on a gentle edge. */
const SPACING_IN_TOLERANCES: f64 = 4;
const SPACING_IN_SIZES = 0.2;

/**
 * Samples the input where it bends: at the vertices of facets, and along their edges in proportion
 * to the turn. Where the shape does not show a border between labels, the samples carry the label.
 */
export function sampleSurface(): void {
  const spacing = max(SPACING_IN_TOLERANCES * tolerance, SPACING_IN_SIZES * size);
  const isWide = wideLabels();
  const isCovered = zeros<u8>(vertexCount);
  const passed = new IntList();
  for (let side = 0; side < 3 * triangleCount; side++) {
    const t = side / 3;
    const beyond = rings[side] / 3;
    if (isPaired(side) && facetOf[t] === facetOf[beyond]) continue;
    const cosine = foldAt(side);
    const isHidden = !isPaired(side) || (labels[t] !== labels[beyond] && cosine > MILD_CREASE);
    const turn = Math.sqrt(max(0, 2 - 2 * cosine));
    const share = min(1, lengthOf(side) / spacing) * (turn / FULL_TURN);
    const draw = f64(side) * GOLDEN;
    if (!isHidden && !(rings[side] > side && draw - floor(draw) < share)) {
      passed.push(side);
      continue;
    }
    const to = triangles[nextCorner(side)];
    addSample(triangles[side], to, t, isHidden && isWide[labels[t]] ? labels[t] : -1);
    isCovered[triangles[side]] = 1;
    isCovered[to] = 1;
  }
  for (let i = 0; i < passed.length; i++) {
    const vertex = triangles[passed.data[i]];
    if (!isCovered[vertex]) addSample(vertex, vertex, passed.data[i] / 3, -1);
    isCovered[vertex] = 1;
  }
}

/** Whether each label covers more than a strip, and so has a border to keep. */
function wideLabels(): Bytes {
  const excess = zeros<f64>(triangleCount);
  for (let t = 0; t < triangleCount; t++) {
    excess[labels[t]] += areas[t];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      if (!isInner(side)) excess[labels[t]] -= tolerance * lengthOf(side);
    }
  }
  const isWide = zeros<u8>(triangleCount);
  for (let label = 0; label < triangleCount; label++) isWide[label] = u8(excess[label] > 0);
  return isWide;
}
