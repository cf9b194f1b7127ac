import { FileSection } from '../files/file-section.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { totalOf, VTK_TYPES, vtkSolidsOf } from '../elements/layer-lists.js';
import { nodeOrderOf, vtkCellTypeOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { writeMultiples } from '../files/sequence.js';

const LENGTH_BYTES = 8;
const TYPE_BATCH = 1 << 20;

/**
 * The reverse of their order in the XML. meshio looks arrays up by offset while it renumbers the
 * offsets, and in any other order it can hit one that it has already changed.
 */
const STORED_ORDER = ['region', 'types', 'offsets', 'connectivity', 'points', 'weight'] as const;
type PerArray<T> = Record<(typeof STORED_ORDER)[number], T>;

/** The offsets take eight bytes only where they must, unless `offsetBytes` says otherwise. */
export function vtuWriter(offsetBytes?: 4 | 8) {
  return (file: OutputFile, mesh: MeshSource): Promise<void> => writeVtu(file, mesh, offsetBytes);
}

/** Writes a VTK unstructured grid with raw appended data. */
async function writeVtu(file: OutputFile, mesh: MeshSource, wantedBytes?: 4 | 8): Promise<void> {
  const width = nodeOrderOf(mesh).tet.length;
  const solids = vtkSolidsOf(mesh);
  const cellCount = mesh.tetCount + totalOf(solids);
  const nodeCount = width * mesh.tetCount + totalOf(solids, 'nodes');
  const offsetBytes = wantedBytes ?? (nodeCount < 2 ** 31 ? 4 : 8);
  const sizes: PerArray<number> = {
    weight: mesh.weights?.byteLength ?? 0,
    points: 24 * mesh.vertexCount,
    connectivity: 4 * nodeCount,
    offsets: offsetBytes * cellCount,
    types: cellCount,
    region: 4 * cellCount,
  };
  await file.append(xmlHead(mesh, sizes, offsetBytes));
  const sections = {} as PerArray<FileSection>;
  for (const name of STORED_ORDER) {
    if (name === 'weight' && !mesh.weights) continue;
    await file.append(BigUint64Array.of(BigInt(sizes[name])));
    sections[name] = new FileSection(file, sizes[name]);
  }
  await file.append('\n  </AppendedData>\n</VTKFile>\n');

  for (const { tets, regions } of mesh.tetChunks()) {
    await sections.connectivity.write(tets);
    await sections.region.write(regions);
  }
  for (const { nodes, tags } of solids) {
    await sections.connectivity.write(nodes);
    await sections.region.write(tags);
  }
  await sections.connectivity.finish();
  await sections.region.finish();
  for (const coordinates of mesh.vertexChunks()) await sections.points.write(coordinates);
  await sections.points.finish();
  if (mesh.weights) {
    await sections.weight.write(mesh.weights);
    await sections.weight.finish();
  }
  await writeMultiples(sections.offsets, mesh.tetCount, width, offsetBytes);
  await writeTypes(sections.types, mesh.tetCount, vtkCellTypeOf(mesh));
  let offset = width * mesh.tetCount;
  for (const { kind, nodes, tags, order } of solids) {
    await writeMultiples(sections.offsets, tags.length, order.length, offsetBytes, offset);
    await writeTypes(sections.types, tags.length, VTK_TYPES[kind]);
    offset += nodes.length;
  }
  await sections.offsets.finish();
  await sections.types.finish();
}

async function writeTypes(section: FileSection, count: number, type: number): Promise<void> {
  const types = new Uint8Array(Math.min(count, TYPE_BATCH)).fill(type);
  for (let left = count; left > 0; left -= TYPE_BATCH) {
    await section.write(types.subarray(0, left));
  }
}

function xmlHead(mesh: MeshSource, sizes: PerArray<number>, offsetBytes: number): string {
  const place = {} as PerArray<string>;
  let offset = 0;
  for (const name of STORED_ORDER) {
    place[name] = `format="appended" offset="${offset}"`;
    offset += LENGTH_BYTES + sizes[name];
  }
  const pointData = `
      <PointData Scalars="weight">
        <DataArray type="Float64" Name="weight" ${place.weight}/>
      </PointData>`;
  return `<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <UnstructuredGrid>
    <Piece NumberOfPoints="${mesh.vertexCount}" NumberOfCells="${sizes.types}">${mesh.weights ? pointData : ''}
      <Points>
        <DataArray type="Float64" Name="Points" NumberOfComponents="3" ${place.points}/>
      </Points>
      <Cells>
        <DataArray type="Int32" Name="connectivity" ${place.connectivity}/>
        <DataArray type="Int${8 * offsetBytes}" Name="offsets" ${place.offsets}/>
        <DataArray type="UInt8" Name="types" ${place.types}/>
      </Cells>
      <CellData Scalars="region">
        <DataArray type="Int32" Name="region" ${place.region}/>
      </CellData>
    </Piece>
  </UnstructuredGrid>
  <AppendedData encoding="raw">
   _`;
}
