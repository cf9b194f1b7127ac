import type { Obstacle } from '../../certify/obstacles.js';
import type { Contents } from '../../check/contents.js';

/** One way to the mesh that was tried, and how it ended. */
export interface RouteStep {
  /** In plain words, which may change from one version to the next. */
  way: string;
  /** A way gives up where another is likely to do better, and fails where it cannot go on. */
  outcome: 'succeeded' | 'gave up' | 'failed';
  /** Why it gave up or failed. */
  reason?: string;
}

/** What a run made, and what it cost. Later versions only add fields. */
export interface Report extends Contents {
  version: 1;
  tets: number;
  vertices: number;
  /** Of the boundary and the interfaces. */
  triangles: number;
  /** Only with layers: their cells, and their quadrilaterals on the boundary. */
  prisms?: number;
  pyramids?: number;
  quads?: number;
  /** Only with layers: the share of the walls' area whose first height is right within 10%. */
  layerCoverage?: number;
  /** Only for a surface mesh, whose dihedral angles are given as 0. In degrees. */
  minTriangleAngle?: number;
  volume: number;
  /** For a surface: the farthest that the boundary was found from the input's triangles. */
  boundaryError?: number;
  /** The size that was asked for, or chosen. */
  size: number | string;
  /** The mean over each tet's six edges. */
  meanEdge: number;
  /** In degrees. */
  minDihedral: number;
  maxDihedral: number;
  /** The number of dihedral angles in each step of 5°, from 0° up. */
  dihedralHistogram: number[];
  /** Only with a radius-edge bound: the largest ratio, where it is, and the tets above the bound. */
  maxRadiusEdge?: number;
  worstRadiusEdgeAt?: [number, number, number];
  radiusEdgeExceptions?: number;
  seconds: number;
  /** The largest resident size that the whole process has had. */
  peakBytes: number;
  threads: number;
  /** The octree's leaves, and the further small jobs that mended seams between them. */
  leaves: number;
  reprocessed: number;
  /** Points that boundary recovery had to add. */
  steinerPoints: number;
  /** With `certify`: whether the boundary has the surface's proven topology. */
  certified?: boolean;
  /** If it has: the genus of each component of the surface, the highest first. */
  genera?: number[];
  /** If not: at most 32 boxes that hold all the places that prevent it. */
  uncertified?: Obstacle[];
  /** The ways that were tried, in the order in which they ended. Empty for `improve`. */
  route: RouteStep[];
  warnings: string[];
  /** Seconds in each stage. */
  stages: Record<string, number>;
}
