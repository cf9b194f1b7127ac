// The numbers on which the kernel and its callers agree. Both compilers read this file.

/** No tet, corner or vertex. */
export const enum Index {
  None = -1,
}

/** Vertices 0 to 3 form a far tet around everything, so that no case is special to the hull. */
export const enum Frame {
  Vertices = 4,
}

/** A face's tag, where it is not the number of a surface patch. */
export const enum Constraint {
  None = -1,
  /** On the rim of a block, where the tet behind is another block's, or on the frame. */
  Frozen = -2,
}

/** Where a vertex may go without changing what it lies on. */
export const enum Freedom {
  None,
  Line,
  Surface,
  Space,
}

/** A new tet on a constrained face must have this quality, about 0.6°, or the cavity shrinks. */
export const NOT_FLAT = 1e-4;
/** Beside needles a ball can be in conflict with thousands of tets, few of which the point sees. */
export const MAX_CAVITY_TETS = 256;

/** In place of the quality that a flip's new tets must exceed: it must raise the worst instead. */
export const MUST_GAIN = -Infinity;
