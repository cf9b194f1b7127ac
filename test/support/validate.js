// The one judge of meshes in the tests. It shares no code with the mesher.
import { checkEmptyBalls, checkRegular } from './validator/empty-balls.js';
import { checkListedTriangles, matchFaces } from './validator/faces.js';
import { Faults } from './validator/faults.js';
import { checkArrays, checkOrientation, checkVertices } from './validator/elements.js';
import { withLayersAsTets } from './validator/layers.js';
import { measureEdges, measureTets, measureArea } from './validator/measures.js';
import { describeBoundary } from './validator/topology.js';

/**
 * Measures a mesh, and lists what is wrong with it in `faults`, as { kind, count, example }.
 *
 * @param mesh `vertices` and `tets`; `regions`, `triangles` and `markers` are checked if present.
 *   Any `prisms`, `pyramids` and `quads` are checked at their corners, and then count as their pieces.
 * @param options.delaunay Also require, exactly, that no circumball holds a vertex.
 * @param options.manifold With false, a pinched boundary is counted but is not a fault.
 * @returns `faults`, `tets`, `vertices`, `volume`, `regionVolumes` (by region), `area`,
 *   `boundaryTriangles`, `interfaceTriangles`, `shells`, `euler` (of the whole boundary),
 *   `nonManifoldEdges`, `nonManifoldVertices`, `minEdge`, `meanEdge`, `maxEdge`, `maxRadius`,
 *   `maxRadiusEdge`, `minDihedral`, `maxDihedral` (degrees) and `badAngleShare` (outside 30° to
 *   150°). If the arrays are malformed, only `faults`.
 */
export function inspect(given, { delaunay = false, manifold = true } = {}) {
  const faults = new Faults();
  const mesh = given.prisms ? withLayersAsTets(given, faults) : given;
  checkArrays(mesh, faults);
  if (faults.list.length > 0) return { faults: faults.list };

  checkVertices(mesh, faults);
  checkOrientation(mesh, faults);
  const { boundary, interfaces } = matchFaces(mesh, faults);
  if (mesh.triangles) checkListedTriangles(mesh.triangles, boundary, interfaces, faults);
  if (delaunay) (mesh.weights ? checkRegular : checkEmptyBalls)(mesh, faults);

  return {
    tets: mesh.tets.length / 4,
    vertices: mesh.vertices.length / 3,
    area: measureArea(mesh.vertices, boundary),
    boundaryTriangles: boundary.length,
    interfaceTriangles: interfaces.length,
    ...describeBoundary(boundary, manifold ? faults : new Faults()),
    ...measureEdges(mesh),
    ...measureTets(mesh),
    faults: faults.list,
  };
}

/** Like `inspect`, but throws if there is any fault. */
export function validate(mesh, options) {
  const result = inspect(mesh, options);
  if (result.faults.length > 0) {
    const lines = result.faults.map(({ kind, count, example }) => `${count} × ${kind}: ${example}`);
    throw new Error(`Invalid mesh:\n  ${lines.join('\n  ')}`);
  }
  return result;
}
