import { Index, type TetMesh } from '../tet-mesh.js';

/**
 * The one way to undo an edit. Tets never need it: a cavity or a plan is judged before any tet
 * changes. But it is judged with its vertex in place, so adding or moving a vertex is a trial.
 * A trial that is not undone is kept. Trials nest, if each has its own instance.
 */
export class Trial {
  /** Where the vertex of `beginMove` was. */
  readonly origin = new Float64Array(3);
  private moved: number = Index.None;
  private vertexCount = 0;

  constructor(private readonly mesh: TetMesh) {}

  /** Must come before vertices are added. Returns the number that the first will get. */
  beginAdd(): number {
    this.moved = Index.None;
    return (this.vertexCount = this.mesh.vertexCount);
  }

  beginMove(vertex: number): void {
    const { points } = this.mesh;
    this.moved = vertex;
    for (let axis = 0; axis < 3; axis++) this.origin[axis] = points[4 * vertex + axis];
  }

  /** Goes back to the beginning, as often as is asked. Added vertices must have no tets yet. */
  undo(): void {
    const { mesh, moved, origin } = this;
    if (moved === Index.None) return mesh.truncateVertices(this.vertexCount);
    for (let axis = 0; axis < 3; axis++) mesh.points[4 * moved + axis] = origin[axis];
  }
}
