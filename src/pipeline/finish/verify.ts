import { assemble, type Assembly } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { MeshingError } from '../../base/errors.js';
import { formatPoint, type Point } from '../../geometry/box.js';
import type { SampleArrays } from '../../refine/samples.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { emptiness } from '../input/loaded.js';
import type { Built } from '../routes/built.js';
import { pointsOf } from '../../geometry/points.js';

/** Audits the blocks, and refuses a mesh that is empty or invalid. */
export async function checkedAssembly(
  coordinator: Coordinator,
  { input, store, entries }: Built,
  hasSheets = false,
  isInner?: Uint8Array,
): Promise<Assembly> {
  const assembly = await assemble(coordinator, store, entries, hasSheets);
  if (assembly.entries.length === 0) throw emptiness(input);
  verify(assembly, isInner);
  return assembly;
}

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

export function verifyPins(assembly: Assembly, { points }: SampleArrays): void {
  const { store } = assembly;
  const kept = assembly.numbering().ids.filter((id) => store.kinds[id] === Kind.Pinned);
  const places = new Set(Array.from(kept, (id) => store.pointOf(id).join()));
  for (const point of pointsOf(points, 4)) {
    if (places.has(point.join())) continue;
    throw new MeshingError(
      `The point ${formatPoint(...point)} could not be made an interior vertex; choose a smaller size or tolerance.`,
    );
  }
}

function failure(fault: string, place: Point): MeshingError {
  return new MeshingError(
    `The mesh failed its check: ${fault}, near ${formatPoint(...place)}; try another size.`,
  );
}
