import { IntList } from '../../base/arrays.js';
import { OutputError } from '../../base/errors.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { ElementBlocks } from '../elements/element-blocks.js';
import {
  asIdentifier,
  type Group,
  groupsOf,
  membersOf,
  type NameRules,
} from '../elements/groups.js';
import { FileSection, miscounted } from '../files/file-section.js';
import type { OutputFile } from '../files/output-file.js';
import { type CellRun, type PolyMesh, polyMeshOf } from './cells.js';
import { appendList, foamHeader, LabelList } from './foam-file.js';
import { InnerFaces } from './inner-faces.js';
import { MarkedFaces } from './marked-faces.js';

const NAMES: NameRules = {
  clean: (name) => asIdentifier(name, 'set_'),
  maxBytes: 127,
  keyOf: (name) => name,
  reserved: [],
};
/** As a word of its own, or in camel case: `wall`, `outer_walls` and `topWall`, but not `swallow`. */
const WALL = /(?<![a-z])(wall|WALL)|Wall/;

/** Some of a marker's faces. */
interface FaceSet {
  name: string;
  faces: Int32Array;
}

/**
 * Writes a binary polyMesh. Regions are cell zones. A marker's faces on the boundary are a patch,
 * and those between cells a face zone. The `.foam` file is empty: it only names the case for viewers.
 */
export async function writeFoam(
  _: OutputFile,
  mesh: MeshSource,
  [points, faces, owner, neighbour, boundary, cellZones, faceZones, pointZones]: OutputFile[],
): Promise<void> {
  const poly = polyMeshOf(mesh);
  const { regions, boundaries } = groupsOf({ ...mesh, ...poly }, NAMES);
  await writePoints(points, mesh);

  const marked = new MarkedFaces(poly);
  const zones = await startCellZones(cellZones, regions);
  for (const [run, firstCell] of numberedRuns(poly)) {
    marked.offer(run, firstCell);
    // The blocks add one to what they are given.
    await zones.write(
      run.regions.map((_, i) => firstCell - i - 1),
      run.regions,
    );
  }
  await zones.finish();

  const facesOf = membersOf(boundaries, poly.markers);
  const setsOf = (areInner: boolean): FaceSet[] =>
    boundaries
      .map(({ tag, name }) => ({
        name,
        faces: facesOf.get(tag)!.filter((face) => marked.isInner(face) === areInner),
      }))
      .filter(({ faces }) => faces.length > 0);
  const patches = setsOf(false);
  const { innerCount, placeOfMarked } = await writeFaces(poly, marked, patches, [
    faces,
    owner,
    neighbour,
  ]);
  await boundary.append(describePatches(patches, innerCount));
  await writeFaceZones(faceZones, setsOf(true), marked, placeOfMarked);
  // Empty, so that the zones of an older mesh do not outlive it.
  await pointZones.append(`${foamHeader('pointZones', 'regIOobject')}0\n(\n)\n`);
}

/** Each run with the number of its first cell. They count down, for the sake of `InnerFaces`. */
function* numberedRuns(poly: PolyMesh): Iterable<[CellRun, number]> {
  let left = poly.cellCount;
  for (const run of poly.cellRuns()) {
    yield [run, left - 1];
    left -= run.regions.length;
  }
  if (left !== 0) throw miscounted();
}

async function writePoints(file: OutputFile, mesh: MeshSource): Promise<void> {
  await file.append(foamHeader('points', 'vectorField'));
  await appendList(file, mesh.vertexCount, async () => {
    const section = new FileSection(file, 24 * mesh.vertexCount);
    for (const coordinates of mesh.vertexChunks()) await section.write(coordinates);
    await section.finish();
  });
}

async function startCellZones(file: OutputFile, regions: Group[]): Promise<ElementBlocks> {
  const zones = new ElementBlocks(file, [0], regions.length, 'int32');
  await file.append(`${foamHeader('cellZones', 'regIOobject')}${regions.length}\n(\n`);
  for (const { tag, name, count } of regions) {
    await file.append(`${name}\n{\n    type cellZone;\n    cellLabels List<label> `);
    await appendList(file, count, () => zones.reserve(tag, count));
    await file.append(';\n}\n');
  }
  await file.append(')\n');
  return zones;
}

