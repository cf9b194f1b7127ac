import type { Coordinator } from '../../../partition/coordinator.js';
import type { Contents } from '../../check/contents.js';
import { degreesOf, type Quality } from '../../geometry/quality.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import type { Report, RouteStep } from './report.js';

type OfTets = 'volume' | 'meanEdge' | 'minDihedral' | 'maxDihedral' | 'dihedralHistogram';
type Verdict = 'certified' | 'genera' | 'uncertified';

/** What the maker of a mesh knows of it. */
export type Figures = Pick<
  Report,
  | OfTets
  | Verdict
  | 'minTriangleAngle'
  | 'boundaryError'
  | 'prisms'
  | 'pyramids'
  | 'quads'
  | 'layerCoverage'
  | 'leaves'
  | 'reprocessed'
  | 'steinerPoints'
> &
  Contents;

export function figuresOf(quality: Quality): Pick<Report, OfTets> {
  return {
    volume: quality.volume,
    meanEdge: quality.edgeSum / (6 * quality.tets),
    minDihedral: degreesOf(quality.mostCosine),
    maxDihedral: degreesOf(quality.leastCosine),
    dihedralHistogram: quality.histogram,
  };
}

export function reportOn(
  coordinator: Coordinator,
  result: MeshSource,
  figures: Figures,
  size: Report['size'],
  route: RouteStep[],
): Report {
  return {
    version: 1,
    tets: result.tetCount,
    vertices: result.vertexCount,
    triangles: result.markers.length,
    size,
    ...figures,
    seconds: (performance.now() - coordinator.start) / 1000,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    threads: coordinator.executor.threads,
    route,
    warnings: coordinator.warnings,
    stages: coordinator.stages,
  };
}
