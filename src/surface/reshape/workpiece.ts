import type { LinkedSurface, TriangleSurface } from '../surface.js';
import type { Scales } from './scales.js';
import { openSurvey } from './survey.js';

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
  const { labels, featureAngle, isOnPanel, pending, ...rest } = given;
  const sharpCosine = Math.cos((featureAngle * Math.PI) / 180) - 1e-9;
  const kernel = openSurvey(surface, labels, given);
  kernel.calls.survey(sharpCosine);
  const vertexCount = isOnPanel.length;
  const sampleCount = kernel.valueOf('sampleCount');
  const work = {
    vertices: surface.vertices,
    inputRanks: kernel.view(Uint8Array, 'inputRanks', vertexCount).slice(),
    singularRanks: kernel.view(Uint8Array, 'singularRanks', vertexCount).slice(),
    isOnPanel,
    pending: pending ?? new Uint8Array(vertexCount).fill(1),
    debts: new Float64Array(vertexCount),
    triangles: surface.triangles,
    sources: labels.map((_, t) => t),
    faces: kernel.view(Int32Array, 'faces', labels.length).slice(),
    stuck: new Uint8Array(labels.length),
    sampleEnds: kernel.view(Float64Array, 'sampleEnds', 6 * sampleCount).slice(),
    sampleLabels: kernel.view(Int32Array, 'sampleLabels', sampleCount).slice(),
    sampleErrors: new Float64Array(sampleCount),
    sampleOwners: kernel.view(Int32Array, 'sampleOwners', sampleCount).slice(),
  };
  const planes = kernel.view(Float64Array, 'planes', 6 * kernel.valueOf('facetCount')).slice();
  return { work, rules: { ...rest, sharpCosine, labels, planes } };
}
