import { diagonalOf, type Box } from '../geometry/box.js';
import type { TriangleSurface } from './surface.js';

/** In diagonals: how near a side of the box a triangle in it lies. */
const ON_BOX = 1e-7;

/** The place in `box` of the side that holds the triangle, or -1. */
export function sideHolding({ vertices, triangles }: TriangleSurface, t: number, box: Box): number {
  const reach = ON_BOX * diagonalOf(box);
  const isOn = (corner: number, side: number): boolean =>
    Math.abs(vertices[3 * triangles[corner] + (side % 3)] - box[side]) <= reach;
  return box.findIndex(
    (_, side) => isOn(3 * t, side) && isOn(3 * t + 1, side) && isOn(3 * t + 2, side),
  );
}

/** Puts the triangles whose `sources` in the given surface lay in a side of the box back into it. */
export function returnToSides(
  { vertices, triangles, sources }: TriangleSurface & { sources: Int32Array },
  given: TriangleSurface,
  box: Box,
): void {
  sources.forEach((source, t) => {
    const side = sideHolding(given, source, box);
    if (side < 0) return;
    for (let i = 0; i < 3; i++) vertices[3 * triangles[3 * t + i] + (side % 3)] = box[side];
  });
}
