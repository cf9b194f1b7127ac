import { joined } from '../../layers/shapes.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { MarkedSurface } from '../../surface/surface.js';
import { collectVertices, type MeshSource } from '../../triangulation/mesh-source.js';
import { groupsOf } from '../elements/groups.js';
import { quadsOf } from '../elements/layer-lists.js';
import type { OutputFile } from '../files/output-file.js';
import { escapeXml, XML_NAMES } from '../text/xml-text.js';

const LENGTH_BYTES = 8;

/** The marked faces of a linear mesh, with no vertices but their own. */
export function writeMeshVtp(file: OutputFile, mesh: MeshSource): Promise<void> {
  const { nodes, tags } = joined({ nodes: mesh.triangles, tags: mesh.markers }, ...quadsOf(mesh));
  const surface = compactSurface(collectVertices(mesh), nodes, 3);
  const ends = tags.map((_, f) => 3 * (f + 1) + Math.max(0, f + 1 - mesh.markers.length));
  return writePolygons(file, { ...surface, markers: tags, markerNames: mesh.markerNames }, ends);
}

export function writeVtp(file: OutputFile, surface: MarkedSurface): Promise<void> {
  const ends = new Int32Array(surface.triangles.length / 3).map((_, t) => 3 * t + 3);
  return writePolygons(file, surface, ends);
}

/** Writes VTK polygonal data. Each marker's name is a field array that holds its number. */
async function writePolygons(
  file: OutputFile,
  surface: MarkedSurface,
  ends: Int32Array,
): Promise<void> {
  const { vertices, triangles, markerNames } = surface;
  const count = ends.length;
  const markers = surface.markers ?? new Int32Array(count).fill(1);
  const arrays = [markers, vertices, triangles, ends];
  const place = (array: Int32Array | Float64Array): string => {
    const before = arrays.slice(0, arrays.indexOf(array));
    const offset = before.reduce((sum, { byteLength }) => sum + LENGTH_BYTES + byteLength, 0);
    return `format="appended" offset="${offset}"`;
  };
  const { boundaries } = groupsOf({ regionCounts: new Map(), markers, markerNames }, XML_NAMES);
  const names = boundaries.map(
    ({ name, tag }) =>
      `\n      <DataArray type="Int32" Name="${escapeXml(name)}" NumberOfTuples="1" format="ascii">${tag}</DataArray>`,
  );
  await file.append(`<?xml version="1.0"?>
<VTKFile type="PolyData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
  <PolyData>
    <FieldData>${names.join('')}
    </FieldData>
    <Piece NumberOfPoints="${vertices.length / 3}" NumberOfPolys="${count}">
      <CellData Scalars="marker">
        <DataArray type="Int32" Name="marker" ${place(markers)}/>
      </CellData>
      <Points>
        <DataArray type="Float64" Name="Points" NumberOfComponents="3" ${place(vertices)}/>
      </Points>
      <Polys>
        <DataArray type="Int32" Name="connectivity" ${place(triangles)}/>
        <DataArray type="Int32" Name="offsets" ${place(ends)}/>
      </Polys>
    </Piece>
  </PolyData>
  <AppendedData encoding="raw">
   _`);
  for (const array of arrays) {
    await file.append(BigUint64Array.of(BigInt(array.byteLength)));
    await file.append(array);
  }
  await file.append('\n  </AppendedData>\n</VTKFile>\n');
}
