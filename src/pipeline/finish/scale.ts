import { cubed } from '../../base/power.js';
import { MeshingError } from '../../base/errors.js';
import { formatPoint } from '../../geometry/box.js';
import { orientation } from '../../geometry/point-set.js';
import { pointOf } from '../../geometry/points.js';
import { withoutLayers } from '../../layers/all-tets.js';
import { collectVertices } from '../../triangulation/mesh-source.js';
import type { Report } from '../report/report.js';
import type { Result } from './result.js';

/** The mesh with its coordinates multiplied, as they are asked for. */
export function scaledMesh(mesh: Result, factor: number): Result {
  if (factor === 1) return mesh;
  const scaled = {
    ...mesh,
    weights: mesh.weights?.map((weight) => weight * factor * factor),
    periodic: mesh.periodic?.map((link) => ({ ...link, period: link.period * factor })),
    *vertexChunks() {
      for (const chunk of mesh.vertexChunks()) yield chunk.map((value) => value * factor);
    },
    tetChunks: () => mesh.tetChunks(),
    sources: () => mesh.sources?.(),
  };
  verifyRounding(scaled, factor);
  return scaled;
}

/** The products are rounded, which can turn over a tet that was all but flat. */
function verifyRounding(mesh: Result, factor: number): void {
  const points = collectVertices(mesh);
  const width = mesh.order === 2 ? 10 : 4;
  for (const { tets } of withoutLayers(mesh).tetChunks()) {
    for (let at = 0; at < tets.length; at += width) {
      const a = 3 * tets[at];
      if (orientation(points, a, 3 * tets[at + 1], 3 * tets[at + 2], 3 * tets[at + 3]) > 0)
        continue;
      throw new MeshingError(
        `Scaling by ${factor} flattens a tet near ${formatPoint(...pointOf(points, tets[at]))}; scale by a power of two, or scale the input.`,
      );
    }
  }
}

/** In the output's units. Its sentences still give places in the input's. */
export function scaledReport(report: Report, factor: number): Report {
  if (factor === 1) return report;
  const times = <T extends number[]>(values: T): T => values.map((value) => value * factor) as T;
  const { size, boundaryError, worstRadiusEdgeAt, uncertified } = report;
  return {
    ...report,
    size: typeof size === 'number' ? size * factor : size,
    volume: report.volume * cubed(factor),
    meanEdge: report.meanEdge * factor,
    regions: report.regions.map((region) => ({
      ...region,
      volume: region.volume * cubed(factor),
      centre: times(region.centre),
    })),
    markers: report.markers.map((marker) => ({
      ...marker,
      area: marker.area * factor ** 2,
      centre: times(marker.centre),
    })),
    ...(boundaryError && { boundaryError: boundaryError * factor }),
    ...(worstRadiusEdgeAt && { worstRadiusEdgeAt: times(worstRadiusEdgeAt) }),
    ...(uncertified && { uncertified: uncertified.map((it) => ({ ...it, box: times(it.box) })) }),
  };
}
