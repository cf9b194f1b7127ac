import type { EdgeTable } from './edge-table.js';

/** Where the nodes are: the vertices, then one on each edge. The triangles' edges come first. */
export class Nodes {
  readonly vertexCount: number;
  /** For each edge of a triangle, the place on the surface that its node is meant for. */
  readonly targets: Float64Array;
  /** How far each of those nodes has gone from the edge's middle to its target, from 0 to 1. */
  readonly shares: Float32Array;

  constructor(
    readonly vertices: Float64Array,
    readonly edges: EdgeTable,
    readonly surfaceEdgeCount: number,
  ) {
    this.vertexCount = vertices.length / 3;
    this.targets = new Float64Array(3 * surfaceEdgeCount);
    this.shares = new Float32Array(surfaceEdgeCount);
  }

  isCurved(edge: number): boolean {
    return edge < this.surfaceEdgeCount && this.shares[edge] > 0;
  }

  curve(edge: number, target: ArrayLike<number>): void {
    for (let axis = 0; axis < 3; axis++) this.targets[3 * edge + axis] = target[axis];
    this.shares[edge] = 1;
  }

  middle(edge: number, axis: number): number {
    const { vertices, edges } = this;
    return (vertices[3 * edges.end(edge, 0) + axis] + vertices[3 * edges.end(edge, 1) + axis]) / 2;
  }

  coordinate(node: number, axis: number): number {
    const edge = node - this.vertexCount;
    if (edge < 0) return this.vertices[3 * node + axis];
    const middle = this.middle(edge, axis);
    if (!this.isCurved(edge)) return middle;
    const target = this.targets[3 * edge + axis];
    return target + (1 - this.shares[edge]) * (middle - target);
  }
}
