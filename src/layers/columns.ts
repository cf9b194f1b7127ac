import { pointOf, scaled } from '../geometry/points.js';
import { distanceAt } from '../geometry/vectors.js';
import type { SizeField } from '../sizing/size-field.js';
import { nextCorner } from '../surface/topology.js';
import { findDirections, type Directions } from './directions.js';
import type { Fans } from './fans.js';
import type { Sides } from './sides.js';

/** In sizes: the last layer's height, unless the first is given. */
const LAST_HEIGHT = 0.5;
/** Where the wall's edges are much shorter than the size, they set it. */
const SIZE_PER_EDGE = 1.5;
/** At a sharp edge, a column is no longer than so many heights or edges. */
const MAX_MITRE = 2;

export interface Profile {
  count: number;
  first?: number;
  growth: number;
}

/** The nodes that stand on each fan. Heights are measured at right angles to the wall. */
export class Columns {
  /** The boundary's vertices, and then `count` nodes for each fan. */
  readonly points: Float64Array;
  readonly count: number;
  readonly directions: Directions;
  /** For each fan: the mean edge round it, and the height that its first layer should have. */
  readonly edges: Float64Array;
  readonly firsts: Float64Array;
  /** Of all layers together: as asked for, and as it is now. A column of height 0 has ended. */
  readonly wanted: Float64Array;
  readonly heights: Float64Array;
  /** Each column's length over its height. */
  readonly mitres: Float64Array;
  /** The height of each level, in first heights. */
  private readonly levels = [0];
  private readonly firstNode: number;

  constructor(
    readonly fans: Fans,
    readonly sides: Sides,
    size: SizeField,
    { count, first, growth }: Profile,
  ) {
    const { vertices } = fans.boundary;
    const { levels } = this;
    this.count = count;
    this.firstNode = (vertices.length / 3) | 0;
    this.points = new Float64Array(vertices.length + 3 * count * fans.count);
    this.points.set(vertices);
    for (let k = 0, step = 1; k < count; k++, step *= growth) levels.push(levels[k] + step);
    const share = LAST_HEIGHT / (levels[count] - levels[count - 1]);
    const edges = (this.edges = meanEdges(fans));
    this.firsts = edges.map(
      (edge, fan) => first ?? share * Math.min(size.at(...fans.placeOf(fan)), SIZE_PER_EDGE * edge),
    );
    const wanted = (this.wanted = this.firsts.map((height) => height * levels[count]));
    const slenderness = wanted.map((height, fan) => height / edges[fan]);
    const { cosines } = (this.directions = findDirections(fans, sides, slenderness));
    this.mitres = cosines.map((cosine, fan) =>
      Math.min(1 / cosine, MAX_MITRE * Math.max(1, 1 / slenderness[fan])),
    );
    this.heights = wanted.map((height, fan) => (cosines[fan] > 0 ? height : 0));
  }

  /** Level 0 is the wall. A fan without a column has its vertex at every level. */
  nodeAt(fan: number, level: number): number {
    if (level === 0 || this.heights[fan] === 0) return this.fans.vertexOf[fan];
    return this.firstNode + this.count * fan + level - 1;
  }

  topOf(fan: number): number {
    return this.nodeAt(fan, this.count);
  }

  /** A column that is squeezed gives up its growth first, and only then its first height. */
  place(fan: number, inflation: number): void {
    if (this.heights[fan] === 0) return;
    const { count, levels, directions } = this;
    const length = this.heights[fan] * this.mitres[fan];
    const first = this.firsts[fan] / directions.cosines[fan];
    const surplus = levels[count] - count;
    const kept = surplus > 0 ? Math.max(0, (length / first - count) / surplus) : 1;
    const step = (inflation * length) / (count + kept * surplus);
    const direction = pointOf(directions.vectors, fan);
    for (let level = 1; level <= count; level++) {
      const offset = scaled(direction, step * (level + kept * (levels[level] - level)));
      const node = this.sides.slide(fan, offset);
      for (let k = 0; k < 3; k++) this.points[3 * this.nodeAt(fan, level) + k] = node[k];
    }
  }
}

/** Smoothed, so that the layers do not follow each triangle's chance size. */
function meanEdges({ count, corners, fanOf, boundary }: Fans): Float64Array {
  const meanOver = (valueAt: (corner: number) => number): Float64Array => {
    const [sums, counts] = [new Float64Array(count), new Int32Array(count)];
    for (let corner = 0; corner < corners.length; corner++) {
      sums[fanOf[corner]] += valueAt(corner);
      counts[fanOf[corner]]++;
    }
    return sums.map((sum, fan) => sum / counts[fan]);
  };
  let edges = meanOver((corner) =>
    distanceAt(boundary.vertices, 3 * corners[corner], 3 * corners[nextCorner(corner)]),
  );
  for (let sweep = 0; sweep < 3; sweep++) {
    edges = meanOver((corner) => edges[fanOf[nextCorner(corner)]]);
  }
  return edges;
}
