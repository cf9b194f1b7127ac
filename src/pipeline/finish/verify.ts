import type { Assembly } from '../../../partition/assembly.js';
import { MeshingError } from '../../base/errors.js';
import { formatPoint, type Point } from '../../geometry/box.js';

/** Throws unless every tet is positive, and every face is matched or lies on the boundary. */
export function verify(assembly: Assembly, isInner?: Uint8Array): void {
  const { invalid, worstPlace } = assembly.quality();
  if (invalid > 0) throw failure(`${invalid} tets are flat or inverted`, worstPlace);
  const unmatched = [...assembly.unmatchedVertices(), ...assembly.constraints.clashes];
  if (unmatched.length > 0) {
    const place = assembly.store.pointOf(unmatched[0]);
    throw failure(`faces do not match at ${unmatched.length} vertices`, place);
  }
  const { triangles, patches, regions } = assembly.constraints;
  const crack = isInner
    ? patches.findIndex((patch, t) => isInner[patch] > 0 && regions[2 * t + 1] === 0)
    : -1;
  if (crack >= 0)
    throw failure('an interface has come apart', assembly.store.pointOf(triangles[3 * crack]));
}

function failure(fault: string, place: Point): MeshingError {
  return new MeshingError(
    `The mesh failed its check: ${fault}, near ${formatPoint(...place)}; try another size.`,
  );
}
