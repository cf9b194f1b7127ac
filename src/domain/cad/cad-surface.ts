import { boxAround, diagonalOf } from '../../geometry/box.js';
import { distanceBetween, pointAlong, pointOf } from '../../geometry/points.js';
import { GradedSampler, SizeSources } from '../../sizing/grading.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { CurvatureSizes } from './curvature-sizes.js';
import { draftOf, type Draft, type FaceMesh } from './draft.js';
import type { CadModel } from './model.js';
import { Projector } from './projector.js';
import { shapeFaces, type Shaped } from './shaper.js';
import type { ModelSurvey } from './survey.js';

/** By default, what is narrower than these shares of the diagonal and the size is closed up. */
const DIAGONAL_SHARE = 3e-4;
const SIZE_SHARE = 0.03;
/** A given tolerance is kept between a file's precision and a share of the size. */
const MIN_DIAGONAL_SHARE = 1e-6;
const MAX_SIZE_SHARE = 0.2;
/** In tolerances: curvature asks for no shorter edge. */
const SHORTEST_EDGE = 2.5;
/** The budget for splits: so many vertices, and so many more for each triangle. */
const SPARE_VERTICES = 200_000;
const SPARE_PER_TRIANGLE = 2;
/** How fast the size grows away from a hollow, whose stress needs its surroundings resolved too. */
const GRADING = 0.3;
const ERROR_SAMPLES = 2000;

/** What ties a surface's triangles to the true faces. */
export interface CadLink {
  projector: Projector;
  faceOf: Int32Array;
  isPlane: boolean[];
  /** The size that the triangles were made for, and the width below which faces were closed up. */
  size: number;
  tolerance: number;
}

export interface CadSurface extends TriangleSurface {
  link: CadLink;
  crossesItself: boolean;
  /** The faces that could not be triangulated. */
  lost: number[];
}

/** Well-shaped triangles on all faces. A given tolerance also bounds how far chords stray. */
export function meshFaces(
  model: CadModel,
  survey: ModelSurvey,
  size: number,
  given?: number,
): CadSurface {
  const diagonal = diagonalOf(survey.bounds);
  const wanted = given ?? Math.min(DIAGONAL_SHARE * diagonal, SIZE_SHARE * size);
  const tolerance = Math.max(
    MIN_DIAGONAL_SHARE * diagonal,
    Math.min(wanted, MAX_SIZE_SHARE * size),
  );
  const mostSag = given ? Math.max(given, tolerance) : undefined;
  const sizes = new CurvatureSizes(survey, size, SHORTEST_EDGE * tolerance, mostSag);
  const draft = draftOf(model, survey, sizes);
  const graded = new GradedSampler(hollowsOf(model, survey, sizes, draft), GRADING, size);
  const projector = new Projector(model, survey, draft);
  const { vertices, triangles, faceOf, crossesItself } = shapeFaces(draft, projector, {
    sizeAt: (x, y, z) => graded.at(x, y, z),
    tolerance,
    labels: draft.faceOf,
    spareVertices: SPARE_VERTICES + SPARE_PER_TRIANGLE * draft.faceOf.length,
  });
  const isPlane = model.faces.map((face) => face.isPlane);
  const link = { projector, faceOf, isPlane, size, tolerance };
  return { vertices, triangles, link, crossesItself, lost: draft.lost };
}

/** The vertices on the borders of holes and inner fillets that have their fine size. */
function hollowsOf(
  model: CadModel,
  survey: ModelSurvey,
  sizes: CurvatureSizes,
  { stops }: Draft,
): SizeSources {
  const sources = new SizeSources();
  survey.faces.forEach((face, i) => {
    const size = sizes.inHollow(face);
    if (size === undefined) return;
    for (const { edge } of model.faces[i].uses) {
      const { curve } = model.edges[edge];
      for (const t of curve ? stops[edge] : []) sources.addBox(boxAround(...curve!(t), 0), size);
    }
  });
  return sources;
}

/** Refines the triangles to a size field. The borders between their markers stay. */
export function refineFaces(
  { vertices, triangles }: TriangleSurface,
  { projector, faceOf, tolerance }: CadLink,
  markerOf: Int32Array,
  field: { at(x: number, y: number, z: number): number; smallest: number },
  expectedVertices: number,
): Shaped {
  return shapeFaces({ vertices, triangles, faceOf }, projector, {
    sizeAt: (x, y, z) => field.at(x, y, z),
    tolerance: Math.min(tolerance, MAX_SIZE_SHARE * field.smallest),
    labels: markerOf,
    spareVertices: SPARE_VERTICES + Math.ceil(expectedVertices),
  });
}

/** The farthest that the middle of a triangle was found from its face. */
export function chordErrorOf({ vertices, triangles, faceOf }: FaceMesh, link: CadLink): number {
  const curved = [...faceOf.keys()].filter((t) => !link.isPlane[faceOf[t]]);
  let error = 0;
  for (let i = 0; i < curved.length; i += Math.ceil(curved.length / ERROR_SAMPLES)) {
    const t = curved[i];
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(vertices, triangles[3 * t + k]));
    const centre = pointAlong(pointAlong(a, b, 1 / 2), c, 1 / 3);
    const foot = link.projector.project(centre, faceOf[t], faceOf[t], distanceBetween(a, b));
    if (foot) error = Math.max(error, distanceBetween(foot, centre));
  }
  return error;
}
