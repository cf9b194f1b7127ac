import { IntList, sharedCopy } from '../../base/arrays.js';
import { InputError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import { surfaceDomainData } from '../../domain/open-domain.js';
import {
  regionsByNesting,
  regionsByOwners,
  regionsBySeeds,
  type CellRegions,
} from '../../surface/cut/cell-regions.js';
import { Cells } from '../../surface/cut/cells.js';
import { surfaceFrom, type PreparedSurface } from '../../surface/prepare-surface.js';
import type { LoadedSurface } from './loaded.js';

interface Labelling extends CellRegions {
  cells: Cells;
}

/**
 * Reads triangles that do not intersect as the boundaries of regions. Returns nothing if they are open:
 * if some triangle has no solid on either side.
 */
export function asComplex(input: LoadedSurface): LoadedSurface | undefined {
  const labelling = input.parts ? labelJoined(input) : labelSingle(input);
  if (!labelling) return undefined;
  const { cells, regions, ...named } = labelling;
  const sides = Uint16Array.from(cells.cellOf, (cell) => regions[cell]);
  const constraints = input.surface.shellOf
    .map((_, t) => t)
    .filter((t) => sides[2 * t] + sides[2 * t + 1] > 0);
  if (constraints.length === 0) {
    throw new InputError(`${input.name} has a hole point in every cell; remove one.`);
  }
  const regionMasks = sharedCopy(
    Uint16Array.from(constraints, (t) => sides[2 * t] ^ sides[2 * t + 1]),
  );
  const isWhole = 2 * constraints.length === sides.length;
  const surface = { ...(isWhole ? input.surface : restricted(input, constraints)), regionMasks };
  return { ...input, ...named, surface, data: surfaceDomainData(surface) };
}

function labelSingle({ name, surface, data }: LoadedSurface): Labelling | undefined {
  const cells = new Cells(surface, data.bvh);
  const { seeds } = surface;
  // Facets between two holes are meant, and are dropped later.
  if (seeds && hasLooseTriangle(cells, (cell) => cell === 0)) return undefined;
  if (seeds) return { cells, ...regionsBySeeds(cells, seeds, name) };
  const { regions } = regionsByNesting(cells, name);
  return hasLooseTriangle(cells, (cell) => regions[cell] === 0) ? undefined : { cells, regions };
}

function hasLooseTriangle({ cellOf }: Cells, isVoid: (cell: number) => boolean): boolean {
  return cellOf.some((cell, face) => isVoid(cell) && isVoid(cellOf[face ^ 1]));
}

function labelJoined({ surface, data, parts }: LoadedSurface): Labelling | undefined {
  const { triangles } = surface;
  const indices = new FaceMap(triangles.length / 3);
  for (let at = 0; at < triangles.length; at += 3) {
    indices.set(triangles[at], triangles[at + 1], triangles[at + 2], at / 3);
  }
  const outlines: Int32Array[] = [];
  let firstVertex = 0;
  for (const part of parts as LoadedSurface[]) {
    const outline = outlineOf(part, surface.vertexOf.subarray(firstVertex), indices);
    if (!outline) return undefined;
    outlines.push(outline);
    firstVertex += part.surface.vertexOf.length;
  }
  const cells = new Cells(surface, data.bvh);
  return { cells, regions: regionsByOwners(cells, outlines) };
}

/** The joined triangles that part a solid from the void. `joinedOf` maps its input vertices. */
function outlineOf(
  part: LoadedSurface,
  joinedOf: Int32Array,
  indices: FaceMap,
): Int32Array | undefined {
  const { triangles, vertexOf, openEdges, seeds } = part.surface;
  let isOutline: (t: number) => boolean = () => true;
  if (openEdges > 0 || seeds) {
    const labelling = labelSingle(part);
    if (!labelling) return undefined;
    const isSolid = (face: number): boolean => labelling.regions[labelling.cells.cellOf[face]] > 0;
    isOutline = (t) => isSolid(2 * t) !== isSolid(2 * t + 1);
  }
  const joined = new Int32Array(vertexOf.length);
  vertexOf.forEach((vertex, given) => {
    if (vertex >= 0) joined[vertex] = joinedOf[given];
  });
  const outline = new IntList();
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = joined[triangles[3 * t]];
    const b = joined[triangles[3 * t + 1]];
    const c = joined[triangles[3 * t + 2]];
    if (isOutline(t)) outline.push(Math.max(indices.get(a, b, c), indices.get(a, c, b)));
  }
  return outline.indexOf(-1) < 0 ? outline.view() : undefined;
}

/** The surface with only the chosen triangles. */
function restricted({ name, surface }: LoadedSurface, chosen: Int32Array): PreparedSurface {
  const triangles = new Int32Array(3 * chosen.length).map(
    (_, i) => surface.triangles[3 * chosen[Math.floor(i / 3)] + (i % 3)],
  );
  const rest = surfaceFrom(surface, { vertices: surface.vertices, triangles }, chosen, name);
  return { ...rest, vertexOf: surface.vertexOf.map((vertex) => rest.vertexOf[vertex] ?? -1) };
}
