// A first triangulation of each face, in its chart. Faces share the vertices on their edges.
import { FloatList, IntList } from '../../base/arrays.js';
import type { Point } from '../../geometry/box.js';
import { PlanarMesh, type PlanePoint } from '../../geometry/planar-mesh.js';
import { distanceBetween, pointAlong } from '../../geometry/points.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { nextCorner } from '../../surface/topology.js';
import type { Chart } from './chart.js';
import type { CurvatureSizes } from './curvature-sizes.js';
import { divideEdges } from './edge-stops.js';
import { densityOn, latticeIn } from './lattice.js';
import type { CadModel } from './model.js';
import { findCrossings, outlineOf, type Outline, type Segment } from './outline.js';
import type { ModelSurvey } from './survey.js';

const UNCROSSING_ROUNDS = 12;
const UNWRAPPING_ROUNDS = 4;
/** In a chord's length: that of an arc of about 100°. */
const MAX_SAG = 0.24;
/** How often all of a face's curves are halved, if its outline encloses nothing. */
const RETRIES = 2;

/** Triangles on a model's faces. Each faces the way of its surface's normal. */
export interface FaceMesh extends TriangleSurface {
  faceOf: Int32Array;
}

export interface Draft extends FaceMesh {
  /** s and t of each corner, in its face's chart. */
  places: Float64Array;
  /** For each edge, the parameters of its vertices. */
  stops: number[][];
  /** The faces that could not be triangulated. */
  lost: number[];
}

interface Patch {
  outline: Outline;
  /** The outline's vertices, and then the inner ones. */
  places: PlanePoint[];
  points: Point[];
  triangles?: Int32Array;
}

export function draftOf(model: CadModel, survey: ModelSurvey, sizes: CurvatureSizes): Draft {
  return new Drafter(model, survey, sizes).run();
}

class Drafter {
  private readonly stops: number[][];
  private readonly patches: (Patch | undefined)[] = [];

  constructor(
    private readonly model: CadModel,
    private readonly survey: ModelSurvey,
    private readonly sizes: CurvatureSizes,
  ) {
    this.stops = divideEdges(model, survey, sizes);
  }

  run(): Draft {
    let pending = [...this.model.faces.keys()];
    for (let attempt = 0; ; attempt++) {
      for (const face of this.uncross(pending)) this.patches[face] = this.patchOf(face);
      const failed = this.patches.flatMap((patch) => (patch && !patch.triangles ? [patch] : []));
      if (failed.length === 0 || attempt === RETRIES) return this.joined();
      pending = this.halve(failed.flatMap(({ outline }) => outline.segments));
    }
  }

  private outlineOf(face: number): Outline | undefined {
    const { chart } = this.survey.faces[face];
    return chart.isSound
      ? outlineOf(this.model, this.model.faces[face], chart, this.stops)
      : undefined;
  }

  /** Halves chords that cross where their curves do not. Returns these faces and all it changed. */
  private uncross(faces: number[]): Set<number> {
    const changed = new Set(faces);
    for (let round = 0; round < UNCROSSING_ROUNDS && faces.length > 0; round++) {
      const culprits = faces.flatMap((face) => {
        const outline = this.outlineOf(face);
        const { isPlane } = this.model.faces[face];
        const guilt = (segment: Segment): number =>
          isPlane && this.model.edges[segment.edge].isStraight ? 0 : this.lengthOf(segment);
        return (outline ? findCrossings(outline) : [])
          .map(([a, b]) => (guilt(a) > guilt(b) ? a : b))
          .filter((segment) => guilt(segment) > 0);
      });
      faces = this.halve(culprits);
      for (const face of faces) changed.add(face);
    }
    return changed;
  }

  private lengthOf({ edge, stop }: Segment): number {
    const { curve } = this.model.edges[edge];
    const [from, to] = this.stops[edge].slice(stop, stop + 2);
    return curve ? distanceBetween(curve(from), curve(to)) : 0;
  }

  /** Returns the faces at those edges. */
  private halve(segments: Segment[]): number[] {
    const { stops, model } = this;
    const added = new Map<number, Set<number>>();
    for (const { edge, stop } of segments) {
      if (!model.edges[edge].curve) continue;
      if (!added.has(edge)) added.set(edge, new Set(stops[edge]));
      added.get(edge)!.add((stops[edge][stop] + stops[edge][stop + 1]) / 2);
    }
    for (const [edge, all] of added) stops[edge] = [...all].sort((a, b) => a - b);
    return [...model.faces.keys()].filter((face) =>
      model.faces[face].uses.some(({ edge }) => added.has(edge)),
    );
  }

