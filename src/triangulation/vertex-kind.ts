/** What a vertex lies on. This is recorded when it is made, never guessed from distance. */
export const enum Kind {
  Deleted = 0,
  /** A vertex of the frame around a triangulation. */
  Frame = 1,
  Surface = 2,
  Crease = 3,
  /** On the surface, and never moved or removed: a corner, or a vertex of the input. */
  Corner = 4,
  /** The same, where solids touch. No edge between two of these is ever changed. */
  Junction = 5,
  /** An interior point that may be neither moved nor deleted. */
  Pinned = 7,
  Interior = 8,
  /** Plus the lattice's level. */
  Lattice = 16,
}

export function isOnSurface(kind: number): boolean {
  return kind >= Kind.Surface && kind <= Kind.Junction;
}
