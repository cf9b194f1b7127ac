import type { FaceSurvey, ModelSurvey } from './survey.js';

/** The angle that an edge spans: as a rule, and in a hollow, where stress concentrates. */
const FINE_TURN = Math.PI / 12;
const HOLLOW_TURN = Math.PI / 24;
/** The most that it spans, on a bore and on a small fillet. */
const BORE_TURN = Math.PI / 6;
const FILLET_TURN = Math.PI / 4;
/** A face is a bore, or a pin, if it turns by more than this. */
const HALF_ROUND = 0.9 * Math.PI;
/** The share of the volume that chords may cut off or add. */
const VOLUME_ERROR = 0.0035;
/** What is cut off and what is added cancel, as on a thin pipe, but for about this share. */
const UNCANCELLED = 0.25;
/** The triangles that curvature may ask for, before small fillets get fewer than their share. */
const SPARE_TRIANGLES = 4000;
const TRIANGLES_PER_SQUARE = 4 / Math.sqrt(3);
/** A crumpled spot counts as at most so many times as curved as its face. */
const WORST_SPOT = 4;
const BISECTIONS = 24;

/** The edge length that keeps a curved face or edge in shape. */
export class CurvatureSizes {
  /** Where the fine turn asks for less than this, a coarser one is taken. */
  private floor = 0;
  /** How far a chord may lie from the surface. */
  private sag: number;

  constructor(
    private readonly survey: ModelSurvey,
    readonly largest: number,
    private readonly smallest: number,
    mostSag = Infinity,
  ) {
    const curved = survey.faces.filter(({ curvature }) => curvature > 0);
    const total = (term: (face: FaceSurvey, size: number) => number): number =>
      curved.reduce((sum, face) => sum + term(face, this.onFace(face, face.curvature)), 0);

    this.sag = Infinity;
    const extra = (): number =>
      total(({ area }, size) => TRIANGLES_PER_SQUARE * area * (1 / size ** 2 - 1 / largest ** 2));
    this.floor = threshold(largest, (floor) => {
      this.floor = floor;
      return extra() > SPARE_TRIANGLES;
    });
    // Equilateral triangles lie, on average, an eighth of H h² from a surface of mean curvature H.
    const error = (): number =>
      (Math.abs(total(({ outwardBending }, size) => outwardBending * size * size)) +
        UNCANCELLED * total(({ bending }, size) => bending * size * size)) /
      8;
    const allowed = VOLUME_ERROR * Math.max(survey.volume, survey.area * smallest);
    const sag = threshold(largest, (sag) => {
      this.sag = sag;
      return error() < allowed;
    });
    this.sag = Math.min(sag, mostSag);
  }

  /** For a place of that curvature on the face. */
  onFace(face: FaceSurvey, curvature: number): number {
    const isRound = face.chart.width * face.curvature > HALF_ROUND;
    const bounded = Math.min(curvature, WORST_SPOT * Math.max(face.curvature, 1 / this.largest));
    const fineTurn = face.outwardBending > 0 ? HOLLOW_TURN : FINE_TURN;
    return this.forCurvature(bounded, fineTurn, isRound ? BORE_TURN : FILLET_TURN);
  }

  /** Nothing unless the face is hollow, and the budget allows it its fine size. */
  inHollow({ outwardBending, curvature }: FaceSurvey): number | undefined {
    const size = HOLLOW_TURN / curvature;
    const isFine = size >= Math.max(this.floor, this.smallest) && size < this.largest;
    return outwardBending > 0 && isFine ? size : undefined;
  }

  onFaceAt(face: number, s: number, t: number): number {
    const survey = this.survey.faces[face];
    if (survey.curvature === 0) return this.largest;
    return this.onFace(survey, survey.chart.jetAt(s, t).curvature);
  }

  onCurve(curvature: number): number {
    return this.forCurvature(curvature, FINE_TURN, FILLET_TURN);
  }

  private forCurvature(curvature: number, fineTurn: number, mostTurn: number): number {
    if (!(curvature > 0)) return this.largest;
    const byTurn = Math.max(fineTurn / curvature, Math.min(this.floor, mostTurn / curvature));
    const bySag = Math.sqrt((8 * this.sag) / curvature);
    return Math.min(this.largest, Math.max(this.smallest, Math.min(byTurn, bySag)));
  }
}

/** The value from 0 to `high` at which a test stops holding. */
function threshold(high: number, holds: (value: number) => boolean): number {
  let low = 0;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return high;
}