/** The inner faces come first, and then each patch's. */
async function writeFaces(
  poly: PolyMesh,
  marked: MarkedFaces,
  patches: FaceSet[],
  [faceFile, ownerFile, neighbourFile]: OutputFile[],
): Promise<{ innerCount: number; placeOfMarked: Int32Array }> {
  const outer = outerFaces(poly, marked, patches);
  const innerCount = (marked.faceSum - outer.owners.length) / 2;
  const innerCorners = (marked.cornerSum - outer.corners.length) / 2;
  if (!Number.isInteger(innerCount) || !Number.isInteger(innerCorners)) throw miscounted();
  const count = innerCount + outer.owners.length;
  const cornerCount = innerCorners + outer.corners.length;
  if (cornerCount >= 2 ** 31) {
    throw new OutputError(
      "The mesh has too many faces for OpenFOAM's 32-bit labels; choose a larger size.",
    );
  }

  const note = `nPoints:${poly.vertexCount} nCells:${poly.cellCount} nFaces:${count} nInternalFaces:${innerCount}`;
  await faceFile.append(foamHeader('faces', 'faceCompactList'));
  await ownerFile.append(foamHeader('owner', 'labelList', note));
  await neighbourFile.append(foamHeader('neighbour', 'labelList', note));
  const starts = await LabelList.append(faceFile, count + 1);
  const corners = await LabelList.append(faceFile, cornerCount);
  const owners = await LabelList.append(ownerFile, count);
  const neighbours = await LabelList.append(neighbourFile, innerCount);

  await starts.write(
    innerCount,
    outer.starts.map((start) => innerCorners + start),
  );
  await corners.write(innerCorners, outer.corners);
  await owners.write(innerCount, outer.owners);

  const inner = new InnerFaces(poly, marked, innerCount, innerCorners);
  for (const [run, firstCell] of numberedRuns(poly)) {
    inner.pair(run, firstCell);
    await starts.write(inner.faceCount, inner.starts.view().reverse());
    await corners.write(inner.cornerCount, inner.corners.view().reverse());
    await owners.write(inner.faceCount, inner.owners.view().reverse());
    await neighbours.write(inner.faceCount, inner.neighbours.view().reverse());
  }
  for (const list of [starts, corners, owners, neighbours]) list.finish();
  return { innerCount, placeOfMarked: inner.placeOfMarked };
}

/** Each is turned to face out of its cell. `starts` has one more entry, for the end. */
function outerFaces(poly: PolyMesh, { cells }: MarkedFaces, patches: FaceSet[]) {
  const starts = new IntList();
  const corners = new IntList();
  const owners = new IntList();
  for (const { faces } of patches) {
    for (const face of faces) {
      const owner = Math.max(cells[2 * face], cells[2 * face + 1]);
      if (owner < 0) throw miscounted();
      owners.push(owner);
      starts.push(corners.length);
      const first = poly.starts[face];
      const last = poly.starts[face + 1] - 1;
      const isOutward = owner === cells[2 * face];
      for (let i = 0; i <= last - first; i++)
        corners.push(poly.corners[isOutward ? first + i : last - i]);
    }
  }
  starts.push(corners.length);
  return { starts: starts.view(), corners: corners.view(), owners: owners.view() };
}

function describePatches(patches: FaceSet[], innerCount: number): string {
  let end = innerCount;
  const entries = patches.map(({ name, faces }) => {
    end += faces.length;
    return `    ${name}
    {
        type        ${WALL.test(name) ? 'wall' : 'patch'};
        nFaces      ${faces.length};
        startFace   ${end - faces.length};
    }\n`;
  });
  return `${foamHeader('boundary', 'polyBoundaryMesh')}${patches.length}\n(\n${entries.join('')})\n`;
}

/** A zone faces as its marked faces do, so it is flipped where their normals enter the owner. */
async function writeFaceZones(
  file: OutputFile,
  zones: FaceSet[],
  { cells }: MarkedFaces,
  placeOfMarked: Int32Array,
): Promise<void> {
  await file.append(`${foamHeader('faceZones', 'regIOobject')}${zones.length}\n(\n`);
  for (const { name, faces } of zones) {
    const places = faces.map((face) => placeOfMarked[face]);
    const flips = Uint8Array.from(faces, (face) => Number(cells[2 * face] > cells[2 * face + 1]));
    await file.append(`${name}\n{\n    type faceZone;\n    faceLabels List<label> `);
    await appendList(file, faces.length, () => file.append(places));
    await file.append(';\n    flipMap List<bool> ');
    await appendList(file, faces.length, () => file.append(flips));
    await file.append(';\n}\n');
  }
  await file.append(')\n');
}
