import { findContacts } from '../check/boundary-contacts.js';
import { measureMarkers, type MarkerFacts } from '../check/contents.js';
import { findInvalidSolids } from '../check/layers.js';
import { checkVolume, type VolumeCheck } from '../check/volume-check.js';
import { openDomain } from '../domain/open-domain.js';
import { regionsBeside } from '../domain/surface/flipped-triangles.js';
import type { Box } from '../geometry/box.js';
import type { MeshFile } from '../io/elements/cells.js';
import { withLayersSplit } from '../io/elements/split-layers.js';
import { isCadPath, isMeshPath, readMesh, readSurface } from '../io/read.js';
import { describeFaults, oddEdgesOf } from '../surface/faults.js';
import { findIntersections } from '../surface/intersections.js';
import { findMarkers } from '../surface/markers.js';
import {
  meshFileOf,
  refuseUnlessArrays,
  soupOf,
  type SurfaceInput,
  type VolumeInput,
} from './input/arrays.js';
import { loadSurface, type LoadedSurface } from './input/loaded.js';
import { repairWarnings } from './input/repairs.js';
import { DEFAULT_FEATURE_ANGLE } from './settings.js';

export interface SurfaceCheck {
  triangles: number;
  vertices: number;
  area: number;
  bounds: Box;
  shells: number;
  /** Edges of one face. */
  openEdges: number;
  /** Edges of three faces, or another odd number, as where an inner wall meets the outer. */
  branchingEdges: number;
  intersectingPairs: number;
  /** Sentences on what keeps it from being meshed exactly, and on what is repaired unasked. */
  faults: string[];
  notes: string[];
}

/** Later versions only add fields. */
export type Check = {
  version: 1;
  valid: boolean;
  /** Of a mesh's own triangles. A surface has those that meshing it would give. */
  markers: MarkerFacts[];
  /** Sentences on what was not read as the file may mean it. A surface has them among its `notes`. */
  warnings?: string[];
} & (({ kind: 'volume' } & VolumeCheck) | ({ kind: 'surface' } & SurfaceCheck));

const PAIRS_SHOWN = 3;

/** Judges a volume mesh from any program, or a surface. A fault is a finding, not an error. */
export async function checkInput(given: string | VolumeInput | SurfaceInput): Promise<Check> {
  const read = await volumeOf(given);
  const mesh = read && withLayersSplit(read);
  if (mesh && mesh.tets.length > 0) {
    const check = checkMesh(mesh, read.regions.length);
    const markers = measureMarkers(
      mesh.vertices,
      3,
      mesh.triangles,
      mesh.markers,
      mesh.markerNames,
    );
    const warnings = (read.notes ?? []).map((note) => `${given} ${note}.`);
    const valid = check.faults.length === 0;
    return { version: 1, kind: 'volume', valid, ...check, markers, warnings };
  }
  const check = await checkSurface(given as string | SurfaceInput);
  return { version: 1, kind: 'surface', valid: check.faults.length === 0, ...check };
}

async function volumeOf(given: string | VolumeInput | SurfaceInput): Promise<MeshFile | undefined> {
  if (typeof given === 'string') return isMeshPath(given) ? readMesh(given) : undefined;
  refuseUnlessArrays(given);
  return 'tets' in given && given.tets !== undefined ? meshFileOf(given) : undefined;
}

function checkMesh(mesh: MeshFile, tetCount: number): VolumeCheck {
  const { check, boundary } = checkVolume(mesh, tetCount);
  if (mesh.layers) {
    check.prisms = mesh.layers.prism.tags.length;
    check.pyramids = mesh.layers.pyramid.tags.length;
    check.faults.push(...findInvalidSolids(mesh.vertices, mesh.layers));
  }
  if (check.faults.length === 0) findContacts(mesh.vertices, boundary, check);
  if (mesh.otherCells > 0) {
    check.notes.push({ kind: 'cells that are no tets, and were left out', count: mesh.otherCells });
  }
  return check;
}

async function surfaceOf(given: string | SurfaceInput): Promise<LoadedSurface> {
  if (typeof given !== 'string') return loadSurface(soupOf(given), 'The surface');
  if (isCadPath(given)) return (await import('./input/load-cad.js')).loadCad(given);
  return loadSurface(await readSurface(given), given);
}

async function checkSurface(
  given: string | SurfaceInput,
): Promise<SurfaceCheck & Pick<Check, 'markers'>> {
  const input = await surfaceOf(given);
  const { surface, data } = input;
  const triangles = surface.triangles.length / 3;
  const intersections = findIntersections(data, PAIRS_SHOWN);
  // The solids of a sound CAD model share their faces, so its edges may branch.
  const faults = input.cad ? undefined : describeFaults(surface, intersections);
  const { open, branching } = oddEdgesOf(surface);
  const domain = await openDomain(data);
  const outward = faults
    ? surface.triangles
    : turnedOutward(surface.triangles, regionsBeside(surface, domain, true));
  const { markerOf, names } = findMarkers(surface, DEFAULT_FEATURE_ANGLE);
  return {
    triangles,
    vertices: surface.vertices.length / 3,
    area: surface.area,
    bounds: surface.bounds,
    shells: surface.shellCount,
    openEdges: open.length,
    branchingEdges: branching.length,
    intersectingPairs: intersections.count,
    markers: measureMarkers(surface.vertices, 3, outward, markerOf, names),
    faults: faults ? [`${input.name} ${faults.text}.`] : [],
    notes: [...(input.warnings ?? []), ...repairWarnings(input, domain)].map((text) =>
      text.replace(' was repaired:', ' gets repaired:'),
    ),
  };
}

function turnedOutward(triangles: Int32Array, regions: Int32Array): Int32Array {
  const turned = triangles.slice();
  for (let t = 0; 3 * t < turned.length; t++) {
    if (regions[2 * t] < regions[2 * t + 1]) turned.subarray(3 * t, 3 * t + 3).reverse();
  }
  return turned;
}
