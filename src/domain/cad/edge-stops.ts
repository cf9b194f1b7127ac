import type { Point } from '../../geometry/box.js';
import { cross, distanceBetween, dot, minus } from '../../geometry/points.js';
import type { CurvatureSizes } from './curvature-sizes.js';
import { parameterAt, type CadEdge, type CadModel } from './model.js';
import type { ModelSurvey } from './survey.js';

/** A curve is sampled until each step is at most this share of the size there. */
const STEP_PER_SIZE = 0.5;
const FIRST_SAMPLES = 12;
const MAX_SAMPLES = 3000;
/** How fast the size may grow along an edge. */
const GRADING = 0.4;

/** For each edge, the parameters of its vertices, with both ends; none if no face uses it. */
export function divideEdges(
  model: CadModel,
  survey: ModelSurvey,
  sizes: CurvatureSizes,
): number[][] {
  const limits = model.edges.map((): ((t: number) => number)[] => []);
  model.faces.forEach(({ uses, isPlane }, face) => {
    const { chart } = survey.faces[face];
    for (const { edge, trace } of uses) {
      const isFlat = isPlane || !chart.isSound;
      limits[edge].push((t) =>
        isFlat ? sizes.largest : sizes.onFaceAt(face, ...chart.placeOf(trace(t))),
      );
    }
  });
  return model.edges.map((edge, i) => {
    if (limits[i].length === 0) return [];
    if (!edge.curve) return [...edge.range];
    return divide(edge, sizes, (t) => Math.min(...limits[i].map((limit) => limit(t))));
  });
}

function divide(edge: CadEdge, sizes: CurvatureSizes, limitAt: (t: number) => number): number[] {
  let samples = sample(edge, edge.isStraight ? 2 : FIRST_SAMPLES, sizes, limitAt);
  const wanted = Math.min(MAX_SAMPLES, Math.ceil(samples.counts.at(-1)! / STEP_PER_SIZE));
  if (!samples.isEven && wanted > samples.counts.length) {
    samples = sample(edge, wanted, sizes, limitAt);
  }
  const { counts, isBent } = samples;
  const total = counts.at(-1)!;
  const fewest = edge.ends[0] === edge.ends[1] ? 3 : isBent ? 2 : 1;
  const pieces = Math.max(fewest, Math.ceil(total - 0.2) || 0);
  const stops = [edge.range[0]];
  for (let piece = 1, i = 1; piece < pieces; piece++) {
    const count = (piece * total) / pieces;
    while (counts[i] < count) i++;
    const within = (count - counts[i - 1]) / (counts[i] - counts[i - 1]) || 0;
    stops.push(parameterAt(edge, (i - 1 + within) / (counts.length - 1)));
  }
  return [...stops, edge.range[1]];
}

/** `counts` says how many sizes fit between the start and each of the equal steps. */
function sample(
  edge: CadEdge,
  steps: number,
  sizes: CurvatureSizes,
  limitAt: (t: number) => number,
): { counts: number[]; isEven: boolean; isBent: boolean } {
  const points = Array.from({ length: 2 * steps + 1 }, (_, i) =>
    edge.curve!(parameterAt(edge, i / (2 * steps))),
  );
  const lengths: number[] = [];
  const wanted: number[] = [];
  let turn = 0;
  for (let i = 0; i < steps; i++) {
    const [a, b, c] = points.slice(2 * i, 2 * i + 3);
    const curvature = edge.isStraight ? 0 : curvatureThrough(a, b, c);
    lengths.push(distanceBetween(a, b) + distanceBetween(b, c));
    wanted.push(Math.min(sizes.onCurve(curvature), limitAt(parameterAt(edge, (i + 0.5) / steps))));
    turn += curvature * lengths[i];
  }
  const growth = (i: number): number => (GRADING * (lengths[i - 1] + lengths[i])) / 2;
  for (let i = 1; i < steps; i++) wanted[i] = Math.min(wanted[i], wanted[i - 1] + growth(i));
  for (let i = steps - 1; i > 0; i--)
    wanted[i - 1] = Math.min(wanted[i - 1], wanted[i] + growth(i));
  const counts = [0];
  lengths.forEach((length, i) => counts.push(counts[i] + length / wanted[i]));
  const mean = counts[steps] / steps;
  const isEven = lengths.every((length, i) => Math.abs(length / wanted[i] - mean) < 0.01 * mean);
  return { counts, isEven, isBent: turn > Math.PI / 6 };
}

function curvatureThrough(a: Point, b: Point, c: Point): number {
  const normal = cross(minus(b, a), minus(c, a));
  const sides = distanceBetween(a, b) * distanceBetween(b, c) * distanceBetween(c, a);
  return (2 * Math.sqrt(dot(normal, normal))) / sides || 0;
}
