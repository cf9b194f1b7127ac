import type { Assembly } from '../../partition/assembly.js';
import { MeshingError } from '../errors.js';
import { formatPoint, type Point } from '../geometry/box.js';

/** Throws unless every tet is positive, and every face is matched or lies on the boundary. */
export function verify(assembly: Assembly): void {
  const { invalid, worstPlace } = assembly.quality();
  if (invalid > 0) throw failure(`${invalid} tets are flat or inverted`, worstPlace);
  const unmatched = [...assembly.unmatchedVertices(), ...assembly.walls.clashes];
  if (unmatched.length > 0) {
    const place = assembly.store.pointOf(unmatched[0]);
    throw failure(`faces do not match at ${unmatched.length} vertices`, place);
  }
}

function failure(fault: string, place: Point): MeshingError {
  return new MeshingError(
    `The mesh failed its check: ${fault}, near ${formatPoint(...place)}; try another size.`,
  );
}
