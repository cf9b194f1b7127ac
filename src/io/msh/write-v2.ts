import type { MeshSource } from '../../triangulation/mesh-source.js';
import { elementTypesOf, LAYER_TYPES, physicalGroupsOf, physicalNames } from './groups.js';
import { quadsOf, solidsOf, totalOf } from '../elements/layer-lists.js';
import { mshLinksOf } from './periodic.js';
import { GMSH_ORDER, nodeOrderOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { TextWriter } from '../text/text-writer.js';

const TAGS_PER_ELEMENT = 2;

/** Writes Gmsh MSH 2.2 as text: many of the solvers that need this version read nothing else. */
export async function writeMsh2(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { regions, boundaries } = physicalGroupsOf(mesh);
  const { triangles, markers } = mesh;
  const order = nodeOrderOf(mesh, GMSH_ORDER);
  const types = elementTypesOf(mesh);
  const out = new TextWriter(file);
  function startElement(number: number, type: number, group: number): void {
    out.integer(number);
    out.integer(type);
    out.integer(TAGS_PER_ELEMENT);
    for (let tag = 0; tag < TAGS_PER_ELEMENT; tag++) out.integer(group);
  }

  await out.text('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n');
  await out.text(physicalNames([...boundaries, ...regions]));
  await out.text(`$Nodes\n${mesh.vertexCount}\n`);
  await out.vertexRows(mesh, (coordinates, vertex, number) => {
    out.integer(number);
    out.point(coordinates, vertex);
  });
  const layers = [...quadsOf(mesh), ...solidsOf(mesh)];
  let last = markers.length + mesh.tetCount;
  await out.text(`$EndNodes\n$Elements\n${last + totalOf(layers)}\n`);
  await out.rows(markers.length, (t) => {
    startElement(t + 1, types.boundary, markers[t]);
    out.nodes(triangles, t, order.triangle);
  });
  await out.tetRows(mesh, (tets, tet, region, number) => {
    startElement(markers.length + number, types.region, region);
    out.nodes(tets, tet, order.tet);
  });
  for (const { kind, nodes, tags, order } of layers) {
    await out.rows(tags.length, (i) => {
      startElement(++last, LAYER_TYPES[kind], tags[i]);
      out.nodes(nodes, i, order);
    });
  }
  await out.text('$EndElements\n');
  await writePeriodic(out, mesh);
}

async function writePeriodic(out: TextWriter, mesh: MeshSource): Promise<void> {
  const links = mshLinksOf(mesh);
  if (links.length === 0) return;
  await out.text(`$Periodic\n${links.length}\n`);
  for (const { entities, transform, tags } of links) {
    await out.text(`${entities.join(' ')}\nAffine ${transform.join(' ')}\n${tags.length / 2}\n`);
    await out.rows(tags.length / 2, (pair) => {
      out.integer(tags[2 * pair]);
      out.integer(tags[2 * pair + 1]);
    });
  }
  await out.text('$EndPeriodic\n');
}
