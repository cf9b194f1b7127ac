// A boundary representation: faces on true surfaces, which meet in edges on true curves.
import type { Point } from '../../geometry/box.js';

/** A curve in a surface's parameters gives u, v and 0. */
export type Curve = (t: number) => Point;
export type Surface = (u: number, v: number) => Point;

export interface CadEdge {
  /** Absent where the edge is one point, as at a sphere's pole. */
  curve?: Curve;
  isStraight: boolean;
  /** The curve's parameters at the two ends. */
  range: [number, number];
  /** The corner at each end. */
  ends: [number, number];
}

/** An edge as a part of one face's border. A face uses its seam twice. */
export interface EdgeUse {
  edge: number;
  /** Whether the face lies on the right of the edge, in the surface's parameters. */
  isReversed: boolean;
  /** The edge in those parameters, by its own. */
  trace: Curve;
}

export interface CadFace {
  surface: Surface;
  /** The parameters of a plane are lengths. */
  isPlane: boolean;
  uses: EdgeUse[];
  /** The region behind the surface, and the one that its normal points into; 0 is the outside. */
  sides: [number, number];
  name?: string;
}

export interface CadModel {
  corners: Point[];
  edges: CadEdge[];
  faces: CadFace[];
}

/** The parameter at a share of an edge's range. */
export function parameterAt({ range: [from, to] }: CadEdge, share: number): number {
  return from + share * (to - from);
}
