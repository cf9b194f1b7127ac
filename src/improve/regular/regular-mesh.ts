import { IntList, lookUp } from '../../base/arrays.js';
import { boxOfSamples } from '../../geometry/box.js';
import { insertionOrder } from '../../spatial/morton.js';
import { MeshingError } from '../../base/errors.js';
import type { SampleArrays } from '../../refine/samples.js';
import { Frame } from '../../triangulation/delaunay.js';
import { trianglesOf } from '../../triangulation/faces.js';
import { findFaces } from '../../triangulation/find-faces.js';
import type { Block } from '../../triangulation/block.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { Constraint, ConstrainedMesh } from '../../triangulation/constrained-mesh.js';

/**
 * Builds the regular triangulation of the samples, and finds the block's tets and constrained faces
 * in it. All other tets get region 0. Returns the sample of each vertex.
 */
export function rebuild(
  mesh: ConstrainedMesh,
  { points, kinds }: SampleArrays,
  samples: Int32Array,
  block: Block,
): Int32Array {
  const ids = new IntList(samples.length + Frame.Vertices);
  const vertexOf = new Int32Array(kinds.length);
  mesh.reserveVertices(2 * samples.length);
  mesh.reserveTets(8 * samples.length);
  mesh.reset(boxOfSamples(points, samples));
  mesh.kinds.fill(Kind.Frame, 0, Frame.Vertices);
  ids.length = Frame.Vertices;
  for (const id of insertionOrder(points, samples)) {
    const at = 4 * id;
    const vertex = mesh.addPoint(points[at], points[at + 1], points[at + 2], points[at + 3]);
    mesh.kinds[vertex] = kinds[id];
    mesh.insert(vertex);
    vertexOf[id] = vertex;
    ids.push(id);
  }
  mesh.clearTags();
  mesh.tagHull(Constraint.Frozen);
  label(mesh, { ...block, tets: lookUp(block.tets, vertexOf, block.tets.slice()) });
  return ids.view();
}

function label(
  mesh: ConstrainedMesh,
  { tets, regions, constraints = new Int32Array() }: Block,
): void {
  const bases = Int32Array.from(regions, (_, tet) => 4 * tet);
  const found = findFaces(mesh, trianglesOf(tets, bases));
  found.forEach((face, tet) => {
    if (mesh.corners[face] !== tets[4 * tet]) throw notRegular(mesh, tets[4 * tet]);
    mesh.regions[face >> 2] = regions[tet];
  });
  for (const base of found) {
    for (let face = base & ~3; face <= (base | 3); face++) {
      if (mesh.regions[mesh.neighbours[face] >> 2] === 0)
        mesh.setConstraint(face, Constraint.Frozen);
    }
  }
  for (let at = 0; at < constraints.length; at += 2) {
    const face = constraints[at];
    mesh.setConstraint(mesh.cornerAt(found[face >> 2] >> 2, tets[face]), constraints[at + 1]);
  }
}

function notRegular(mesh: ConstrainedMesh, vertex: number): MeshingError {
  const place = mesh.format(vertex);
  return new MeshingError(`The mesh is not Delaunay near ${place}; try another size.`);
}
