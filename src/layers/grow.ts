// Grows layers of prisms from a finished boundary (after Garimella and Shephard, 2000).
import type { SizeField } from '../sizing/size-field.js';
import type { Elements, LayerElements } from '../triangulation/mesh-source.js';
import { Columns, type Profile } from './columns.js';
import { coverageOf, type Coverage } from './coverage.js';
import { cellsOf, regionMasksOf, skinOf, stripsOf } from './elements.js';
import { Fans, type Boundary } from './fans.js';
import { fitIntoRoom } from './room.js';
import { joined } from './shapes.js';
import { Sides } from './sides.js';
import { squeeze } from './squeeze.js';

export interface LayersJob {
  boundary: Boundary;
  profile: Profile;
  /** x, y, z of the points that must stay among the tets. */
  pins: Float64Array;
}

/** Cells are tagged with their regions, and faces with the boundary's triangles that they replace. */
export interface Grown extends LayerElements {
  /** Not all of them are used. */
  points: Float64Array;
  tet: Elements;
  triangle: Elements;
  /** The boundary of what is left for tets. The first `topCount` triangles lie on cells, and face the tets. */
  inner: { triangles: Int32Array; regionMasks: Uint16Array; topCount: number };
  coverage: Coverage;
}

export function growLayers(size: SizeField, { boundary, profile, pins }: LayersJob): Grown {
  const fans = new Fans(boundary);
  const columns = new Columns(fans, new Sides(fans), size, profile);
  fitIntoRoom(columns, pins);
  squeeze(columns);

  const { inner, topCount } = skinOf(columns);
  const strips = stripsOf(columns);
  const bySource = ({ nodes, tags }: Elements): Elements => ({
    nodes,
    tags: tags.map((face) => fans.triangleOf[face]),
  });
  return {
    points: columns.points,
    ...cellsOf(columns),
    triangle: joined(outerTriangles(columns), bySource(strips.triangle)),
    quad: bySource(strips.quad),
    inner: { triangles: inner.nodes, regionMasks: regionMasksOf(columns, inner), topCount },
    coverage: coverageOf(columns),
  };
}

/** The walls as they were, and the sides as they have made way. */
function outerTriangles(columns: Columns): Elements {
  const { boundary, fanOf, triangleOf, wallCount } = columns.fans;
  const nodes = boundary.triangles.slice();
  for (let corner = 3 * wallCount; corner < fanOf.length; corner++) {
    nodes[3 * triangleOf[Math.floor(corner / 3)] + (corner % 3)] = columns.topOf(fanOf[corner]);
  }
  return { nodes, tags: boundary.markers.map((_, t) => t) };
}
