// What a mesh file holds is kept, or a warning names it.
import { describe, expect, test } from 'vitest';
import { check, improve, mesh } from '../../dist/src/index.js';
import { readMesh, readSurface } from '../../dist/src/io/read.js';
import { TEXT_MESHES, TWO_PARTS } from '../support/mesh-files.js';
import { BALL } from '../support/meshes.js';
import { scratchFiles } from '../support/scratch-folder.js';
import { lines } from '../support/surface-files.js';

const save = scratchFiles();
const pointsOf = ({ vertices }, nodes) =>
  Array.from(nodes, (n) => [...vertices.subarray(3 * n, 3 * n + 3)]);
const NODES = ['1, 0, 0, 0', '2, 1, 0, 0', '3, 0, 1, 0', '4, 0, 0, 1', '5, 1, 1, 1'];
const inp = (...more) =>
  lines('*NODE', NODES, '*ELEMENT, TYPE=C3D4, ELSET=Steel', '1, 1, 2, 3, 4', more);
const PAD = ['*ELEMENT, TYPE=C3D4, ELSET=Pad', '2, 2, 3, 4, 5'];

function msh(names, ...elements) {
  return lines(
    ['$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$PhysicalNames', names.length, names],
    ['$EndPhysicalNames', '$Nodes', 5, NODES.map((node) => node.replaceAll(',', '')), '$EndNodes'],
    [
      '$Elements',
      elements.length,
      elements.map((element, i) => `${i + 1} ${element}`),
      '$EndElements',
    ],
  );
}

async function improved(name, content, outputName, options) {
  const output = save(outputName, '');
  const { warnings } = await improve(save(name, content), output, { threads: 1, ...options });
  return { ...(await readMesh(output)), said: warnings.join('\n') };
}

describe('Abaqus', () => {
  test('parts keep their own sets, and lie where their systems put them', async () => {
    const read = await readMesh(save('parts.inp', TWO_PARTS));
    expect([...read.regions].map((it) => read.regionNames.get(it))).toEqual([
      'Bolt-1.Set-1',
      'Seal-1.Set-1',
    ]);
    expect(pointsOf(read, read.tets.slice(4))).toEqual([
      [5, 0, 0],
      [5, 1, 0],
      [5, 0, 1],
      [6, 0, 0],
    ]);
    expect([...read.markers].map((it) => read.markerNames.get(it)).join()).toBe(
      'skin,skin,skin,skin,foot',
    );
    expect([...read.nodeSets.keys()]).toEqual(['Bolt-1.Set-1', 'Seal-1.Set-1', 'tip']);
    expect(pointsOf(read, read.nodeSets.get('tip'))).toEqual([[6, 0, 0]]);
  });

  test("includes are found from the job's folder, or else beside their includer", async () => {
    save('mesh/nodes.inp', lines('*NODE', NODES));
    save('mesh/tets.inp', lines(PAD));
    save('mesh/all.inp', lines('*INCLUDE, INPUT=mesh/nodes.inp', '*INCLUDE, INPUT=tets.inp'));
    expect((await check(save('job.inp', '*INCLUDE, INPUT=mesh/all.inp'))).tets).toBe(1);
  });

  test.each(['*NGEN', '*NCOPY', '*NMAP', '*ELGEN', '*IMPERFECTION'])('%s is refused', (keyword) =>
    expect(readMesh(save('a.inp', inp(keyword)))).rejects.toThrow(keyword),
  );

  test('other solids are refused by name', async () => {
    const path = save(
      'a.inp',
      inp('*ELEMENT, TYPE=COH3D6', '2, 1, 2, 3, 3, 4, 5', '*SURFACE, NAME=A', '1, S1'),
    );
    await expect(improve(path, save('out.inp', ''))).rejects.toThrow(/COH3D6/);
    await expect(readSurface(path)).rejects.toThrow(/COH3D6/);
  });
});

describe('a mesh as a surface', () => {
  test('has its regions on request, with their names', async () => {
    const soup = await readSurface(save('a.inp', inp(PAD)));
    const { starts, seeds } = soup.withInnerWalls();
    expect([soup.starts.length - 1, starts.length - 1]).toEqual([6, 7]);
    expect(seeds.regions.map(({ name, point }) => [name, point[0]])).toEqual([
      ['Steel', 0.25],
      ['Pad', 0.5],
    ]);
  });

  test('keeps them unasked if the interface is marked', async () => {
    const file = save('a.inp', inp(PAD, '*SURFACE, NAME=glue', '1, S3'));
    expect((await mesh({ file }, { size: 2, threads: 1 })).regionNames).toEqual({
      1: 'Steel',
      2: 'Pad',
    });
  });

  test('has no hole where parts touch without sharing nodes', async () => {
    const twins = ['*NODE', '6, 1, 0, 0', '7, 0, 1, 0', '8, 0, 0, 1', PAD[0], '2, 6, 7, 8, 5'];
    const { holes } = (await readSurface(save('a.inp', inp(twins)))).withInnerWalls().seeds;
    const isOutside = ([x, y, z]) =>
      Math.min(x, y, z, 1 + x - y - z, 1 + y - x - z, 1 + z - x - y) < 0;
    expect(holes.map(isOutside)).toEqual([true, true]);
  });
});

