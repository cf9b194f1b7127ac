import { IntList } from '../base/arrays.js';

/** The ends of a tet's six edges, in the order of their nodes. A triangle has the first three. */
export const EDGE_ENDS = [0, 1, 1, 2, 0, 2, 0, 3, 1, 3, 2, 3];

/** Numbers edges by first use. Short lists by vertex take a third of a hash table's memory. */
export class EdgeTable {
  /** For each vertex, the latest edge of which it is the higher end, or -1. */
  private readonly latest: Int32Array;
  /** For each edge: its lower end, its higher end, and the edge before it in that end's list. */
  private readonly records: IntList;

  constructor(vertexCount: number, expectedEdges: number) {
    this.latest = new Int32Array(vertexCount).fill(-1);
    this.records = new IntList(3 * expectedEdges);
  }

  get count(): number {
    return this.records.length / 3;
  }

  /** `side` is 0 or 1. */
  end(edge: number, side: number): number {
    return this.records.data[3 * edge + side];
  }

  /** -1 if absent. */
  find(a: number, b: number): number {
    const { data } = this.records;
    const lower = Math.min(a, b);
    let edge = this.latest[Math.max(a, b)];
    while (edge >= 0 && data[3 * edge] !== lower) edge = data[3 * edge + 2];
    return edge;
  }

  /** Numbers the edges of triangles or tets, which have 3 or 4 `corners`. */
  addAll(elements: Int32Array, corners: number): void {
    const ends = corners * (corners - 1);
    for (let at = 0; at < elements.length; at += corners) {
      for (let i = 0; i < ends; i += 2) {
        this.add(elements[at + EDGE_ENDS[i]], elements[at + EDGE_ENDS[i + 1]]);
      }
    }
  }

  /** Writes each element's corners and then its edges' nodes, which follow the vertices. */
  withEdgeNodes(elements: Int32Array, corners: number, out: Int32Array): Int32Array {
    const ends = corners * (corners - 1);
    const firstNode = this.latest.length;
    let to = 0;
    for (let at = 0; at < elements.length; at += corners) {
      for (let i = 0; i < corners; i++) out[to++] = elements[at + i];
      for (let i = 0; i < ends; i += 2) {
        const edge = this.find(elements[at + EDGE_ENDS[i]], elements[at + EDGE_ENDS[i + 1]]);
        out[to++] = firstNode + edge;
      }
    }
    return out.subarray(0, to);
  }

  private add(a: number, b: number): void {
    if (this.find(a, b) >= 0) return;
    const higher = Math.max(a, b);
    this.records.push3(Math.min(a, b), higher, this.latest[higher]);
    this.latest[higher] = this.count - 1;
  }
}
