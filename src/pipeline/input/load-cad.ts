import { translateOnThread } from '../../../workers/step.js';
import { sharedCopy } from '../../base/arrays.js';
import { cubed } from '../../base/power.js';
import { chordErrorOf, meshFaces, type CadSurface } from '../../domain/cad/cad-surface.js';
import type { CadModel } from '../../domain/cad/model.js';
import { surveyModel, type ModelSurvey } from '../../domain/cad/survey.js';
import { diagonalOf, formatPoint } from '../../geometry/box.js';
import { readInputFile, unreadable } from '../../io/files/input-file.js';
import { readBrep } from '../../io/step/brep.js';
import { checkRegionCount } from '../../surface/cut/cell-regions.js';
import { joinSoups } from '../../surface/join-soups.js';
import {
  prepareSurface,
  soupOfTriangles,
  type PreparedSurface,
} from '../../surface/prepare-surface.js';
import type { PolygonSoup } from '../../surface/surface.js';
import { lengthOf } from '../options.js';
import {
  defaultSizeFor,
  refuseIfTooLarge,
  TETS_PER_CUBE,
  TETS_PER_SQUARE,
} from '../plan/limits.js';
import { loadSurface, type CadSettings, type LoadedSurface } from './loaded.js';

/** In default sizes: the first triangles are this coarse where a size field may ask for that. */
const COARSE_START = 3;

interface CadFile extends CadSurface {
  model: CadModel;
  defaultSize: number;
  regionCount: number;
  regionNames: Map<number, string>;
  isImprinted: boolean;
  notes: string[];
}

/**
 * A sound file gives a valid complex that is tied to its true faces. Any other gives the triangles of
 * each solid, for mending.
 */
export async function loadCad(path: string, settings: CadSettings = {}): Promise<LoadedSurface> {
  const file = await readCad(path, settings);
  const { model, link, regionNames, regionCount } = file;
  const soup = soupOf(file, () => true);
  const prepared = prepareSurface(soup, path);
  const faceOf = prepared.sourceFace;
  const maskOf = (face: number): number => model.faces[face].sides[0] ^ model.faces[face].sides[1];
  const masks = sharedCopy(Uint16Array.from(faceOf, maskOf));
  const isSound = file.isImprinted && !file.crossesItself && file.lost.length === 0;
  if (isSound && isWatertight(prepared, masks)) {
    const regionMasks = regionCount > 1 ? masks : undefined;
    const surface = { ...prepared, regionMasks, vertexOf: new Int32Array() };
    const cad = { ...link, faceOf, defaultSize: file.defaultSize };
    const error = chordErrorOf({ ...surface, faceOf }, cad);
    return { ...loadSurface(soup, path, surface), soup: undefined, regionNames, cad, error };
  }

  const whole = loadSurface(soup, path, prepared);
  const warnings = [
    ...whole.warnings!,
    `${path} is not a sound solid, so it is mended as triangles, and nodes may lie off its true faces; heal it in the CAD program for a better mesh.`,
  ];
  if (regionCount === 1) return { ...whole, soup: undefined, regionNames, warnings };
  const soups = Array.from({ length: regionCount }, (_, i) => ({
    ...soupOf(file, (sides) => sides.includes(i + 1)),
    notes: [],
  }));
  const parts = soups.map((soup, i) => ({
    ...loadSurface(soup, regionNames.get(i + 1) ?? `solid ${i + 1} of ${path}`),
    soup: undefined,
  }));
  return { ...loadSurface(joinSoups(soups), path), parts, regionNames, warnings };
}

/** The triangles of the faces: of all, or of those on the outside. */
export async function readCadSurface(
  path: string,
  faces: 'all' | 'outer',
  settings: CadSettings = {},
): Promise<PolygonSoup> {
  return soupOf(await readCad(path, settings), (sides) => faces === 'all' || sides.includes(0));
}