  private patchOf(face: number): Patch | undefined {
    const outline = this.outlineOf(face);
    if (!outline) return undefined;
    const { sizes } = this;
    const survey = this.survey.faces[face];
    const { chart } = survey;
    const rim = outline.vertices.map(({ place }) => place);
    const border = outline.segments.map(({ from, to }): [PlanePoint, PlanePoint] => [
      rim[from],
      rim[to],
    ]);
    const inner = latticeIn(
      border,
      chart.height,
      this.model.faces[face].isPlane
        ? () => [1 / sizes.largest, 1 / sizes.largest]
        : densityOn(chart, (curvature) => sizes.onFace(survey, curvature)),
    );
    let places = [...rim, ...inner];
    for (let round = 0; ; round++) {
      const triangles = triangulate(places, outline.segments);
      const points = places.map((place) => chart.pointAt(place[0], place[1]));
      const isFinal = !triangles || this.model.faces[face].isPlane || round === UNWRAPPING_ROUNDS;
      const added = isFinal
        ? []
        : middlesOfShortCuts(chart, places, points, triangles, outline.segments);
      if (added.length === 0) return { outline, places, points, triangles };
      places = places.concat(added);
    }
  }

  private joined(): Draft {
    const { model, stops } = this;
    const vertices = new FloatList();
    const places = new FloatList();
    const triangles = new IntList();
    const faceOf = new IntList();
    const add = (point: Point): number => {
      vertices.push3(point[0], point[1], point[2]);
      return vertices.length / 3 - 1;
    };
    for (const corner of model.corners) add(corner);
    const onEdges = model.edges.map(({ curve }, edge) =>
      stops[edge].slice(1, -1).map((t) => add(curve!(t))),
    );
    this.patches.forEach((patch, face) => {
      if (!patch?.triangles) return;
      const numbers = patch.points.map((point, i) => {
        const onRim = patch.outline.vertices[i];
        if (!onRim) return add(point);
        return onRim.edge < 0 ? onRim.index : onEdges[onRim.edge][onRim.index - 1];
      });
      const corners = patch.triangles;
      for (let at = 0; at < corners.length; at += 3) {
        const a = numbers[corners[at]];
        const b = numbers[corners[at + 1]];
        const c = numbers[corners[at + 2]];
        if (a === b || b === c || c === a) continue;
        triangles.push3(a, b, c);
        faceOf.push(face);
        for (let i = 0; i < 6; i++) places.push(patch.places[corners[at + (i >> 1)]][i & 1]);
      }
    });
    return {
      vertices: vertices.view(),
      triangles: triangles.view(),
      faceOf: faceOf.view(),
      places: places.view(),
      stops,
      lost: [...model.faces.keys()].filter((face) => !this.patches[face]?.triangles),
    };
  }
}

/** The middles of inner edges whose chords leave the face, as round a cone's tip. */
function middlesOfShortCuts(
  chart: Chart,
  places: PlanePoint[],
  points: Point[],
  triangles: Int32Array,
  segments: Segment[],
): PlanePoint[] {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * places.length + Math.max(a, b);
  const borders = new Set(segments.map(({ from, to }) => keyOf(from, to)));
  const middles: PlanePoint[] = [];
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextCorner(side)];
    if (a > b || borders.has(keyOf(a, b))) continue;
    const s = (places[a][0] + places[b][0]) / 2;
    const t = (places[a][1] + places[b][1]) / 2;
    const sag = distanceBetween(chart.pointAt(s, t), pointAlong(points[a], points[b], 0.5));
    if (sag > MAX_SAG * distanceBetween(points[a], points[b])) middles.push([s, t]);
  }
  return middles;
}

/** Nothing unless the segments bound the triangles, all with them on the same side. */
function triangulate(places: PlanePoint[], segments: Segment[]): Int32Array | undefined {
  if (places.length < 3 || !areFiniteAndDistinct(places)) return undefined;
  const mesh = new PlanarMesh(places);
  if (!segments.every(({ from, to }) => mesh.addSegment(from, to))) return undefined;
  return (
    mesh.leftOf(segments.map(({ from, to }) => [from, to])) ??
    mesh.leftOf(segments.map(({ from, to }) => [to, from]))
  );
}

function areFiniteAndDistinct(places: PlanePoint[]): boolean {
  const compare = (a: PlanePoint, b: PlanePoint): number => a[1] - b[1] || a[0] - b[0];
  return (
    places.every((place) => Number.isFinite(place[0] + place[1])) &&
    [...places].sort(compare).every((place, i, all) => i === 0 || compare(all[i - 1], place) < 0)
  );
}
