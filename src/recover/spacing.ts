/** How fast the spacing of input vertices is taken to grow with the distance from them. */
export const SPACING_GROWTH = 0.3;

const FLOOR_PER_SPACING = 0.5;
const FLOOR_PER_SIZE = 0.25;

/**
 * No boundary point is added for the sake of shape within this distance of another. These are the
 * protecting balls of Si (2006), which make refinement end at any input angle.
 */
export function floorFor(spacing: number, size: number): number {
  return Math.min(FLOOR_PER_SPACING * spacing, FLOOR_PER_SIZE * size);
}

/** An edge below this share of the floor cannot be helped, so nothing is refined for its sake. */
export const HOPELESS_SHARE = 0.2;
