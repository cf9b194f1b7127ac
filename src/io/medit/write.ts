import type { MeshSource } from '../../triangulation/mesh-source.js';
import { quadsOf, solidsOf } from '../elements/layer-lists.js';
import { nodeOrderOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { TextWriter } from '../text/text-writer.js';

const KEYWORDS = { quad: 'Quadrilaterals', prism: 'Prisms', pyramid: 'Pyramids' };

/** Writes a Medit text mesh. Version 2 means double precision. */
export async function writeMedit(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { triangles, markers } = mesh;
  const order = nodeOrderOf(mesh);
  const degree = mesh.order === 2 ? 'P2' : '';
  const out = new TextWriter(file);

  await out.text(`MeshVersionFormatted 2\nDimension 3\nVertices\n${mesh.vertexCount}\n`);
  await out.vertexRows(mesh, (coordinates, vertex) => {
    out.point(coordinates, vertex);
    out.integer(0);
  });
  if (markers.length > 0) await out.text(`Triangles${degree}\n${markers.length}\n`);
  await out.rows(markers.length, (t) => {
    out.nodes(triangles, t, order.triangle);
    out.integer(markers[t]);
  });
  await out.text(`Tetrahedra${degree}\n${mesh.tetCount}\n`);
  await out.tetRows(mesh, (tets, tet, region) => {
    out.nodes(tets, tet, order.tet);
    out.integer(region);
  });
  for (const { kind, nodes, tags, order } of [...quadsOf(mesh), ...solidsOf(mesh)]) {
    await out.text(`${KEYWORDS[kind]}\n${tags.length}\n`);
    await out.rows(tags.length, (i) => {
      out.nodes(nodes, i, order);
      out.integer(tags[i]);
    });
  }
  await out.text('End\n');
}
