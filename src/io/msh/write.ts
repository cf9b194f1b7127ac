import { type Box, boxOfPoints, emptyBox, union } from '../../geometry/box.js';
import { FileSection } from '../files/file-section.js';
import type { Group } from '../elements/groups.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { ElementBlocks } from '../elements/element-blocks.js';
import {
  DIMENSIONS,
  elementTypesOf,
  LAYER_TYPES,
  physicalGroupsOf,
  physicalNames,
} from './groups.js';
import { countsOf, quadsOf, solidsOf, totalOf } from '../elements/layer-lists.js';
import { mshLinksOf } from './periodic.js';
import { GMSH_ORDER, nodeOrderOf } from '../elements/node-order.js';
import { bytesOf, type OutputFile } from '../files/output-file.js';
import { writeMultiples } from '../files/sequence.js';

const COORDINATES_PER_STEP = 3 << 16;

/** Writes binary Gmsh MSH 4.1. */
export async function writeMsh(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { boundaries: surfaces, regions: volumes } = physicalGroupsOf(mesh);

  await file.append(join('$MeshFormat\n4.1 1 8\n', ints(1), '\n$EndMeshFormat\n'));
  await file.append(physicalNames([...surfaces, ...volumes]));
  // The entities come first but state a bounding box, which is known only after the nodes.
  const entitiesAt = file.reserve(entitiesSection(surfaces, volumes, emptyBox()).length);
  const box = await writeNodes(file, mesh, volumes[0]?.tag ?? 1);
  await file.writeAt(entitiesAt, entitiesSection(surfaces, volumes, box));
  await writeElements(file, mesh, surfaces, volumes);
  await writePeriodic(file, mesh);
}

async function writePeriodic(file: OutputFile, mesh: MeshSource): Promise<void> {
  const links = mshLinksOf(mesh);
  if (links.length === 0) return;
  await file.append(join('$Periodic\n', sizes(links.length)));
  for (const { entities, transform, tags } of links) {
    const head = join(ints(...entities), sizes(transform.length), Float64Array.from(transform));
    await file.append(join(head, sizes(tags.length / 2), BigUint64Array.from(tags, BigInt)));
  }
  await file.append('\n$EndPeriodic\n');
}

/** Each entity has the box of the whole mesh, one physical group, and no bounding entities. */
function entitiesSection(surfaces: Group[], volumes: Group[], box: Box): Buffer {
  const records = [...surfaces, ...volumes].map(({ tag }) =>
    join(ints(tag), Float64Array.from(box), sizes(1), ints(tag), sizes(0)),
  );
  const counts = sizes(0, 0, surfaces.length, volumes.length);
  return join('$Entities\n', counts, Buffer.concat(records), '\n$EndEntities\n');
}

/** All nodes go into one block, which keeps their order. Returns their bounding box. */
async function writeNodes(file: OutputFile, mesh: MeshSource, volume: number): Promise<Box> {
  const count = mesh.vertexCount;
  const blockHead = join(ints(DIMENSIONS.region, volume, 0), sizes(count));
  await file.append(join('$Nodes\n', sizes(1, count, 1, count), blockHead));
  const tags = new FileSection(file, 8 * count);
  await writeMultiples(tags, count, 1, 8);
  await tags.finish();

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
  surfaces: Group[],
  volumes: Group[],
): Promise<void> {
  const entities = [...surfaces, ...volumes];
  const layers = [...quadsOf(mesh), ...solidsOf(mesh)];
  const counts = layers.map(countsOf);
  const total = entities.reduce((sum, { count }) => sum + count, totalOf(layers));
  const blockCount = entities.length + counts.flat().length;
  await file.append(join('$Elements\n', sizes(blockCount, total, 1, total)));

  const order = nodeOrderOf(mesh, GMSH_ORDER);
  const types = elementTypesOf(mesh);
  const triangleBlocks = new ElementBlocks(file, order.triangle, surfaces.length, 'tagged int64');
  const tetBlocks = new ElementBlocks(file, order.tet, volumes.length, 'tagged int64');
  let firstTag = 1;
  for (const { kind, tag, count } of entities) {
    await file.append(join(ints(DIMENSIONS[kind], tag, types[kind]), sizes(count)));
    (kind === 'region' ? tetBlocks : triangleBlocks).reserve(tag, count, firstTag);
    firstTag += count;
  }
  for (const [i, { kind, nodes, tags, order }] of layers.entries()) {
    const blocks = new ElementBlocks(file, order, counts[i].length, 'tagged int64');
    const dimension = DIMENSIONS[kind === 'quad' ? 'boundary' : 'region'];
    for (const [tag, count] of counts[i]) {
      await file.append(join(ints(dimension, tag, LAYER_TYPES[kind]), sizes(count)));
      blocks.reserve(tag, count, firstTag);
      firstTag += count;
    }
    await blocks.write(nodes, tags);
    await blocks.finish();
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
