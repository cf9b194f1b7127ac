import { resized } from '../../base/arrays.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { Bvh } from '../../spatial/bvh.js';
import { edgeRingsOf } from '../edge-rings.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import { Collisions } from './collisions.js';
import { EditableSurface } from './editable-surface.js';
import { Envelope } from './envelope.js';
import { Features } from './features.js';
import { foldCosines, groupFacets, type Facets } from './flat-faces.js';
import { FAIR_SHAPE, GOOD_SHAPE, MILD_CREASE } from './limits.js';
import { Operations } from './operations.js';
import type { Scales } from './referee.js';
import { sampleSurface } from './samples.js';
import { Sweeps } from './sweeps.js';

const MAX_ROUNDS = 40;
/** Coarsening ends when a round makes fewer collapses than this share of the triangles. */
const LEAST_PROGRESS = 0.02;
/** The length above which needles are split falls by this factor, and not below so many sizes. */
const LIMIT_FALL = 0.6;
const FINEST_SPLIT = 1 / 50;
const ROUNDS_AT_FLOOR = 4;
const FEW_SPLITS = 5;
const POLISHING_ROUNDS = 2;
/** In tolerances: the least move that is made to keep the volume. */
const LEAST_DEBT = 0.02;
/** The budget for splits: so many vertices, and so many more for each triangle. */
const SPARE_VERTICES = 200_000;
const SPARE_PER_TRIANGLE = 0.5;
/** In tolerances and in sizes: the least spacing of the samples on a gentle edge. */
const SAMPLE_SPACING = [4, 0.2];
/** A facet is a face if creases bound this share of it, or if it is so many sizes wide. */
const CREASED_SHARE = 0.45;
const WIDE_FACET = 0.5;

interface Reshaping extends Scales {
  /** It does not meet itself, and triangles that part the same two regions face alike. */
  surface: TriangleSurface;
  /** For each triangle, from 0. The borders between labels are creases. */
  labels: Int32Array;
  /** For each triangle, a number for the pair of regions that it parts; -1 for a sheet. */
  sides: Int32Array;
  /** What the tolerance is measured against. */
  reference: TriangleSurface;
  referenceTree: Bvh;
  featureAngle: number;
  /** For each vertex. Triangles between these are not split. */
  isOnPanel: Uint8Array;
  /** If given, work starts only at the vertices that it flags. */
  pending?: Uint8Array;
}

interface Reshaped extends TriangleSurface {
  /** For each triangle, the input triangle that it descends from, which has its label. */
  sources: Int32Array;
  /** The narrow triangles that no edit could mend. */
  stuck: number[];
}

/** Collapses, flips, moves and splits, towards well-shaped triangles within the tolerance. */
export function reshapeSurface(job: Reshaping): Reshaped {
  const { surface: input, labels, size, tolerance, noise, reference } = job;
  const scales = { size, tolerance, noise };
  const rings = edgeRingsOf(input.triangles, input.vertices.length / 3);
  const cosines = foldCosines(input, rings);
  const facets = groupFacets(input, rings, labels, noise);
  const faces = flatFacesOf(input, rings, cosines, facets, scales);
  const spare = SPARE_VERTICES + Math.ceil(SPARE_PER_TRIANGLE * labels.length);
  const surface = new EditableSurface(input, faces, spare);
  const isWide = wideLabels(surface, rings, labels, tolerance);
  const spacing = Math.max(SAMPLE_SPACING[0] * tolerance, SAMPLE_SPACING[1] * size);
  const samples = sampleSurface(input, { rings, cosines, labels, facets, isWide, spacing });
  const envelope = new Envelope(surface, labels, samples, reference, job.referenceTree);
  const features = new Features(surface, labels, rings, cosines, job.featureAngle);
  const collisions = new Collisions(surface, job.sides);
  const operations = new Operations(surface, features, envelope, collisions, facets.planes, scales);
  const sweeps = new Sweeps(
    surface,
    operations,
    resized(job.isOnPanel, surface.trialVertex),
    scales,
  );
  job.pending?.forEach((flag, vertex) => flag || (operations.pending[vertex] = 0));

  coarsen(sweeps, collisions);
  mendNeedles(surface, sweeps, collisions, scales);
  for (let round = 0; round < POLISHING_ROUNDS; round++) {
    collisions.rebuild();
    sweeps.settle(LEAST_DEBT);
    sweeps.coarsen(1);
    sweeps.flip();
    sweeps.smooth(GOOD_SHAPE);
    sweeps.mend(Infinity);
  }
  return extract(surface, sweeps);
}

