import { resized } from '../base/arrays.js';
import { SideField } from '../domain/side-field.js';
import { diagonalOf, grown, type Point } from '../geometry/box.js';
import { orthocentre, Sphere, triangleCentre } from '../geometry/centres.js';
import {
  copiesOf,
  depthIn,
  firstSide,
  onSide,
  sidesAt,
  snapped,
  type PeriodicCell,
} from '../geometry/periodic-cell.js';
import { pointOf } from '../geometry/points.js';
import { SIZES_PER_TOLERANCE, type RefineContext } from '../refine/settings.js';
import { Delaunay, Frame } from '../triangulation/delaunay.js';
import { Kind } from '../triangulation/vertex-kind.js';

/** In diagonals. The frame is so far that every triangle of the sides is joined to it. */
const FRAME_MARGIN = 1e5;
/** In sizes: no ball below this is refined, unless the tolerance is tighter still. */
const FLOOR = 1 / 8;

export interface SideTriangle {
  /** As its tet within the cell names it. */
  face: number;
  side: number;
  vertices: number[];
  /** Of its circle, but moved onto the side if it is beyond. */
  centre: Point;
  radius: number;
}

export interface TetBall {
  /** Moved into the cell if it is beyond. */
  centre: Point;
  radius: number;
  shortestEdge: number;
  region: number;
}

/**
 * The weighted Delaunay triangulation of a cell, in which a point on a side comes with its copies.
 * The box is the convex hull, so each side has the planar Delaunay triangles of its own points, with
 * ties broken by their coordinates. Opposite sides therefore match, whatever lies between them.
 */
export class CellTriangulation extends Delaunay {
  kinds: Uint8Array = new Uint8Array(1024);
  /** For each vertex, a bit for each side that it is on. */
  sides: Uint8Array = new Uint8Array(1024);
  readonly field: SideField;
  /** An inner point any nearer to a side could part that side's triangles from the frame. */
  readonly leastDepth: number;
  private readonly sideVertices = new Map<string, number>();
  private readonly largestSize: number;
  private readonly sphere = new Float64Array(7);

  constructor(
    readonly context: RefineContext,
    readonly cell: PeriodicCell,
  ) {
    super();
    const { box } = cell;
    const { lattice } = context.settings;
    this.field = new SideField(context.domain, cell);
    // Larger triangles on the sides of a thin cell would force flat tets.
    this.largestSize = Math.min(...[0, 1, 2].map((axis) => box[axis + 3] - box[axis]));
    this.leastDepth = diagonalOf(box) / FRAME_MARGIN;
    this.reset(grown(box, FRAME_MARGIN * diagonalOf(box)));
    this.latticeUnit = lattice.cell / 2 ** (lattice.depth + 1);
  }

  protected override growVertices(capacity: number): void {
    super.growVertices(capacity);
    this.kinds = resized(this.kinds, capacity);
    this.sides = resized(this.sides, capacity);
  }

  placeOf(vertex: number): Point {
    return pointOf(this.points, vertex, 4);
  }

  /** The least among the point and its copies. */
  sizeAt(point: Point): number {
    const sizes = copiesOf(this.cell, point).map((copy) => this.context.size.at(...copy));
    return Math.min(this.largestSize, ...sizes);
  }

  toleranceFor(size: number): number {
    return this.context.settings.tolerance || size / SIZES_PER_TOLERANCE;
  }

  floorFor(size: number): number {
    return Math.min(FLOOR * size, this.toleranceFor(size));
  }

  /** Adds a vertex that is yet to be inserted. */
  addVertex(point: Point, kind: Kind, weight = 0): number {
    const vertex = this.addPoint(...point, weight);
    this.kinds[vertex] = kind;
    this.sides[vertex] = sidesAt(this.cell.box, point);
    return vertex;
  }

