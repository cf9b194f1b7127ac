import type { PolygonSoup } from '../../surface/surface.js';
import { checkPlacedCorners, placeMesh } from '../elements/placed-triangles.js';
import { SoupBuilder } from '../elements/soup-builder.js';
import { EXPORT_AGAIN, type InputFile, unreadable } from '../files/input-file.js';
import { Accessors } from './accessors.js';
import { parseGltf } from './file.js';
import { type Piece, Primitives } from './primitives.js';
import { type Placement, placementsOf } from './scene.js';

/** The triangles of a glTF file's scene, as it stands before any animation. */
export async function readGltf(file: InputFile): Promise<PolygonSoup> {
  const { path } = file;
  try {
    const gltf = parseGltf(file);
    const accessors = new Accessors(path, gltf);
    const primitives = new Primitives(gltf.json, accessors);
    const shown: [Placement, Piece[]][] = [];
    let corners = 0;
    for (const placement of await placementsOf(gltf.json, accessors)) {
      const pieces = await primitives.piecesOf(placement);
      for (const { vertices, triangles } of pieces) {
        corners += placement.count * Math.max(vertices.length / 3, triangles.length, 1);
      }
      checkPlacedCorners(path, corners);
      if (pieces.length > 0) shown.push([placement, pieces]);
    }
    return soupOf(path, shown);
  } catch (error) {
    // JSON of the wrong shape fails in these ways.
    if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
    throw unreadable(path, 'its JSON does not describe meshes as glTF 2 does', EXPORT_AGAIN);
  }
}

function soupOf(path: string, shown: [Placement, Piece[]][]): PolygonSoup {
  const soup = new SoupBuilder();
  for (const [{ mesh, name, count, frameOf }, pieces] of shown) {
    soup.setGroup(name);
    for (let instance = 0; instance < count; instance++) {
      const frame = frameOf(instance);
      for (const piece of pieces) {
        const add = placeMesh(soup, piece, frame, { path, place: `mesh ${Number(mesh)}` });
        for (let triangle = 0; 3 * triangle < piece.triangles.length; triangle++) add(triangle);
      }
    }
  }
  return soup.finish();
}
