import { OutputError } from '../errors.js';
import { type Box, boxOfPoints, emptyBox, union } from '../geometry/box.js';
import { FileSection } from './file-section.js';
import type { MeshSource } from './mesh-source.js';
import { ElementBlocks } from './msh-elements.js';
import { bytesOf, type OutputFile } from './output-file.js';
import { writeMultiples } from './sequence.js';

const TRIANGLE = { dimension: 2, gmshType: 2, corners: 3, groupPrefix: 'boundary' };
const TET = { dimension: 3, gmshType: 4, corners: 4, groupPrefix: 'region' };
const COORDINATES_PER_STEP = 3 << 16;

/** A region or a marker. Its number is the tag of both the entity and its physical group. */
interface Entity {
  shape: typeof TET;
  tag: number;
  count: number;
  name: string;
}

/** Writes binary Gmsh MSH 4.1. */
export async function writeMsh(file: OutputFile, mesh: MeshSource): Promise<void> {
  const surfaces = entitiesOf(TRIANGLE, countMarkers(mesh.markers), mesh.markerNames);
  const volumes = entitiesOf(TET, mesh.regionCounts, mesh.regionNames);

  await file.append(join('$MeshFormat\n4.1 1 8\n', ints(1), '\n$EndMeshFormat\n'));
  await file.append(physicalNames([...surfaces, ...volumes]));
  // The entities come first but state a bounding box, which is known only after the nodes.
  const entitiesAt = file.reserve(entitiesSection(surfaces, volumes, emptyBox()).length);
  const box = await writeNodes(file, mesh, volumes[0]?.tag ?? 1);
  await file.writeAt(entitiesAt, entitiesSection(surfaces, volumes, box));
  await writeElements(file, mesh, surfaces, volumes);
}

function countMarkers(markers: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < markers.length; start = end) {
    const marker = markers[start];
    while (end < markers.length && markers[end] === marker) end++;
    counts.set(marker, (counts.get(marker) ?? 0) + end - start);
  }
  return counts;
}

function entitiesOf(
  shape: Entity['shape'],
  counts: Map<number, number>,
  names?: Map<number, string>,
): Entity[] {
  const entities: Entity[] = [];
  for (const [tag, count] of counts) {
    if (count === 0) continue;
    if (tag < 1) {
      const problem = `MSH numbers its groups from 1, so it cannot hold ${shape.groupPrefix} ${tag}`;
      throw new OutputError(`${problem}; write a .vtu file instead.`);
    }
    entities.push({ shape, tag, count, name: names?.get(tag) ?? `${shape.groupPrefix}_${tag}` });
  }
  return entities.sort((a, b) => a.tag - b.tag);
}

function physicalNames(entities: Entity[]): string {
  const lines = entities.map(
    ({ shape, tag, name }) => `${shape.dimension} ${tag} "${quotable(name)}"\n`,
  );
  return `$PhysicalNames\n${lines.length}\n${lines.join('')}$EndPhysicalNames\n`;
}

/** MSH has no escapes, and allows 127 bytes. */
function quotable(name: string): string {
  const letters = [...name.replace(/["\\\p{Cc}]/gu, '_')].slice(0, 127);
  while (Buffer.byteLength(letters.join('')) > 127) letters.pop();
  return letters.join('');
}

/** Each entity has the box of the whole mesh, one physical group, and no bounding entities. */
function entitiesSection(surfaces: Entity[], volumes: Entity[], box: Box): Buffer {
  const records = [...surfaces, ...volumes].map(({ tag }) =>
    join(ints(tag), Float64Array.from(box), sizes(1), ints(tag), sizes(0)),
  );
  const counts = sizes(0, 0, surfaces.length, volumes.length);
  return join('$Entities\n', counts, Buffer.concat(records), '\n$EndEntities\n');
}

/** All nodes go into one block, which keeps their order. Returns their bounding box. */
async function writeNodes(file: OutputFile, mesh: MeshSource, volume: number): Promise<Box> {
  const count = mesh.vertexCount;
  const blockHead = join(ints(TET.dimension, volume, 0), sizes(count));
  await file.append(join('$Nodes\n', sizes(1, count, 1, count), blockHead));
  await writeMultiples(new FileSection(file, 8 * count), count, 1, 8);

  const section = new FileSection(file, 24 * count);
  let box = emptyBox();
  for (const chunk of mesh.vertexChunks()) {
    for (let at = 0; at < chunk.length; at += COORDINATES_PER_STEP) {
      const coordinates = chunk.subarray(at, at + COORDINATES_PER_STEP);
      box = union(box, boxOfPoints(coordinates));
      await section.write(coordinates);
    }
  }
  await section.finish();
  await file.append('\n$EndNodes\n');
  return box;
}

async function writeElements(
  file: OutputFile,
  mesh: MeshSource,
  surfaces: Entity[],
  volumes: Entity[],
): Promise<void> {
  const entities = [...surfaces, ...volumes];
  const total = entities.reduce((sum, { count }) => sum + count, 0);
  await file.append(join('$Elements\n', sizes(entities.length, total, 1, total)));

  const triangleBlocks = new ElementBlocks(file, TRIANGLE.corners, surfaces.length);
  const tetBlocks = new ElementBlocks(file, TET.corners, volumes.length);
  let firstTag = 1;
  for (const { shape, tag, count } of entities) {
    await file.append(join(ints(shape.dimension, tag, shape.gmshType), sizes(count)));
    (shape === TET ? tetBlocks : triangleBlocks).reserve(tag, count, firstTag);
    firstTag += count;
  }
  await file.append('\n$EndElements\n');

  await triangleBlocks.write(mesh.triangles, mesh.markers);
  await triangleBlocks.finish();
  for (const { tets, regions } of mesh.tetChunks()) await tetBlocks.write(tets, regions);
  await tetBlocks.finish();
}

/** Fields that the specification declares as `int`. */
function ints(...values: number[]): Int32Array {
  return Int32Array.from(values);
}

/** Fields that the specification declares as `size_t`. */
function sizes(...values: number[]): BigUint64Array {
  return BigUint64Array.from(values, (value) => BigInt(value));
}

function join(...parts: (string | ArrayBufferView)[]): Buffer {
  return Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? Buffer.from(part) : bytesOf(part))),
  );
}
