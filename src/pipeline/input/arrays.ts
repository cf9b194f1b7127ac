// Surfaces and meshes that a program gives as arrays, in place of a file.
import { InputError, UsageError } from '../../base/errors.js';
import type { MeshFile } from '../../io/elements/cells.js';
import { solidsOf, totalOf } from '../../io/elements/layer-lists.js';
import { SoupBuilder } from '../../io/elements/soup-builder.js';
import { NODE_COUNTS, type Kind } from '../../layers/shapes.js';
import type { PolygonSoup } from '../../surface/surface.js';
import type { LayerArrays } from '../../triangulation/mesh-arrays.js';
import type { Elements } from '../../triangulation/mesh-source.js';
import { isRecord } from '../options.js';

/** A surface as x, y, z of each vertex, and three indices from 0 for each triangle. */
export interface SurfaceInput {
  vertices: ArrayLike<number>;
  triangles: ArrayLike<number>;
  /** The marker of each triangle, from 1; or 0 for none. */
  markers?: ArrayLike<number>;
  markerNames?: Record<number, string>;
}

/** A volume mesh, with the fields that `mesh` returns. */
export interface VolumeInput
  extends Partial<SurfaceInput>, Partial<Record<keyof LayerArrays, ArrayLike<number>>> {
  vertices: ArrayLike<number>;
  tets: ArrayLike<number>;
  /** Default: 1 for each tet. */
  regions?: ArrayLike<number>;
  regionNames?: Record<number, string>;
  edgeNodes?: ArrayLike<number>;
}

export function refuseUnlessArrays(given: unknown): void {
  if (typeof given === 'object' && given !== null && 'vertices' in given) return;
  throw new UsageError('The mesh must be a path, or arrays such as { vertices, tets }.');
}

export function soupOf({ vertices, triangles, markers, markerNames }: SurfaceInput): PolygonSoup {
  if (!isFlat(vertices, 3) || !isFlat(triangles, 3)) {
    throw new InputError('The vertices and triangles must be flat lists, three numbers to each.');
  }
  const corners = Int32Array.from(triangles);
  const odd = corners.findIndex((corner, i) => corner !== triangles[i]);
  if (odd >= 0) throw new InputError(`The surface uses ${triangles[odd]} as a vertex index.`);
  const count = corners.length / 3;
  if (markers == null) {
    const starts = Int32Array.from({ length: count + 1 }, (_, face) => 3 * face);
    return { vertices: Float64Array.from(vertices), starts, corners };
  }
  const builder = new SoupBuilder();
  labelsOf(markers, 'markers', count, 'triangle').forEach((marker, t) => {
    builder.setMarker(marker);
    builder.corners.push3(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]);
    builder.endFace();
  });
  return builder.finishWithMarkers(
    Float64Array.from(vertices),
    namesOf(markerNames, 'markerNames'),
  );
}

/** The arrays are copied, so the caller's stay as they are. */
export function meshFileOf(given: VolumeInput): MeshFile {
  refuseUnlessArrays(given);
  if (!isFlat(given.vertices, 3)) {
    throw new InputError('The vertices must be a flat list, three numbers to each.');
  }
  const vertices = Float64Array.from(given.vertices);
  const odd = vertices.findIndex((coordinate) => !Number.isFinite(coordinate));
  if (odd >= 0) {
    throw new InputError(
      `The mesh has the coordinate ${vertices[odd]} at vertex index ${Math.floor(odd / 3)}.`,
    );
  }
  const vertexCount = vertices.length / 3;
  const tets = indicesOf(given.tets, 'tets', 4, vertexCount);
  const triangles = indicesOf(given.triangles ?? [], 'triangles', 3, vertexCount);
  const edgeNodes = given.edgeNodes && indicesOf(given.edgeNodes, 'edgeNodes', 6, vertexCount);
  if (edgeNodes && edgeNodes.length / 6 !== tets.length / 4) {
    throw new InputError('The edgeNodes must be six for each tet.');
  }
  return {
    vertices,
    tets,
    regions: labelsOf(given.regions, 'regions', tets.length / 4, 'tet'),
    triangles,
    markers: labelsOf(given.markers, 'markers', triangles.length / 3, 'triangle'),
    markerNames: namesOf(given.markerNames, 'markerNames'),
    regionNames: namesOf(given.regionNames, 'regionNames'),
    ...(edgeNodes && { edgeNodes }),
    ...layersOf(given, vertexCount),
  };
}

function layersOf(
  given: VolumeInput,
  vertexCount: number,
): Pick<MeshFile, 'layers' | 'otherCells' | 'otherTypes'> {
  const read = (kind: Kind, tagField: keyof LayerArrays): Elements => {
    const width = NODE_COUNTS[kind];
    const nodes = indicesOf(given[`${kind}s`] ?? [], `${kind}s`, width, vertexCount);
    return { nodes, tags: labelsOf(given[tagField], tagField, nodes.length / width, kind) };
  };
  const layers = {
    prism: read('prism', 'prismRegions'),
    pyramid: read('pyramid', 'pyramidRegions'),
    quad: read('quad', 'quadMarkers'),
  };
  const solids = solidsOf({ layers });
  if (solids.length === 0) return { otherCells: 0 };
  return { layers, otherCells: totalOf(solids), otherTypes: solids.map(({ kind }) => `${kind}s`) };
}

function isFlat(list: ArrayLike<number>, width: number): boolean {
  return list?.length % width === 0 && typeof (list[0] ?? 0) === 'number';
}

function indicesOf(
  list: ArrayLike<number>,
  field: string,
  width: number,
  count: number,
): Int32Array {
  if (!isFlat(list, width)) {
    throw new InputError(`The ${field} must be a flat list, ${width} numbers to each.`);
  }
  const indices = Int32Array.from(list);
  const odd = indices.findIndex((index, i) => index !== list[i] || index < 0 || index >= count);
  if (odd < 0) return indices;
  throw new InputError(
    `The ${field} use vertex index ${list[odd]}, but the indices are 0 to ${count - 1}.`,
  );
}

function labelsOf(
  list: ArrayLike<number> | undefined,
  field: string,
  count: number,
  owner: string,
): Int32Array {
  if (list == null) return new Int32Array(count).fill(1);
  if (list.length !== count || !isFlat(list, 1)) {
    throw new InputError(`The ${field} must be a list of ${count} numbers, one for each ${owner}.`);
  }
  const labels = Int32Array.from(list);
  const odd = labels.findIndex((label, i) => label !== list[i]);
  if (odd < 0) return labels;
  throw new InputError(`The ${field} must be whole numbers, but ${owner} ${odd} has ${list[odd]}.`);
}

function namesOf(names: Record<number, string> | undefined, field: string): Map<number, string> {
  const entries = Object.entries(names ?? {});
  const isEntry = ([key, name]: [string, unknown]): boolean =>
    /^-?\d+$/.test(key) && typeof name === 'string' && /^\P{Cc}+$/u.test(name);
  if ((names != null && !isRecord(names)) || !entries.every(isEntry)) {
    throw new InputError(`The ${field} must be lines of text by number, such as { 1: 'inlet' }.`);
  }
  return new Map(entries.map(([key, name]) => [Number(key), name]));
}
