// What the surface kernel and its callers must agree on. Both compilers read this file.

/** How bound a vertex is. An edge collapses towards the higher rank. */
export const enum Rank {
  Free,
  /** It may slide along one curve. */
  Curve,
  Corner,
}

/** The cosine of the least turn that gentle edits treat as a crease: 30°, less some noise. */
export const MILD_CREASE = 0.86;

/** In tolerances: a triangle that is narrower, and cannot be merged away, is not worth splitting. */
export const NARROWEST = 0.35;

/** In a grid, distances are counted up to this many cells; beyond, a query is cheap on the tree as well. */
export const MAX_CELL_DISTANCE = 10;

/** Every triangle lies well within this many cell sides of the plane that a grid stores for it. */
export const PLANE_THICKNESS = 1e-3;

/** Of a box tree: half by splits in space, and then at most half by halving. */
export const MAX_DEPTH = 64;
