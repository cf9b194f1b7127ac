import { FloatList } from '../../base/arrays.js';
import { grown, holds, type Box } from '../../geometry/box.js';
import type { TriangleSurface } from '../../surface/surface.js';
import type { Bvh } from '../../spatial/bvh.js';
import { Hit } from '../domain.js';
import { mortonOrder } from '../../spatial/morton.js';
import { SampleGrid } from '../sample-grid.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';

/** Samples triangles where the sample grid's lines cross them, so their sizes do not matter. */
export class SurfaceSampler {
  private readonly grid: SampleGrid;
  private readonly probe: SegmentProbe;
  private readonly points = new FloatList();
  private readonly point = new Float64Array(3);
  /** The lowest and highest coordinate of a triangle's cut by a plane. */
  private readonly span = new Float64Array(2);
  /** Exceeds the rounding in a computed point. */
  private readonly slack: number;

  constructor(
    private readonly surface: TriangleSurface & { patchOf: Int32Array },
    private readonly bvh: Bvh,
    bounds: Box,
    private readonly spacing: number,
  ) {
    this.grid = new SampleGrid(bounds, spacing);
    this.probe = new SegmentProbe(surface.vertices, surface.triangles);
    this.slack = 1e-6 * spacing + 16 * Number.EPSILON * Math.max(...bounds.map(Math.abs));
  }

  sample(box: Box, hits: FloatList): void {
    const nearby = this.bvh.inBox(grown(box, this.slack));
    this.points.length = 0;
    for (let i = 0; i < nearby.length; i++) {
      for (let axis = 0; axis < 3; axis++) this.sampleAlong(axis, nearby[i], box);
    }
    const points = this.points.view();
    const { order } = mortonOrder(points, Hit.Stride);
    for (let i = 0; i < order.length; i++) {
      const at = Hit.Stride * order[i];
      hits.push4(points[at], points[at + 1], points[at + 2], points[at + 3]);
    }
  }

  private sampleAlong(axis: number, t: number, box: Box): void {
    const { grid, probe, point, span, slack } = this;
    const { vertices, triangles } = this.surface;
    const ends = probe.ends;
    const u = (axis + 1) % 3;
    const v = (axis + 2) % 3;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    const lowU = Math.min(vertices[a + u], vertices[b + u], vertices[c + u]);
    const highU = Math.max(vertices[a + u], vertices[b + u], vertices[c + u]);
    ends[axis] =
      Math.min(vertices[a + axis], vertices[b + axis], vertices[c + axis]) - this.spacing;
    ends[axis + 3] =
      Math.max(vertices[a + axis], vertices[b + axis], vertices[c + axis]) + this.spacing;

    const lastI = grid.floor(u, Math.min(highU, box[u + 3]));
    for (let i = grid.ceil(u, Math.max(lowU, box[u])); i <= lastI; i++) {
      ends[u] = ends[u + 3] = grid.coordinate(u, i);
      span[0] = Infinity;
      span[1] = -Infinity;
      this.includeCut(a, b, u, v);
      this.includeCut(b, c, u, v);
      this.includeCut(c, a, u, v);
      const lastJ = grid.floor(v, Math.min(span[1] + slack, box[v + 3]));
      for (let j = grid.ceil(v, Math.max(span[0] - slack, box[v])); j <= lastJ; j++) {
        ends[v] = ends[v + 3] = grid.coordinate(v, j);
        if (!probe.crosses(t)) continue;
        probe.locate(t, point, 0);
        if (!holds(box, point[0], point[1], point[2])) continue;
        this.points.push4(point[0], point[1], point[2], this.surface.patchOf[t]);
      }
    }
  }

  /** Widens `span` along v to where an edge meets the probe's plane across u. */
  private includeCut(from: number, to: number, u: number, v: number): void {
    const { span } = this;
    const { vertices } = this.surface;
    const s = (this.probe.ends[u] - vertices[from + u]) / (vertices[to + u] - vertices[from + u]);
    if (!(s >= 0 && s <= 1)) return;
    const cut = vertices[from + v] + s * (vertices[to + v] - vertices[from + v]);
    if (cut < span[0]) span[0] = cut;
    if (cut > span[1]) span[1] = cut;
  }
}
