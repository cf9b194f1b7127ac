import { FileSection } from '../files/file-section.js';
import type { Elements, MeshSource } from '../../triangulation/mesh-source.js';
import { totalOf, VTK_TYPES, vtkSolidsOf } from '../elements/layer-lists.js';
import { nodeOrderOf, vtkCellTypeOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';

const BATCH = 1 << 14;
const MAX_NODES = 10;

/** Writes a legacy VTK unstructured grid. Its binary numbers are big-endian. */
export async function writeVtk(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { vertexCount, tetCount } = mesh;
  const width = nodeOrderOf(mesh).tet.length;
  const solids = vtkSolidsOf(mesh);
  const cellCount = tetCount + totalOf(solids);
  const wordCount = cellCount + width * tetCount + totalOf(solids, 'nodes');
  await file.append('# vtk DataFile Version 3.0\nOctetra\nBINARY\nDATASET UNSTRUCTURED_GRID\n');
  await file.append(`POINTS ${vertexCount} double\n`);
  const points = new FileSection(file, 24 * vertexCount);
  await file.append(`\nCELLS ${cellCount} ${wordCount}\n`);
  const cells = new FileSection(file, 4 * wordCount);
  await file.append(`\nCELL_TYPES ${cellCount}\n`);
  const types = new FileSection(file, 4 * cellCount);
  await file.append(`\nCELL_DATA ${cellCount}\nSCALARS region int 1\nLOOKUP_TABLE default\n`);
  const regions = new FileSection(file, 4 * cellCount);
  await file.append('\n');
  if (mesh.weights) {
    await file.append(`POINT_DATA ${vertexCount}\nSCALARS weight double 1\nLOOKUP_TABLE default\n`);
    await file.append(Buffer.from(mesh.weights.slice().buffer).swap64());
    await file.append('\n');
  }

  await writePoints(points, mesh);
  const words = new Int32Array((MAX_NODES + 1) * BATCH);
  const writeWords = (section: FileSection, count: number): Promise<void> =>
    section.write(Buffer.from(words.buffer, 0, 4 * count).swap32());
  async function writeCells({ nodes, tags }: Elements, width: number, type: number): Promise<void> {
    for (let first = 0; first < tags.length; first += BATCH) {
      const count = Math.min(BATCH, tags.length - first);
      listCells(nodes.subarray(width * first, width * (first + count)), width, words);
      await writeWords(cells, (width + 1) * count);
      words.fill(type, 0, count);
      await writeWords(types, count);
      words.set(tags.subarray(first, first + count));
      await writeWords(regions, count);
    }
    await file.checkpoint();
  }
  for (const { tets, regions } of mesh.tetChunks()) {
    await writeCells({ nodes: tets, tags: regions }, width, vtkCellTypeOf(mesh));
  }
  for (const list of solids) await writeCells(list, list.order.length, VTK_TYPES[list.kind]);
  for (const section of [cells, types, regions]) await section.finish();
}

async function writePoints(section: FileSection, mesh: MeshSource): Promise<void> {
  const copy = new Float64Array(3 * BATCH);
  for (const chunk of mesh.vertexChunks()) {
    for (let at = 0; at < chunk.length; at += copy.length) {
      const batch = chunk.subarray(at, at + copy.length);
      copy.set(batch);
      await section.write(Buffer.from(copy.buffer, 0, batch.byteLength).swap64());
    }
  }
  await section.finish();
}

/** Each cell starts with the number of its nodes. */
function listCells(tets: Int32Array, width: number, out: Int32Array): void {
  for (let from = 0, to = 0; from < tets.length;) {
    out[to++] = width;
    for (let i = 0; i < width; i++) out[to++] = tets[from++];
  }
}
