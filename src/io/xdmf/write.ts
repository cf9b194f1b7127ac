import { basename } from 'node:path';
import { UsageError } from '../../base/errors.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { groupsOf } from '../elements/groups.js';
import { nodeOrderOf } from '../elements/node-order.js';
import type { OutputFile } from '../files/output-file.js';
import { escapeXml, XML_NAMES } from '../text/xml-text.js';
import { startHdf5, type Dataset } from './hdf5.js';

type Datasets = Record<'points' | 'tets' | 'regions' | 'triangles' | 'markers', Dataset>;

/** Writes XDMF 3, with its arrays in the HDF5 file at `heavyPath`, as FEniCSx reads them. */
export function xdmfWriter(heavyPath: string) {
  const heavyName = basename(heavyPath);
  // A colon parts the file's name from the dataset's, and readers trim the whole.
  if (/^\s|[:\p{Cc}]/u.test(heavyName)) {
    throw new UsageError(
      `XDMF cannot refer to ${heavyPath}; choose a name without a colon or a leading space.`,
    );
  }
  return async (file: OutputFile, mesh: MeshSource, [heavy]: OutputFile[]): Promise<void> => {
    const datasets = datasetsOf(mesh);
    await file.append(describe(mesh, datasets, heavyName));
    const sections = await startHdf5(heavy, datasets);
    for (const coordinates of mesh.vertexChunks()) await sections.points.write(coordinates);
    for (const { tets, regions } of mesh.tetChunks()) {
      await sections.tets.write(tets);
      await sections.regions.write(regions);
    }
    await sections.triangles.write(mesh.triangles);
    await sections.markers.write(mesh.markers);
    for (const section of Object.values(sections)) await section.finish();
  };
}

function datasetsOf(mesh: MeshSource): Datasets {
  const { tet, triangle } = nodeOrderOf(mesh);
  return {
    points: { type: 'float64', shape: [mesh.vertexCount, 3] },
    tets: { type: 'int32', shape: [mesh.tetCount, tet.length] },
    regions: { type: 'int32', shape: [mesh.tetCount] },
    triangles: { type: 'int32', shape: [mesh.markers.length, triangle.length] },
    markers: { type: 'int32', shape: [mesh.markers.length] },
  };
}

function describe(mesh: MeshSource, datasets: Datasets, heavyName: string): string {
  const item = (name: keyof Datasets): string => {
    const { type, shape } = datasets[name];
    const number = type === 'int32' ? '"Int" Precision="4"' : '"Float" Precision="8"';
    const place = `${escapeXml(heavyName)}:/${name}`;
    return `<DataItem Dimensions="${shape.join(' ')}" NumberType=${number} Format="HDF">${place}</DataItem>`;
  };
  const grid = (name: string, type: string, cells: keyof Datasets, tag: 'region' | 'marker') => {
    const [count, width] = datasets[cells].shape;
    return `    <Grid Name="${name}" GridType="Uniform">
      <Topology TopologyType="${type}${mesh.order === 2 ? `_${width}` : ''}" NumberOfElements="${count}" NodesPerElement="${width}">
        ${item(cells)}
      </Topology>
      <Geometry GeometryType="XYZ">
        ${item('points')}
      </Geometry>
      <Attribute Name="${tag}" AttributeType="Scalar" Center="Cell">
        ${item(`${tag}s`)}
      </Attribute>
    </Grid>\n`;
  };
  const { regions, boundaries } = groupsOf(mesh, XML_NAMES);
  const names = [...regions, ...boundaries].map(
    ({ name, tag }) => `    <Information Name="${escapeXml(name)}" Value="${tag}"/>\n`,
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>\n<Xdmf Version="3.0">\n  <Domain>\n',
    grid('mesh', 'Tetrahedron', 'tets', 'region'),
    grid('markers', 'Triangle', 'triangles', 'marker'),
    names.join(''),
    '  </Domain>\n</Xdmf>\n',
  ].join('');
}
