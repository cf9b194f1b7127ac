import type { MeshSource } from '../triangulation/mesh-source.js';
import { asIdentifier, groupsOf, membersOf, type NameRules } from './elements/groups.js';
import { totalOf, VTK_TYPES, vtkSolidsOf } from './elements/layer-lists.js';
import type { OutputFile } from './files/output-file.js';
import { TextWriter } from './text/text-writer.js';

/** A name must also pass through the lists of SU2's configuration file. */
const NAMES: NameRules = {
  clean: (name) => asIdentifier(name, 'marker_'),
  maxBytes: 127,
  keyOf: (name) => name,
  reserved: ['SEND_RECEIVE', 'NONE'],
};

/** As in VTK. */
const TRIANGLE = 5;
const TET = 10;

/** Writes one zone of linear cells, numbered from 0. The format has no regions within a zone. */
export async function writeSu2(file: OutputFile, mesh: MeshSource): Promise<void> {
  const out = new TextWriter(file);
  const solids = vtkSolidsOf(mesh);
  await out.text(`NDIME= 3\nNELEM= ${mesh.tetCount + totalOf(solids)}\n`);
  await out.tetRows(mesh, (tets, tet, _, number) => {
    out.integer(TET);
    for (let i = 4 * tet; i < 4 * tet + 4; i++) out.integer(tets[i]);
    out.integer(number - 1);
  });
  let index = mesh.tetCount;
  for (const { kind, nodes, tags, order } of solids) {
    await out.rows(tags.length, (cell) => {
      out.integer(VTK_TYPES[kind]);
      for (const place of order) out.integer(nodes[order.length * cell + place]);
      out.integer(index++);
    });
  }

  await out.text(`NPOIN= ${mesh.vertexCount}\n`);
  await out.vertexRows(mesh, (coordinates, vertex, number) => {
    out.point(coordinates, vertex);
    out.integer(number - 1);
  });

  const { boundaries } = groupsOf({ ...mesh, regionCounts: new Map() }, NAMES);
  const trianglesOf = membersOf(boundaries, mesh.markers);
  const quad = mesh.layers?.quad;
  const quadsIn = membersOf(boundaries, quad?.tags ?? new Int32Array());
  await out.text(`NMARK= ${boundaries.length}\n`);
  for (const { tag, name, count } of boundaries) {
    const members = trianglesOf.get(tag)!;
    const quads = quadsIn.get(tag)!;
    await out.text(`MARKER_TAG= ${name}\nMARKER_ELEMS= ${count + quads.length}\n`);
    await out.rows(count, (row) => {
      out.integer(TRIANGLE);
      for (let i = 0; i < 3; i++) out.integer(mesh.triangles[3 * members[row] + i]);
    });
    await out.rows(quads.length, (row) => {
      out.integer(VTK_TYPES.quad);
      for (let i = 0; i < 4; i++) out.integer(quad!.nodes[4 * quads[row] + i]);
    });
  }
}