  /** Inserts a point with all its copies, unless a vertex is within the clearance of any. */
  tryInsert(point: Point, kind: Kind, clearance: number): boolean {
    const depth = depthIn(this.cell.box, point);
    if (depth !== 0 && depth < this.leastDepth) return false;
    const first = this.vertexCount;
    const copies = copiesOf(this.cell, point);
    const vertices = copies.map((copy) => this.addVertex(copy, kind));
    if (!vertices.every((vertex) => this.isClear(vertex, clearance))) {
      this.truncateVertices(first);
      return false;
    }
    vertices.forEach((vertex, i) => {
      this.insert(vertex);
      if (this.sides[vertex]) this.sideVertices.set(copies[i].join(), vertex);
    });
    return true;
  }

  private isClear(vertex: number, clearance: number): boolean {
    const start = this.born.length > 0 ? this.born.data[0] : 0;
    if (!this.dig(vertex, this.locate(vertex, start))) return false;
    const { data, length } = this.boundary;
    for (let at = 0; at < length; at++) {
      if (at % 4 < 3 && this.distanceSquared(vertex, data[at]) < clearance * clearance)
        return false;
    }
    return true;
  }

  /** The copy of a vertex on the opposite side along a periodic axis, or -1. */
  opposite(vertex: number, axis: number): number {
    const side = firstSide(this.sides[vertex] & (0b1001 << axis));
    if (side < 0) return -1;
    const place = onSide(this.cell.box, this.placeOf(vertex), (side + 3) % 6);
    return this.sideVertices.get(place.join())!;
  }

  isInCell(tet: number): boolean {
    const { corners } = this;
    const at = 4 * tet;
    return (
      Math.min(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]) >= Frame.Vertices
    );
  }

  /** The side that a face lies on, or -1. */
  sideOf(face: number): number {
    const { corners, sides } = this;
    return firstSide(
      sides[corners[face ^ 1]] & sides[corners[face ^ 2]] & sides[corners[face ^ 3]],
    );
  }

  /** Whether a side only repeats the one opposite. */
  isCopy(side: number): boolean {
    return this.cell.axes.includes(side - 3);
  }

  /** Of all six sides. */
  sideFaces(): number[] {
    const { corners, neighbours } = this;
    const faces: number[] = [];
    for (let corner = 0; corner < 4 * this.tetCount; corner++) {
      if (corners[corner] >= Frame.Vertices || !this.isAlive(corner >> 2)) continue;
      if (this.sideOf(corner) >= 0) faces.push(neighbours[corner]);
    }
    return faces;
  }

  sideTriangle(face: number): SideTriangle {
    const { corners, sphere } = this;
    const { box } = this.cell;
    const side = this.sideOf(face);
    const vertices = [corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]];
    triangleCentre(this.points, vertices[0], vertices[1], vertices[2], sphere);
    const centre = onSide(box, snapped(box, pointOf(sphere, 0), 0), side);
    return { face, side, vertices, centre, radius: Math.sqrt(sphere[Sphere.RadiusSquared]) };
  }

  ballOf(tet: number): TetBall {
    const { sphere } = this;
    orthocentre(this.points, this.corners, tet, sphere, 0);
    const centre = this.field.within(pointOf(sphere, 0));
    return {
      centre,
      radius: Math.sqrt(Math.max(0, sphere[Sphere.RadiusSquared])),
      shortestEdge: Math.sqrt(sphere[Sphere.ShortestEdgeSquared]),
      region: this.context.domain.regionAt(...centre),
    };
  }
}

/** A point that refinement asks for, with the radius of the empty ball round it. */
export interface Candidate {
  point: Point;
  radius: number;
  /** `Surface` on an interface or an outline, and `Interior` elsewhere, also on a side. */
  kind: Kind;
}

/** Points on surfaces come first, and then the larger balls. */
export function inTurn<Item extends Candidate>(candidates: Item[]): Item[] {
  return candidates.sort(
    (a, b) => +(b.kind === Kind.Surface) - +(a.kind === Kind.Surface) || b.radius - a.radius,
  );
}
