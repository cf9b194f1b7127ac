import { Index } from '../../../triangulation/codes';
import { Floats, zeros } from '../../base/arrays';
import { PointSet } from '../../geometry/point-set';

/** Takes back an added or moved vertex, as `Trial` in src/triangulation does for JavaScript. */
export class Trial {
  /** Where the vertex of `beginMove` was. */
  readonly origin: Floats = zeros<f64>(3);
  private moved: i32 = Index.None;
  private vertexCount: i32 = 0;

  constructor(private readonly mesh: PointSet) {}

  /** Must come before vertices are added. */
  beginAdd(): void {
    this.moved = Index.None;
    this.vertexCount = this.mesh.vertexCount;
  }

  beginMove(vertex: i32): void {
    const points = this.mesh.points;
    this.moved = vertex;
    for (let axis = 0; axis < 3; axis++) this.origin[axis] = points[4 * vertex + axis];
  }

  /** Goes back to the beginning, as often as is asked. Added vertices must have no tets yet. */
  undo(): void {
    const mesh = this.mesh;
    const moved = this.moved;
    const origin = this.origin;
    if (moved === Index.None) mesh.vertexCount = this.vertexCount;
    else for (let axis = 0; axis < 3; axis++) mesh.points[4 * moved + axis] = origin[axis];
  }
}
