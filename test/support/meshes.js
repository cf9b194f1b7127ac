import { createHash } from 'node:crypto';

export const BALL = { implicit: 'x^2+y^2+z^2-1', bounds: [-2, -2, -2, 2, 2, 2] };

/** Equal exactly when two meshes are the same bytes. */
export function fingerprint({ vertices, tets, regions, triangles, markers }) {
  const hash = createHash('sha256');
  for (const array of [vertices, tets, regions, triangles, markers]) hash.update(array);
  return hash.digest('hex');
}

/** Each tet as text, whatever the order of tets and of their corners. */
export function tetKeys(tets) {
  const keys = [];
  for (let at = 0; at < tets.length; at += 4) {
    keys.push(
      Int32Array.from(tets.slice(at, at + 4))
        .sort()
        .join(),
    );
  }
  return keys.sort();
}

export function relativeError(value, expected) {
  return Math.abs(value / expected - 1);
}
