import { distanceAt } from '../../geometry/vectors.js';
import { triangleArea } from '../../geometry/triangle.js';
import type { LinkedSurface, TriangleSurface } from '../surface.js';
import { nextCorner } from '../topology.js';
import { foldCosines, groupFacets, type Facets } from './flat-faces.js';
import { inputRanksOf, singularRanksOf } from './ranks.js';
import { sampleSurface } from './samples.js';
import type { Scales } from './scales.js';
import { MILD_CREASE } from '../../kernel/surface-terms.js';

/** In tolerances and in sizes: the least spacing of the samples on a gentle edge. */
const SAMPLE_SPACING = [4, 0.2];
/** A facet is a face if creases bound this share of it, or if it is so many sizes wide. */
const CREASED_SHARE = 0.45;
const WIDE_FACET = 0.5;

/** A surface that is being reshaped, with all that edits keep up. The kernel says what each means. */
export interface Workpiece extends TriangleSurface {
  inputRanks: Uint8Array;
  singularRanks: Uint8Array;
  isOnPanel: Uint8Array;
  /** Flags the vertices at which there is work. */
  pending: Uint8Array;
  debts: Float64Array;
  /** For each triangle, the given one that it descends from. */
  sources: Int32Array;
  faces: Int32Array;
  stuck: Uint8Array;
  sampleEnds: Float64Array;
  sampleLabels: Int32Array;
  sampleErrors: Float64Array;
  sampleOwners: Int32Array;
}

/** What stays the same from round to round. */
export interface Rules extends Scales {
  /** The cosine of the feature angle. */
  sharpCosine: number;
  /** For each given triangle, from 0. The borders between labels are creases. */
  labels: Int32Array;
  /** For each given triangle, a number for the pair of regions that it parts; -1 for a sheet. */
  sides: Int32Array;
  /** For each given triangle, whether it has the outside in front. */
  isOuter: Uint8Array;
  /** The volume that thickening may cost, and widening too, for each unit of area. */
  spareDepth: number;
  isMended: boolean;
  /** For each flat face: its unit normal, and then a point in it. */
  planes: Float64Array;
}

interface Reshaping
  extends Scales, Pick<Rules, 'labels' | 'sides' | 'isOuter' | 'spareDepth' | 'isMended'> {
  featureAngle: number;
  /** For each vertex. Triangles between these are not split. */
  isOnPanel: Uint8Array;
  /** If given, work starts only at the vertices that it flags. */
  pending?: Uint8Array;
}

/** The surface must not meet itself, and triangles that part the same two regions must face alike. */
export function workpieceOf(
  surface: LinkedSurface,
  given: Reshaping,
): { work: Workpiece; rules: Rules } {
  const { labels, sides, isOuter, spareDepth, isMended, featureAngle, isOnPanel, pending } = given;
  const { size, tolerance, noise } = given;
  const { vertices, triangles, rings } = surface;
  const scales = { size, tolerance, noise };
  const cosines = foldCosines(surface, rings);
  const facets = groupFacets(surface, rings, labels, noise);
  const isWide = wideLabels(surface, labels, tolerance);
  const spacing = Math.max(SAMPLE_SPACING[0] * tolerance, SAMPLE_SPACING[1] * size);
  const sharpCosine = Math.cos((featureAngle * Math.PI) / 180) - 1e-9;
  const mild = Math.max(sharpCosine, MILD_CREASE);
  const work = {
    vertices,
    inputRanks: inputRanksOf(surface, (side) => cosines[side] < mild, labels),
    singularRanks: singularRanksOf(surface),
    isOnPanel,
    pending: pending ?? new Uint8Array(isOnPanel.length).fill(1),
    debts: new Float64Array(isOnPanel.length),
    triangles,
    sources: labels.map((_, t) => t),
    faces: flatFacesOf(surface, cosines, facets, scales),
    stuck: new Uint8Array(labels.length),
    ...sampleSurface(surface, { cosines, labels, facets, isWide, spacing }),
  };
  const { planes } = facets;
  return {
    work,
    rules: { ...scales, sharpCosine, labels, sides, isOuter, spareDepth, isMended, planes },
  };
}

/**
 * For each triangle, its facet if that is a flat face; else -1. A narrow facet among others that
 * face nearly its way is a piece of a curved face.
 */
function flatFacesOf(
  surface: TriangleSurface,
  cosines: Float64Array,
  { facetOf, widths, perimeters }: Facets,
  { size, tolerance }: Scales,
): Int32Array {
  const creased = new Float64Array(widths.length);
  for (let side = 0; side < cosines.length; side++) {
    if (cosines[side] <= MILD_CREASE) creased[facetOf[(side / 3) | 0]] += lengthOf(surface, side);
  }
  return facetOf.map((facet) => {
    const least =
      creased[facet] > CREASED_SHARE * perimeters[facet] ? tolerance : WIDE_FACET * size;
    return widths[facet] > least ? facet : -1;
  });
}

function wideLabels(surface: LinkedSurface, labels: Int32Array, tolerance: number): Uint8Array {
  const { vertices, triangles, rings } = surface;
  const count = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  const areas = new Float64Array(count);
  const perimeters = new Float64Array(count);
  for (let t = 0; t < labels.length; t++) {
    const label = labels[t];
    areas[label] += triangleArea(vertices, triangles, t);
    for (let side = 3 * t; side < 3 * t + 3; side++) {
      const twin = rings[side];
      const isInner = twin !== side && rings[twin] === side && labels[(twin / 3) | 0] === label;
      if (!isInner) perimeters[label] += lengthOf(surface, side);
    }
  }
  return Uint8Array.from(areas, (area, label) => +(2 * area > tolerance * perimeters[label]));
}

function lengthOf({ vertices, triangles }: TriangleSurface, side: number): number {
  return distanceAt(vertices, 3 * triangles[side], 3 * triangles[nextCorner(side)]);
}