describe('improve', () => {
  test('keeps listed nodes in place, and gives a whole region its new nodes', async () => {
    const { vertices, tets } = await mesh(BALL, { size: 0.3, improve: false, threads: 1 });
    const rows = (values, width, add) =>
      Array.from({ length: values.length / width }, (_, i) =>
        [i + 1, ...values.slice(width * i, width * (i + 1)).map((v) => v + add)].join(),
      );
    const count = vertices.length / 3;
    const text = lines(
      '*NODE, NSET=BODY',
      rows(vertices, 3, 0),
      '*ELEMENT, TYPE=C3D4',
      rows(tets, 4, 1),
      '*NSET, NSET=SOME, GENERATE',
      `1, ${count}, 3`,
    );
    const result = await improved('ball.inp', text, 'out.inp');
    const some = pointsOf(
      { vertices },
      [...Array(count).keys()].filter((n) => n % 3 === 0),
    );
    const keys = (points) => points.map((point) => point.map((x) => x.toFixed(12)).join()).sort();
    expect(keys(pointsOf(result, result.nodeSets.get('SOME')))).toEqual(keys(some));
    expect(result.nodeSets.get('BODY')).toHaveLength(result.vertices.length / 3);
    expect(keys(pointsOf(result, result.nodeSets.get('BODY')))).not.toEqual(
      keys(pointsOf({ vertices }, Array(count).keys())),
    );
  });

  test('gives a set of faces their edge nodes, and keeps those', async () => {
    const first = await improved('a.inp', inp(PAD, '*NSET, NSET=FIX', '1, 2, 3'), 'second.inp', {
      order: 2,
    });
    const floor = pointsOf(first, first.nodeSets.get('FIX'));
    expect(floor.map(([, , z]) => z)).toEqual([0, 0, 0, 0, 0, 0]);
    const output = save('third.inp', '');
    await improve(output.replace('third', 'second'), output, { threads: 1 });
    const second = await readMesh(output);
    expect(pointsOf(second, second.nodeSets.get('FIX')).sort()).toEqual(floor.sort());
  });

  test('names what an .inp file loses', async () => {
    const more = [
      '*ELEMENT, TYPE=B31',
      '3, 1, 5',
      '*ELEMENT, TYPE=S3',
      '4, 1, 2, 5',
      '*MATERIAL',
      '*ELSET, ELSET=ALL',
      '1, 2',
    ];
    const { said } = await improved('a.inp', inp(PAD, more, '*NSET, NSET=FIX', '1'), 'out.vtu');
    for (const name of ['"B31"', '"S3"', '1 triangles', '*MATERIAL', '"ALL"', '"FIX"', '"Steel"']) {
      expect(said).toContain(name);
    }
  });

  test('turns physical points and curves into node sets', async () => {
    const text = msh(['0 5 "pin"', '1 4 "hinge"'], '15 2 5 1 4', '1 2 4 1 1 2', '4 2 1 1 1 2 3 4');
    const result = await improved('a.msh', text, 'out.inp');
    expect(pointsOf(result, result.nodeSets.get('pin'))).toEqual([[0, 0, 1]]);
    expect(result.nodeSets.get('hinge')).toHaveLength(2);
    expect((await improved('a.msh', text, 'out.msh')).said).toMatch(/node sets "pin", "hinge"/);
  });

  test('puts no name on an entity of the same number', async () => {
    const text = msh(['2 3 "fix"', '3 1 "steel"'], '2 2 0 3 1 3 2', '4 2 0 1 1 2 3 4');
    const { markerNames, regionNames, said } = await improved('a.msh', text, 'out.msh');
    expect([markerNames.get(3), regionNames.get(1)]).toEqual(['boundary_3', 'region_1']);
    expect(said).toMatch(/without elements.*"fix", "steel"/);
  });

  test('numbers groups from 1 only where the format must', async () => {
    const text = lines(
      'MeshVersionFormatted 2',
      'Dimension 3',
      'Vertices 5',
      NODES.map((node) => `${node.slice(3).replaceAll(',', '')} 0`),
      'Triangles 2',
      '1 3 2 0',
      '1 2 4 -1',
      'Tetrahedra 2',
      '1 2 3 4 0',
      '2 3 4 5 1',
    );
    const { regionNames, markerNames, said } = await improved('a.mesh', text, 'out.msh');
    expect(Object.fromEntries(regionNames)).toEqual({ 1: 'region_1', 2: 'region_0' });
    expect([markerNames.get(1), markerNames.get(2)]).toEqual(['boundary_0', 'boundary_-1']);
    expect(said).toContain('region 0 is now 2');
    expect([...(await improved('a.mesh', text, 'out.mesh')).regions].sort()).toEqual([0, 1]);
  });

  test('takes no walls from a TetGen file that lists every face', async () => {
    const faces = ['1 2 3 1', '1 2 4 1', '1 3 4 0', '2 3 4 0', '2 3 5 1', '2 4 5 1', '3 4 5 1'];
    save(
      'all.face',
      lines(
        '7 1',
        faces.map((face, i) => `${i + 1} ${face}`),
      ),
    );
    save(
      'all.node',
      lines(
        '5 3',
        NODES.map((node) => node.replaceAll(',', '')),
      ),
    );
    const { markers, said } = await improved(
      'all.ele',
      lines('2 4', '1 1 2 3 4', '2 2 3 4 5'),
      'out.mesh',
    );
    expect([...markers].sort()).toEqual([0, 1, 1, 1, 1, 1]);
    expect(said).toContain('unmarked inner faces');
  });

  test('names the arrays that it drops', async () => {
    const { said } = await improved(...TEXT_MESHES.find(([name]) => name === 'old.vtk'), 'out.msh');
    expect(said).toMatch(/Dropped from .*old\.vtk: cell arrays "heat"\./);
  });
});

test.each(TEXT_MESHES)('the edge nodes of %s count as used', async (name, text) => {
  expect((await check(save(name, text))).notes).toEqual([]);
});
