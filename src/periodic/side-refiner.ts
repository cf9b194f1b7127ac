import type { Point } from '../geometry/box.js';
import { snapped } from '../geometry/periodic-cell.js';
import { distanceBetween, pointAlong } from '../geometry/points.js';
import { RADIUS_PER_SIZE } from '../refine/settings.js';
import { Kind } from '../triangulation/vertex-kind.js';
import {
  inTurn,
  type Candidate,
  type CellTriangulation,
  type SideTriangle,
} from './cell-triangulation.js';

const MAX_ROUNDS = 60;
/** Of circumradius to shortest edge: an angle of 27°. */
const MAX_RATIO = 1.1;
/** In sizes: half the longest edge of an outline. */
const OUTLINE_RADIUS = 0.65;
/** In radii of its empty ball: how far a point is drawn to an outline or to an edge of the box. */
const PULL = 0.4;
/** In the same unit: how near a vertex may be to a point that was drawn, and to one that was not. */
const LEAST_CLEARANCE = 0.45;
const FULL_CLEARANCE = 0.95;

export interface SideCandidate extends Candidate {
  side: number;
  /** It is dropped if it would make an edge shorter than this. */
  leastEdge?: number;
}

type Patterned = SideTriangle & { pattern: number };

/** An edge with the triangles on its two sides. On an edge of the box there is only one. */
interface Edge {
  ends: [number, number];
  left: Patterned;
  right?: Patterned;
}

/** Restricted Delaunay refinement in the plane (Boissonnat and Oudot, 2003), on the cell's sides. */
export class SideRefiner {
  constructor(private readonly mesh: CellTriangulation) {}

  run(): void {
    const { mesh } = this;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const triangles = mesh
        .sideFaces()
        .filter((face) => !mesh.isCopy(mesh.sideOf(face)))
        .map((face) => mesh.sideTriangle(face))
        .map((it) => ({ ...it, pattern: mesh.field.patternAt(it.centre, it.side % 3) }));
      const edges = edgesOf(triangles, mesh.vertexCount);
      const pinched = pinchedVertices(edges);
      const candidates = [
        ...edges.map((edge) => this.forEdge(edge, pinched)),
        ...triangles.map((triangle) => this.forTriangle(triangle)),
      ];
      if (!this.insertAll(candidates.filter((it) => it !== undefined))) return;
    }
  }

  /** Whether any was inserted. */
  insertAll(candidates: SideCandidate[]): boolean {
    return inTurn(candidates).filter((candidate) => this.insert(candidate)).length > 0;
  }

  centreOf({ centre, side, vertices }: SideTriangle): SideCandidate {
    const distances = vertices.map((vertex) => distanceBetween(centre, this.mesh.placeOf(vertex)));
    return { point: centre, side, radius: Math.min(...distances), kind: Kind.Interior };
  }

  /** Where a point goes, so that it lies on an outline or an edge of the box, or clear of them. */
  settle({ point, side, radius, kind }: SideCandidate): Pick<Candidate, 'point' | 'kind'> {
    const { field, cell } = this.mesh;
    const reach = PULL * radius;
    const onOutline = kind === Kind.Surface ? point : field.nearOutline(point, side % 3, reach);
    const drawn = onOutline ?? point;
    const onEdge = snapped(cell.box, drawn, reach);
    const onBoth =
      distanceBetween(onEdge, drawn) > 0 ? field.nearOutline(onEdge, side % 3, reach) : onOutline;
    return onBoth ? { point: onBoth, kind: Kind.Surface } : { point: onEdge, kind: Kind.Interior };
  }

  private insert(candidate: SideCandidate): boolean {
    const { point, kind } = this.settle(candidate);
    const { radius, leastEdge = 0 } = candidate;
    const left = FULL_CLEARANCE * radius - distanceBetween(point, candidate.point);
    return this.mesh.tryInsert(point, kind, Math.max(left, LEAST_CLEARANCE * radius, leastEdge));
  }

  private forTriangle(triangle: Patterned): SideCandidate | undefined {
    // Points outside the solid would only dent a surface that passes near.
    if (triangle.pattern === 0 && this.mesh.field.isBare(triangle.centre)) return undefined;
    const { mesh } = this;
    const { vertices, centre, radius } = triangle;
    const size = mesh.sizeAt(centre);
    const shortest = Math.sqrt(
      Math.min(...vertices.map((vertex, i) => mesh.distanceSquared(vertex, vertices[(i + 1) % 3]))),
    );
    if (radius <= Math.min(RADIUS_PER_SIZE * size, MAX_RATIO * shortest)) return undefined;
    // Shapes need no floor, since their points make no edge shorter than there was.
    return {
      ...this.centreOf(triangle),
      leastEdge:
        radius > RADIUS_PER_SIZE * size ? Math.min(shortest, mesh.floorFor(size)) : shortest,
    };
  }

  private forEdge({ ends, left, right }: Edge, pinched: Set<number>): SideCandidate | undefined {
    const { mesh } = this;
    const { side } = left;
    const [a, b] = ends.map((vertex) => mesh.placeOf(vertex));
    const middle = pointAlong(a, b, 0.5);
    // Between centres of one pattern, a thin part or the edge of the box may have another.
    const isRestricted = right !== undefined && right.pattern !== left.pattern;
    const far: Point = isRestricted
      ? right.centre
      : right
        ? pointAlong(left.centre, right.centre, 0.5)
        : middle;
    const point = mesh.field.crossing(left.centre, far, side % 3);
    if (!point) return undefined;
    const radius = distanceBetween(point, a);
    const size = mesh.sizeAt(point);
    const isBad =
      radius > OUTLINE_RADIUS * size ||
      distanceBetween(point, middle) > mesh.toleranceFor(size) ||
      (right && !isRestricted) ||
      ends.some((vertex) => pinched.has(vertex) || this.isOffOutline(vertex));
    return isBad && radius > mesh.floorFor(size)
      ? { point, side, radius, kind: Kind.Surface }
      : undefined;
  }

  /** An outline that grazes an edge of the box may run along it. */
  private isOffOutline(vertex: number): boolean {
    const sides = this.mesh.sides[vertex];
    return this.mesh.kinds[vertex] === Kind.Interior && (sides & (sides - 1)) === 0;
  }
}

function edgesOf(triangles: Patterned[], vertexCount: number): Edge[] {
  const edges = new Map<number, Edge>();
  for (const triangle of triangles) {
    triangle.vertices.forEach((a, i) => {
      const b = triangle.vertices[(i + 1) % 3];
      const key = 6 * (Math.min(a, b) * vertexCount + Math.max(a, b)) + triangle.side;
      const edge = edges.get(key);
      if (edge) edge.right = triangle;
      else edges.set(key, { ends: [a, b], left: triangle });
    });
  }
  return [...edges.values()];
}

/** Those through which the outline of one pattern passes twice. */
function pinchedVertices(edges: Edge[]): Set<number> {
  const counts = new Map<string, number>();
  const pinched = new Set<number>();
  for (const { ends, left, right } of edges) {
    if (!right || left.pattern === right.pattern) continue;
    for (const { side, pattern } of [left, right]) {
      for (const vertex of ends) {
        const key = `${side} ${pattern} ${vertex}`;
        counts.set(key, (counts.get(key) ?? 0) + 1);
        if (counts.get(key)! > 2) pinched.add(vertex);
      }
    }
  }
  return pinched;
}
