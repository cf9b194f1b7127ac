// TetGen's three files, numbered from 1.
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { nodeOrderOf, TETGEN_ORDER } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { TextWriter } from '../text/text-writer.js';

export async function writeTetgen(
  node: OutputFile,
  mesh: MeshSource,
  [ele, face]: OutputFile[],
): Promise<void> {
  await writeNode(node, mesh);
  await writeEle(ele, mesh);
  await writeFace(face, mesh);
}

async function writeNode(file: OutputFile, mesh: MeshSource): Promise<void> {
  const out = new TextWriter(file);
  await out.text(`${mesh.vertexCount} 3 0 0\n`);
  await out.vertexRows(mesh, (coordinates, vertex, number) => {
    out.integer(number);
    out.point(coordinates, vertex);
  });
}

async function writeEle(file: OutputFile, mesh: MeshSource): Promise<void> {
  const order = nodeOrderOf(mesh, TETGEN_ORDER).tet;
  const out = new TextWriter(file);
  await out.text(`${mesh.tetCount} ${order.length} 1\n`);
  await out.tetRows(mesh, (tets, tet, region, number) => {
    out.integer(number);
    out.nodes(tets, tet, order);
    out.integer(region);
  });
}

async function writeFace(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { triangles, markers } = mesh;
  const order = nodeOrderOf(mesh, TETGEN_ORDER).triangle;
  const out = new TextWriter(file);
  await out.text(`${markers.length} 1\n`);
  await out.rows(markers.length, (t) => {
    out.integer(t + 1);
    out.nodes(triangles, t, order);
    out.integer(markers[t]);
  });
}