async function readCad(path: string, settings: CadSettings): Promise<CadFile> {
  const length = lengthOf(settings.contact, 0);
  const contact =
    length === undefined ? undefined : { length, share: lengthOf(settings.contact, 1)! - length };
  const { signal } = settings;
  const translation = await translateOnThread(await readInputFile(path), { signal, contact });
  const { brep, bodies, isImprinted, notes } = translation;
  const model = readBrep(brep, bodies);
  const survey = surveyModel(model);
  if (!(survey.area > 0)) {
    throw unreadable(path, 'none of its faces has a surface', 'export the part as a solid');
  }

  // A solid that others cover wholly has no region.
  const regions = [...new Set(bodies.map(({ region }) => region))];
  checkRegionCount(regions.length, path);
  for (const face of model.faces) {
    face.sides = face.sides.map((region) => regions.indexOf(region) + 1) as [number, number];
  }
  const names = distinct(regions.map((region) => translation.regionNames[region - 1]));
  const regionNames = new Map(names.flatMap((name, i) => (name ? [[i + 1, name] as const] : [])));

  const tolerance = lengthOf(settings.tolerance, diagonalOf(survey.bounds));
  const defaultSize = defaultSizeFor(survey.volume, survey.area);
  const meshed = meshFaces(model, survey, sizeFor(survey, defaultSize, settings), tolerance);
  if (meshed.triangles.length === 0) {
    throw unreadable(path, 'none of its faces has a sound outline', 'heal it in the CAD program');
  }
  if (meshed.lost.length > 0) notes.push(lossNote(model, meshed.lost));
  return {
    ...meshed,
    model,
    defaultSize,
    regionCount: regions.length,
    regionNames,
    isImprinted,
    notes,
  };
}

function sizeFor(
  { volume, area, bounds }: ModelSurvey,
  defaultSize: number,
  { size, hasField }: CadSettings,
): number {
  if (size === undefined) return defaultSize * (hasField ? COARSE_START : 1);
  refuseIfTooLarge(
    (TETS_PER_CUBE * volume) / cubed(size) + (TETS_PER_SQUARE * area) / size ** 2,
    'size',
  );
  return Math.min(size, diagonalOf(bounds));
}

function lossNote({ faces, edges, corners }: CadModel, lost: number[]): string {
  const [use] = faces[lost[0]].uses;
  const place = use ? `, at ${formatPoint(...corners[edges[use.edge].ends[0]])}` : '';
  return `has a broken outline on ${lost.length} of its faces, which were left out; the first is face ${lost[0] + 1}${place}`;
}

/** Each face is a marker, and the source of its triangles. */
function soupOf(
  { model, vertices, triangles, link: { faceOf }, notes }: CadFile,
  isWanted: (sides: number[]) => boolean,
): PolygonSoup {
  const wanted = model.faces.map(({ sides }) => isWanted(sides));
  const chosen = faceOf.map((_, t) => t).filter((t) => wanted[faceOf[t]]);
  const corners = new Int32Array(3 * chosen.length);
  chosen.forEach((t, i) => {
    const [behind, before] = model.faces[faceOf[t]].sides;
    for (let k = 0; k < 3; k++)
      corners[3 * i + k] = triangles[3 * t + (behind < before ? 2 - k : k)];
  });
  const groups = chosen.map((t) => faceOf[t]);
  const groupNames = distinct(model.faces.map(({ name }) => name));
  const soup = soupOfTriangles({ vertices, triangles: corners });
  return { ...soup, groups, groupNames, facetOf: groups, notes };
}

/** A name that comes again gets a number, and none becomes the empty one. */
function distinct(names: (string | undefined)[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    if (name === undefined) return '';
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    return count > 1 ? `${name}_${count}` : name;
  });
}

/** Whether a walk round any edge comes back to the region in which it began. */
function isWatertight(surface: PreparedSurface, masks: Uint16Array): boolean {
  return surface.rings.every((_, start) => {
    let sum = 0;
    let side = start;
    do {
      sum ^= masks[(side / 3) | 0];
      side = surface.rings[side];
    } while (side !== start);
    return sum === 0;
  });
}
