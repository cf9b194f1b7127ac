import type { Domain } from '../domain/domain.js';
import type { SizeField } from '../sizing/size-field.js';
import type { Box } from '../geometry/box.js';
import type { Lattice } from './lattice.js';
import type { SampleArrays } from './samples.js';

/** λ, the largest ball that refinement leaves, for a mean edge of 1. */
export const RADIUS_PER_SIZE = 0.765;

/** Interior seeds keep this many sizes from the surface, which puts them outside its balls. */
export const CLEARANCE = 0.62;

/** A tet belongs to the core if its ball misses the surface even when enlarged this much. */
export const CORE_CLEARANCE = 1.3;

/** Samples for each cube of side `size`, in a mesh of that mean edge length. */
export const SAMPLES_PER_CUBE = 1.7;

/** No protecting ball has a larger weight, in λ². */
export const LARGEST_WEIGHT = 0.66;

/** Where no tolerance is given, it is the local size over this. */
export const SIZES_PER_TOLERANCE = 5;

/** For ball b: its neighbours on creases from `starts[2b]`, then its patches from `starts[2b + 1]`. */
export interface BallTable {
  starts: Int32Array;
  entries: Int32Array;
}

/** What is the same for every job of a run. Plain data. */
export interface RefineSettings {
  lattice: Lattice;
  /** False if the interior is to be refined throughout. */
  useLattice: boolean;
  /** How far the boundary may stray: a length, or 0 for a fifth of the local size. */
  tolerance: number;
  /** The largest ratio of circumradius to shortest edge, for tets and for boundary triangles. */
  tetRatio: number;
  facetRatio: number;
  /** The user's bound for tets, which is followed further than `tetRatio`. */
  maxRadiusEdge?: number;
  /** The most points that the leaves may add for it. */
  pointBudget?: number;
  /** Topology is not chased below this share of λ: at a singular point it never settles. */
  floor: number;
  /** Shells too small for the size. Each is sampled at its own scale. */
  islands: Box[];
  /** The seeds of an island lie its diagonal over this apart. */
  islandDivisions: number;
  balls?: BallTable;
  /** Interior points that must be vertices. */
  pins?: SampleArrays;
  /** Whether the surface is to be sampled for its own sake, though it encloses nothing. */
  isSheet?: boolean;
}

export interface RefineContext {
  domain: Domain;
  size: SizeField;
  settings: RefineSettings;
}

/** Whether the core is one level of the lattice throughout, and so needs no kernel and no more points. */
export function hasPlainLattice({ size, settings }: RefineContext): boolean {
  return settings.useLattice && size.isUniform && !settings.pins;
}

export function toleranceAt(context: RefineContext, x: number, y: number, z: number): number {
  return context.settings.tolerance || context.size.at(x, y, z) / SIZES_PER_TOLERANCE;
}