function coarsen(sweeps: Sweeps, collisions: Collisions): void {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const count = collisions.rebuild();
    const collapses = sweeps.coarsen();
    sweeps.flip();
    if (collapses < LEAST_PROGRESS * count) break;
  }
}

/**
 * Splits the bad triangles that no edit mends, the longest first, since each halving gives edits
 * more room. It ends a few rounds after the pieces are as short as the tolerance.
 */
function mendNeedles(
  surface: EditableSurface,
  sweeps: Sweeps,
  collisions: Collisions,
  { size, tolerance }: Scales,
): void {
  let longest = 0;
  for (const t of surface.listTriangles()) {
    if (surface.shapes[t] >= FAIR_SHAPE) continue;
    longest = Math.max(longest, surface.lengthOf(surface.longestSide(t)));
  }
  const floor = Math.max(tolerance, FINEST_SPLIT * size);
  let limit = longest / 2;
  for (let round = 0, roundsAtFloor = 0; round < MAX_ROUNDS; round++) {
    collisions.rebuild();
    const splits = sweeps.mend(limit);
    if (limit < 2 * size) {
      sweeps.coarsen(1);
      sweeps.flip();
      sweeps.smooth(FAIR_SHAPE);
    }
    if (limit <= floor && (splits < FEW_SPLITS || ++roundsAtFloor === ROUNDS_AT_FLOOR)) break;
    limit = Math.max(floor, LIMIT_FALL * limit);
  }
}

/**
 * For each triangle, its facet if that is a flat face; else -1. A narrow facet among others that
 * face nearly its way is a piece of a curved face.
 */
function flatFacesOf(
  { vertices, triangles }: TriangleSurface,
  rings: Int32Array,
  cosines: Float64Array,
  { facetOf, widths, perimeters }: Facets,
  { size, tolerance }: Scales,
): Int32Array {
  const creased = new Float64Array(widths.length);
  for (let side = 0; side < rings.length; side++) {
    if (cosines[side] > MILD_CREASE) continue;
    const to = 3 * triangles[nextCorner(side)];
    creased[facetOf[(side / 3) | 0]] += Math.sqrt(
      distanceSquaredAt(vertices, 3 * triangles[side], to),
    );
  }
  return facetOf.map((facet) => {
    const least =
      creased[facet] > CREASED_SHARE * perimeters[facet] ? tolerance : WIDE_FACET * size;
    return widths[facet] > least ? facet : -1;
  });
}

function wideLabels(
  surface: EditableSurface,
  rings: Int32Array,
  labels: Int32Array,
  tolerance: number,
): Uint8Array {
  const count = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  const areas = new Float64Array(count);
  const perimeters = new Float64Array(count);
  labels.forEach((label, t) => {
    areas[label] += surface.areas[t];
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const twin = rings[side];
      const isInner = twin !== side && rings[twin] === side && labels[(twin / 3) | 0] === label;
      if (!isInner) perimeters[label] += surface.lengthOf(side);
    }
  });
  return Uint8Array.from(areas, (area, label) => +(area > tolerance * perimeters[label]));
}

function extract(surface: EditableSurface, sweeps: Sweeps): Reshaped {
  const p = surface.vertices;
  const numbers = new Int32Array(surface.vertexCount).fill(-1);
  const vertices = new Float64Array(3 * surface.vertexCount);
  let count = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (surface.first[vertex] < 0) continue;
    for (let axis = 0; axis < 3; axis++) vertices[3 * count + axis] = p[3 * vertex + axis];
    numbers[vertex] = count++;
  }
  const alive = surface.listTriangles();
  const triangles = new Int32Array(3 * alive.length).map(
    (_, corner) => numbers[surface.triangles[3 * alive[(corner / 3) | 0] + (corner % 3)]],
  );
  return {
    vertices: vertices.slice(0, 3 * count),
    triangles,
    stuck: [...alive.keys()].filter((i) => sweeps.isStuck(alive[i])),
    sources: alive.map((t) => surface.sources[t]),
  };
}
