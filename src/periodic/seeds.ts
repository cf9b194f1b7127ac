// The cell's first points, from a mesh that is not periodic.
import { cornersOf, type Point } from '../geometry/box.js';
import { depthIn, firstSide, onSide, sidesAt, snapped } from '../geometry/periodic-cell.js';
import { distanceBetween, pointOf } from '../geometry/points.js';
import { distanceAt } from '../geometry/vectors.js';
import type { SampleArrays } from '../refine/samples.js';
import { insertionOrder } from '../spatial/morton.js';
import { nextCorner } from '../surface/topology.js';
import { Frame } from '../triangulation/delaunay.js';
import { Kind } from '../triangulation/vertex-kind.js';
import type { CellTriangulation } from './cell-triangulation.js';
import type { SideRefiner } from './side-refiner.js';

/** In floors of refinement: the sides do not follow the draft where it is finer than this. */
const LEAST_SPACING = 2;
/** In a sample's spacing: nearer to a side than this, it only shows where an outline is. */
const LEAST_DEPTH = 0.4;
/** In the same unit: how far from it that outline is sought, and how far apart its points are. */
const OUTLINE_REACH = 0.6;
const OUTLINE_CLEARANCE = 0.7;
/** The same for corners, and how near a side one must be to count as on it. */
const CORNER_CLEARANCE = 0.2;
const ON_SIDE = 0.01;
/** In sizes: the steps in which the box's edges are searched for outlines. */
const EDGE_STEP = 0.2;
/** In depths: the largest radius of a protecting ball, which must hide no point of a side. */
const BALL_SHARE = 0.9;

/** A mesh that covers the cell. */
export interface Draft {
  samples: SampleArrays;
  /** The samples in use, in an order that no timing affects. */
  ids: Int32Array;
  /** Its boundary and interfaces. */
  triangles: Int32Array;
}

interface Seed {
  id: number;
  point: Point;
  spacing: number;
}

/** Samples the sides, and fills in the draft's inner points. Returns the ball of each protected vertex. */
export function seedCell(
  mesh: CellTriangulation,
  sideRefiner: SideRefiner,
  draft: Draft,
): Map<number, number> {
  const { box } = mesh.cell;
  const { points, kinds, features } = draft.samples;
  const spacings = surfaceSpacings(draft);
  const balls = new Map<number, number>();
  const inner: number[] = [];
  const shallow: Seed[] = [];
  for (const id of draft.ids) {
    const point = pointOf(points, id, 4);
    const depth = depthIn(box, point);
    const size = mesh.context.size.at(...point);
    const spacing = Math.max(spacings[id] || size, LEAST_SPACING * mesh.floorFor(size));
    const isKept =
      depth > mesh.leastDepth &&
      (depth > LEAST_DEPTH * spacing ||
        kinds[id] === Kind.Pinned ||
        isOverBareSides(mesh, point, spacing));
    if (isKept) {
      const weight = Math.min(points[4 * id + 3], (BALL_SHARE * depth) ** 2);
      inner.push(mesh.addVertex(point, kinds[id], weight));
      if (points[4 * id + 3] > 0) balls.set(inner.at(-1)!, features[id]);
    } else if (spacings[id] > 0 && depth > -OUTLINE_REACH * spacing) {
      shallow.push({ id, point, spacing });
    }
  }

  const firstOnSide = mesh.vertexCount;
  for (const corner of cornersOf(box)) mesh.tryInsert(corner, Kind.Interior, 0);
  const corners = shallow.filter(
    ({ id, point, spacing }) =>
      kinds[id] === Kind.Corner && depthIn(box, point) < ON_SIDE * spacing,
  );
  for (const { point, spacing } of corners) {
    const clearance = CORNER_CLEARANCE * spacing;
    mesh.tryInsert(snapped(box, point, clearance), Kind.Surface, clearance);
  }
  // A corner's vertex may be the copy of the opposite one, and still ends this one's creases.
  for (let vertex = firstOnSide; vertex < mesh.vertexCount; vertex++) {
    const place = mesh.placeOf(vertex);
    const own = corners.find((it) => distanceBetween(it.point, place) < ON_SIDE * it.spacing);
    if (own) balls.set(vertex, features[own.id]);
  }
  seedBoxEdges(mesh);
  seedOutlines(mesh, sideRefiner, shallow);
  sideRefiner.run();

  for (const vertex of insertionOrder(mesh.points, Int32Array.from(inner))) mesh.insert(vertex);
  mesh.kinds.fill(Kind.Frame, 0, Frame.Vertices);
  return balls;
}

/** Whether the solid keeps off the sides near a point, so that no tet there can be too flat. */
function isOverBareSides(
  { cell, field }: CellTriangulation,
  point: Point,
  spacing: number,
): boolean {
  return cell.box.every((level, side) => {
    if (Math.abs(point[side % 3] - level) > LEAST_DEPTH * spacing) return true;
    const foot = onSide(cell.box, point, side);
    return field.isBare(foot) && !field.nearOutline(foot, side % 3, spacing);
  });
}

/** For each sample, the mean length of its edges on surfaces, or 0. */
function surfaceSpacings({ samples, triangles }: Draft): Float64Array {
  const sums = new Float64Array(samples.kinds.length);
  const counts = new Int32Array(sums.length);
  triangles.forEach((id, corner) => {
    sums[id] += distanceAt(samples.points, 4 * id, 4 * triangles[nextCorner(corner)]);
    counts[id]++;
  });
  return sums.map((sum, id) => sum && sum / counts[id]);
}

function seedBoxEdges(mesh: CellTriangulation): void {
  const { box } = mesh.cell;
  for (const start of cornersOf(box)) {
    for (const along of [0, 1, 2].filter((axis) => start[axis] === box[axis])) {
      for (let from = start; from[along] < box[along + 3];) {
        const step = EDGE_STEP * mesh.sizeAt(from);
        const to = from.with(along, Math.min(from[along] + step, box[along + 3])) as Point;
        const point = mesh.field.crossing(from, to, (along + 1) % 3);
        if (point) mesh.tryInsert(point, Kind.Surface, step);
        from = to;
      }
    }
  }
}

/** Side by side, since the points of one are evenly spaced, and those opposite fall between them. */
function seedOutlines(mesh: CellTriangulation, sideRefiner: SideRefiner, seeds: Seed[]): void {
  const { box } = mesh.cell;
  const nearSides = seeds.map(({ point, spacing }) =>
    firstSide(sidesAt(box, snapped(box, point, LEAST_DEPTH * spacing))),
  );
  for (let side = 0; side < 6; side++) {
    for (const { point: given, spacing } of seeds.filter((_, i) => nearSides[i] === side)) {
      const foot = onSide(box, snapped(box, given, 0), side);
      const found = mesh.field.nearOutline(foot, side % 3, OUTLINE_REACH * spacing);
      if (!found) continue;
      const { point, kind } = sideRefiner.settle({
        point: found,
        side,
        radius: spacing,
        kind: Kind.Surface,
      });
      if (kind === Kind.Surface) mesh.tryInsert(point, kind, OUTLINE_CLEARANCE * spacing);
    }
  }
}
