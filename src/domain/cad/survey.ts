import { emptyBox, include, type Box, type Point } from '../../geometry/box.js';
import type { PlanePoint } from '../../geometry/planar-mesh.js';
import { cross, dot, minus } from '../../geometry/points.js';
import { Chart } from './chart.js';
import type { CadModel } from './model.js';

const ROWS = 8;
const COLUMNS = 6;

export interface FaceSurvey {
  chart: Chart;
  area: number;
  /** The median over the face. */
  curvature: number;
  /** The integrals of the mean curvature's magnitude, and of its outward part. */
  bending: number;
  outwardBending: number;
}

/** Rough measures of a model, by which to choose its sizes. */
export interface ModelSurvey {
  faces: FaceSurvey[];
  bounds: Box;
  area: number;
  volume: number;
}

export function surveyModel(model: CadModel): ModelSurvey {
  const bounds = emptyBox();
  const origin = model.corners[0] ?? [0, 0, 0];
  let volume = 0;
  const faces = model.faces.map((face) => {
    const chart = new Chart(model, face);
    const survey = { chart, area: 0, curvature: 0, bending: 0, outwardBending: 0 };
    if (!chart.isSound) return survey;
    for (const place of chart.border.flat()) include(bounds, ...chart.pointAt(...place));
    const outward = Math.sign(face.sides[0]) - Math.sign(face.sides[1]);
    const curvatures: number[] = [];
    for (const [s, t, weight] of face.isPlane ? planeRule(chart) : curvedRule(chart)) {
      const { point, alongS, alongT, curvature, meanCurvature } = chart.jetAt(s, t);
      const normal = cross(alongS, alongT);
      const area = weight * Math.sqrt(dot(normal, normal));
      survey.area += area;
      volume += (outward * weight * dot(normal, minus(point, origin))) / 3;
      if (face.isPlane) continue;
      survey.bending += area * Math.abs(meanCurvature);
      survey.outwardBending += area * outward * meanCurvature;
      curvatures.push(curvature);
      include(bounds, ...point);
    }
    survey.curvature = curvatures.sort((a, b) => a - b)[curvatures.length >> 1] ?? 0;
    return survey;
  });
  const area = faces.reduce((sum, face) => sum + face.area, 0);
  return { faces, bounds, area, volume: Math.abs(volume) };
}

function segmentsOf({ border }: Chart): [PlanePoint, PlanePoint][] {
  return border.flatMap((line) =>
    line.slice(1).map((end, i): [PlanePoint, PlanePoint] => [line[i], end]),
  );
}

/** A rule of integration is a list of s, t and a weight. */
function planeRule(chart: Chart): Point[] {
  const doubled = segmentsOf(chart).reduce((sum, [a, b]) => sum + a[0] * b[1] - a[1] * b[0], 0);
  return [[0, chart.height / 2, Math.abs(doubled) / 2]];
}

function curvedRule(chart: Chart): Point[] {
  const segments = segmentsOf(chart);
  const rule: Point[] = [];
  for (let row = 0; row < ROWS; row++) {
    // Off the middle, where the border's corners tend to be.
    const t = ((row + 0.499) / ROWS) * chart.height;
    for (const [from, to] of Chart.spansAt(segments, t)) {
      const step = (to - from) / COLUMNS;
      const weight = (step * chart.height) / ROWS;
      for (let i = 0.5; i < COLUMNS; i++) rule.push([from + i * step, t, weight]);
    }
  }
  return rule;
}
