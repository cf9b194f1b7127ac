import { IntList } from '../../base/arrays.js';
import { diagonalOf, type Box } from '../../geometry/box.js';
import { Bvh } from '../../spatial/bvh.js';
import { findIntersections } from '../../surface/intersections.js';
import { orientSheets } from '../../surface/repair/orient-sheets.js';
import { SegmentProbe } from '../../geometry/segment-probe.js';
import { setSegment } from '../../geometry/segment.js';
import { findSheets } from '../../surface/sheets.js';
import type { SurfaceDomainData } from '../surface/surface-domain.js';
import { VoxelIndex } from '../surface/voxels/voxel-index.js';
import { classifyCells, Level, levelOf, type WindingCells } from './winding-cells.js';
import { expandNodes, WindingNumber, type WeightedSurface } from '../../surface/winding-number.js';

const MAX_PAIRS = 1 << 21;
/** In diagonals: faces this close coincide, as far as a file in single precision can say. */
const PRECISION = 1e-6;

export interface WindingDomainData
  extends Omit<SurfaceDomainData, 'kind'>, WeightedSurface, WindingCells {
  kind: 'winding';
  terms: Float64Array;
  /** Two triangles for each pair that intersects. */
  pairs: Int32Array;
  /** Walls and gaps thinner than this length do not count. */
  precision: number;
}

export function windingDomainData(surface: SurfaceDomainData): WindingDomainData {
  const { vertices, triangles, rings, bvh, grid, bounds } = surface;
  const { pairs } = findIntersections({ ...surface, bvh }, MAX_PAIRS);
  const weights = orientSheets(surface, findSheets(surface, pairs));
  const weighted = { vertices, triangles, bvh, weights };
  const terms = expandNodes(weighted);
  const cells = classifyCells(weighted, rings, grid, new WindingNumber(weighted, terms));
  const precision = precisionOf(bounds);
  return { ...surface, ...cells, kind: 'winding', weights, terms, pairs, precision };
}

export function precisionOf(bounds: Box, share = PRECISION): number {
  return share * diagonalOf(bounds) + 8 * Number.EPSILON * Math.max(...bounds.map(Math.abs));
}

/** The winding number, from the grid wherever its rounded value will do. */
export class WindingField {
  readonly exact: WindingNumber;
  readonly bvh: Bvh;
  private readonly grid: VoxelIndex;
  private readonly probe: SegmentProbe;
  private readonly candidates = new IntList();

  constructor(private readonly data: WindingDomainData) {
    const { vertices, triangles, bvh, weights } = data;
    this.exact = new WindingNumber({ vertices, triangles, bvh, weights }, data.terms);
    this.bvh = new Bvh(data, bvh);
    this.grid = new VoxelIndex(data.grid);
    this.probe = new SegmentProbe(vertices, triangles);
  }

  /** Negative inside the solid, which ends at the bounds. */
  valueAt(x: number, y: number, z: number): number {
    const { bounds, levels } = this.data;
    if (!(x >= bounds[0] && y >= bounds[1] && z >= bounds[2])) return 0.5;
    if (!(x <= bounds[3] && y <= bounds[4] && z <= bounds[5])) return 0.5;
    const cell = this.grid.cellAt(x, y, z);
    const level = levels[cell];
    if (level === Level.Unsure) return 0.5 - this.exact.at(x, y, z);
    if (level !== Level.Unknown && this.grid.cells[cell] > 1) return 0.5 - (level - Level.Zero);
    setSegment(this.probe.ends, x, y, z, x, y, z);
    return 0.5 - this.countFromCentre(cell);
  }

  /** The rounded winding number at the probe's start. */
  private countFromCentre(cell: number): number {
    const { probe, candidates } = this;
    const { levels, weights } = this.data;
    const { ends } = probe;
    candidates.length = 0;
    if (!this.grid.collectToCentre(cell, ends, candidates)) this.bvh.collectAlong(ends, candidates);
    if (levels[cell] === Level.Unknown) {
      levels[cell] = levelOf(this.exact.at(ends[3], ends[4], ends[5]));
    }
    let count = levels[cell] - Level.Zero;
    for (let i = 0; i < candidates.length; i++) {
      const t = candidates.data[i];
      if (probe.crosses(t)) count -= weights[t] * probe.side(t, 0);
    }
    return count;
  }
}
