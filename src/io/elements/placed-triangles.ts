// For formats that put one mesh in many places.
import { determinantOf, type Frame } from '../../geometry/image.js';
import { damaged, unreadable } from '../files/input-file.js';
import type { SoupBuilder } from './soup-builder.js';

/** Instances can make a small file stand for any number of corners. */
const MAX_CORNERS = 3e8;

export function checkPlacedCorners(path: string, corners: number): void {
  if (corners <= MAX_CORNERS) return;
  throw unreadable(path, 'it passes the limit of 100 million triangles', 'export fewer faces');
}

/**
 * Adds the vertices, and returns a function that adds a triangle on them, by its place in
 * `triangles`. A mirrored one is turned over, so that it still faces outward.
 */
export function placeMesh(
  soup: SoupBuilder,
  { vertices, triangles }: { vertices: Float64Array; triangles: Int32Array },
  frame: Frame,
  { path, place }: { path: string; place: string },
): (triangle: number) => void {
  const first = soup.vertexCount;
  for (let at = 0; at < vertices.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value =
        frame[axis] * vertices[at] +
        frame[3 + axis] * vertices[at + 1] +
        frame[6 + axis] * vertices[at + 2] +
        frame[9 + axis];
      if (!Number.isFinite(value))
        throw damaged(path, place, 'a finite coordinate', `${Number(value)}`);
      soup.coordinates.push(value);
    }
  }
  const flip = determinantOf(frame) < 0 ? 1 : 0;
  return (triangle) => {
    const at = 3 * triangle;
    soup.corners.push3(
      first + triangles[at],
      first + triangles[at + 1 + flip],
      first + triangles[at + 2 - flip],
    );
    soup.endFace();
  };
}
