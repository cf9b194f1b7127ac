/** How far an edit may go. The mildest licence that mends a triangle is the one used. */
export const enum Licence {
  /** Keeps flat faces and all creases. */
  Gentle,
  /** Keeps sharp creases, and may bend a flat face nearby. */
  Firm,
  /** For features narrower than the tolerance: keeps only the topology. */
  Free,
}

/** Distances are tested at samples only; the rest of the tolerance is for the points between. */
export const FULL_REACH = 0.88;
/** What a gentle edit may use of the tolerance, so that some is left for mending. */
export const GENTLE_REACH = 0.6;

/** Shapes run from 0 to 1. A triangle with angles of 30°, 30° and 120° has 0.6. */
export const POOR_SHAPE = 0.5;
export const FAIR_SHAPE = 0.65;
export const GOOD_SHAPE = 0.8;

/** In sizes: edges below the first are collapsed, unless that makes one above the second. */
export const SHORT_EDGE = 0.7;
export const LONG_EDGE = 1.4;
