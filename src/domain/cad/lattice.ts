import type { Point } from '../../geometry/box.js';
import type { PlanePoint } from '../../geometry/planar-mesh.js';
import { dot } from '../../geometry/points.js';
import { Chart } from './chart.js';

/** In sizes: how far points keep from the border. */
const CLEARANCE = 0.6;
const ROW_HEIGHT = Math.sqrt(3) / 2;
/** The stretch is sampled so often along a row, and across the rows. */
const SAMPLES = 8;
const LEVELS = 16;

type Side = [PlanePoint, PlanePoint];

/** How many sizes a unit of s and of t is long. */
type Density = (s: number, t: number) => PlanePoint;

export function densityOn(chart: Chart, sizeFor: (curvature: number) => number): Density {
  const lengthOf = (vector: Point): number => Math.sqrt(dot(vector, vector));
  return (s, t) => {
    const { alongS, alongT, curvature } = chart.jetAt(s, t);
    const size = sizeFor(curvature);
    return [lengthOf(alongS) / size || 0, lengthOf(alongT) / size || 0];
  };
}

/** Points within a border, in staggered rows, about one size apart. */
export function latticeIn(border: Side[], height: number, densityAt: Density): PlanePoint[] {
  const rowsPerUnit = (t: number): number => {
    const spans = Chart.spansAt(border, t);
    const samples = spans.flatMap(([from, to]) =>
      [0.2, 0.5, 0.8].map((share) => densityAt(from + share * (to - from), t)[1]),
    );
    return (samples.sort((a, b) => a - b)[samples.length >> 1] ?? 0) / ROW_HEIGHT;
  };
  const rows = new Ruler(0, height, LEVELS, rowsPerUnit);
  const rowCount = Math.round(rows.length);
  const points: PlanePoint[] = [];
  for (let row = 1; row < rowCount; row++) {
    const t = rows.placeOf((row / rowCount) * rows.length);
    const reach = rows.placeOf(((row + 1) / rowCount) * rows.length) - t;
    const near = border.filter(
      (side) =>
        Math.min(side[0][1], side[1][1]) < t + reach &&
        Math.max(side[0][1], side[1][1]) > t - reach,
    );
    for (const [from, to] of Chart.spansAt(near, t)) {
      const columns = new Ruler(from, to, SAMPLES, (s) => densityAt(s, t)[0]);
      const count = Math.round(columns.length);
      // Rows of equal length are staggered about their middles.
      for (let i = row % 2 && count > 2 ? 0.5 : 1; i < count; i++) {
        const s = columns.placeOf((i / count) * columns.length);
        const scale: PlanePoint = [columns.densityAt(s), ROW_HEIGHT / reach];
        const shift = i === 0.5 ? 0.2 : i === count - 0.5 ? -0.2 : 0;
        const point: PlanePoint = [s + shift / scale[0], t];
        if (near.every((side) => distanceTo(side, point, scale) > CLEARANCE)) points.push(point);
      }
    }
  }
  return points;
}

function distanceTo(side: Side, point: PlanePoint, scale: PlanePoint): number {
  const a = side[0];
  const b = side[1];
  const x = (point[0] - a[0]) * scale[0];
  const y = (point[1] - a[1]) * scale[1];
  const dx = (b[0] - a[0]) * scale[0];
  const dy = (b[1] - a[1]) * scale[1];
  const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
  return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2);
}

/** Measures an interval by a density, which it takes as constant in each of some equal steps. */
class Ruler {
  readonly length: number;
  private readonly step: number;
  private readonly densities: number[];

  constructor(
    private readonly from: number,
    to: number,
    steps: number,
    densityAt: (place: number) => number,
  ) {
    this.step = (to - from) / steps;
    this.densities = Array.from({ length: steps }, (_, i) =>
      densityAt(from + (i + 0.5) * this.step),
    );
    this.length = this.densities.reduce((sum, density) => sum + density * this.step, 0);
  }

  densityAt(place: number): number {
    return this.densities[Math.floor((place - this.from) / this.step)] ?? this.densities.at(-1);
  }

  placeOf(measure: number): number {
    const { densities, step } = this;
    for (let i = 0; i < densities.length; i++) {
      if (measure < densities[i] * step) return this.from + i * step + measure / densities[i];
      measure -= densities[i] * step;
    }
    return this.from + densities.length * step;
  }
}
