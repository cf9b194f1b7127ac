import { IntList, resized } from '../../base/arrays.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { distanceSquaredAt } from '../../geometry/vectors.js';
import type { SurfaceMesh } from './surface-mesh.js';

/** A point this near a side, as a share of the triangle's height, is put on it. */
const SNAP = 0.01;

/** Finds where the proposed vertex of a surface mesh falls, and inserts it there. */
export class SurfaceLocator {
  /** The triangles of the facet whose circles hold the vertex. */
  readonly cavity = new IntList();
  /** The hard sides of those. */
  readonly hardSides = new IntList();
  /** The triangle that holds the vertex, or -1. */
  holder = -1;

  private marks: Int32Array = new Int32Array(1024);
  private mark = 0;
  private readonly circle = new Float64Array(7);
  private readonly weights = new Float64Array(3);

  constructor(private readonly mesh: SurfaceMesh) {}

  locate(start: number): void {
    const { mesh, cavity, hardSides } = this;
    if (this.marks.length < mesh.triangleCount) {
      this.marks = resized(this.marks, 2 * mesh.triangleCount);
    }
    const { marks } = this;
    const mark = (marks[start] = ++this.mark);
    cavity.length = hardSides.length = 0;
    cavity.push(start);
    this.holder = -1;
    for (let i = 0; i < cavity.length; i++) {
      const t = cavity.data[i];
      if (this.holder < 0 && this.weigh(t)) this.holder = t;
      for (let side = 3 * t; side < 3 * t + 3; side++) {
        const beyond = (mesh.rings[side] / 3) | 0;
        if (!mesh.isSoft(side)) {
          hardSides.push(side);
        } else if (marks[beyond] !== mark) {
          marks[beyond] = mark;
          if (this.circleHolds(beyond)) cavity.push(beyond);
        }
      }
    }
  }

  /** The squared distance from the vertex to the nearest corner of the cavity. */
  nearestSquared(): number {
    const { points, triangles, vertexCount } = this.mesh;
    let nearest = Infinity;
    for (let i = 0; i < this.cavity.length; i++) {
      for (let corner = 3 * this.cavity.data[i]; corner < 3 * this.cavity.data[i] + 3; corner++) {
        const distance = distanceSquaredAt(points, 4 * vertexCount, 4 * triangles[corner]);
        if (distance < nearest) nearest = distance;
      }
    }
    return nearest;
  }

  /** Puts the vertex on its holder, and splits that or its nearest side. */
  insert(): boolean {
    const { mesh, holder, weights } = this;
    const { triangles } = mesh;
    const first = 3 * holder;
    const total = weights[0] + weights[1] + weights[2];
    for (let k = 0; k < 3; k++) {
      if (weights[k] > SNAP * total) continue;
      const side = first + ((k + 1) % 3);
      const share = weights[(k + 2) % 3] / (total - weights[k]);
      if (share < SNAP || share > 1 - SNAP) return false;
      mesh.proposeOnSide(side, share);
      return mesh.splitSide(side);
    }
    const a = triangles[first];
    const b = triangles[first + 1];
    mesh.proposeAmong(a, b, triangles[first + 2], weights[1] / total, weights[2] / total);
    return mesh.splitTriangle(holder);
  }

  /** Finds the vertex's barycentric weights in a triangle; false if one is negative. */
  private weigh(t: number): boolean {
    const { mesh, weights } = this;
    const { triangles, vertexCount } = mesh;
    for (let k = 0; k < 3; k++) {
      const from = triangles[nextCorner(3 * t + k)];
      weights[k] = mesh.areaIn(t, from, triangles[previousCorner(3 * t + k)], vertexCount);
      if (weights[k] < 0) return false;
    }
    return true;
  }

  private circleHolds(t: number): boolean {
    const { circle } = this;
    const { points, vertexCount } = this.mesh;
    this.mesh.circleOf(t, circle);
    const x = points[4 * vertexCount] - circle[0];
    const y = points[4 * vertexCount + 1] - circle[1];
    const z = points[4 * vertexCount + 2] - circle[2];
    return x * x + y * y + z * z < circle[3];
  }
}
