import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { measureTets } from '../../dist/src/geometry/quality.js';
import { mesh, meshToFile } from '../../dist/src/index.js';
import { Cutter } from '../../dist/src/viewer/browser/cutter.js';
import { buildModel } from '../../dist/src/viewer/build-model.js';
import { BALL } from '../support/meshes.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { box, enclosedVolume, toOff } from '../support/shapes.js';
import { vtuFile } from '../support/vtu-files.js';

const COMMAND = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const CORNER = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];

const folder = scratchFolder();
const ball = join(folder, 'ball.vtu');
let report;

beforeAll(async () => {
  const domain = { ...BALL, implicit: [BALL.implicit, 'x^2+y^2+z^2-0.3'] };
  report = await meshToFile(domain, ball, { size: 0.2 });
});

function fileWith(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function modelOf(vertices, tets) {
  const sizes = new Array(vertices.length / 3).fill(1);
  return buildModel(fileWith('small.vtu', vtuFile([{ vertices, tets, sizes }])));
}

function view(...args) {
  const options = { cwd: folder, encoding: 'utf8', timeout: 60_000 };
  return spawnSync(process.execPath, [COMMAND, 'view', ...args], options);
}

function scriptOf(page, attribute) {
  return page.match(new RegExp(`<script[^>]*${attribute}>(.*?)</script>`))[1];
}

describe('the data', () => {
  test('agrees with the report, and lists the worst tets first', async () => {
    const { summary, arrays } = await buildModel(ball);
    expect(summary.histogram).toEqual(report.dihedralHistogram);
    expect(summary.regions.map(({ label }) => label)).toEqual(['Region 1', 'Region 2']);
    expect(summary.regions[0].cells + summary.regions[1].cells).toBe(report.tets);
    const margins = summary.worst.map(({ angle }) => Math.min(angle, 180 - angle));
    expect(margins[0]).toBeCloseTo(Math.min(report.minDihedral, 180 - report.maxDihedral), 2);
    expect(margins.map(Math.round)).toEqual([...arrays.grades.toSorted().subarray(0, 100)]);
  });

  test('keeps the shape of a small tet far from the origin and from unused vertices', async () => {
    const vertices = [...CORNER.map((value) => 1e7 + value / 1024), 0, 0, 0];
    const { arrays } = await modelOf(vertices, [0, 1, 2, 3]);
    CORNER.forEach((value, i) => {
      expect(arrays.positions[i]).toBeCloseTo((2 * value - 1) / Math.sqrt(3), 6);
    });
    expect([...arrays.grades]).toEqual([55]);
  });

  test('ranks an inverted tet as the worst', async () => {
    const { summary } = await modelOf([...CORNER, 0, 0, -1], [0, 1, 2, 3, 0, 1, 2, 4]);
    expect(summary.worst[0]).toEqual({ cell: 1, angle: null, place: '(0.25, 0.25, -0.25)' });
    expect(summary.warnings).toEqual(['Flat or inverted cells: 1.']);
  });
});

describe('the markers', () => {
  const turned = box();
  const [cos, sin] = [Math.cos(0.4), Math.sin(0.4)];
  for (let at = 0; at < turned.vertices.length; at += 3) {
    const [x, y] = turned.vertices.slice(at, at + 2);
    turned.vertices[at] = cos * x - sin * y - 7;
    turned.vertices[at + 1] = sin * x + cos * y + 3;
  }

  test.each(['part.off', 'part.msh', 'part.vtu'])(
    'of %s each come with a test that names just them',
    async (name) => {
      const file = fileWith('part.off', toOff(turned));
      await meshToFile({ file }, [join(folder, 'part.msh'), join(folder, 'part.vtu')], {
        size: 0.6,
      });
      const { markers } = (await buildModel(join(folder, name))).summary;
      expect(markers).toHaveLength(6);
      const names = markers.map(({ test }, i) => `face${i}=${test}`);
      const { report } = await mesh({ file }, { size: 0.6, name: names });
      const near = (values) => values.map((value) => expect.closeTo(value, 9));
      report.markers.forEach(({ area, centre, normal }, i) => {
        expect([area, ...centre]).toEqual(near([markers[i].area, ...markers[i].centre]));
        expect(markers[i].normal).toEqual(name === 'part.off' ? undefined : near(normal));
      });
    },
  );
});

describe('the cut', () => {
  test.each([
    [1, [1, 1]],
    [0.4, [1, 1]],
    [0.7, [1, 0]],
  ])('at %s with regions %j exposes just the boundary of the kept tets', async (depth, shown) => {
    const model = await buildModel(ball);
    const { positions, corners, regions } = model.arrays;
    const cutter = new Cutter(model);
    cutter.aim(0.6, 0, 0.8);
    const faces = [...cutter.cut(depth, Uint8Array.from(shown))];

    const isKept = (tet) => cutter.depths[tet] <= depth && shown[regions[tet]];
    const kept = corners.filter((_, i) => isKept(i >> 2));
    const { volume } = measureTets(Float64Array.from(positions), 3, kept);
    const triangles = faces.flatMap((face) => [1, 2, 3].map((i) => corners[face ^ i]));
    expect(enclosedVolume({ vertices: positions, triangles })).toBeCloseTo(volume, 9);
    const keys = faces.map((_, n) => String(triangles.slice(3 * n, 3 * n + 3).sort()));
    expect(new Set(keys).size).toBe(faces.length);
    expect(cutter.keptCount).toBe(kept.length / 4);
  });
});

describe('-o', () => {
  test('writes a page that holds the mesh and every module', async () => {
    expect(view(ball, '-o', 'ball.html').status).toBe(0);
    const page = readFileSync(join(folder, 'ball.html'), 'utf8');
    for (const [name, array] of Object.entries((await buildModel(ball)).arrays)) {
      const bytes = gunzipSync(Buffer.from(scriptOf(page, `data-array="${name}"`), 'base64'));
      expect(bytes.equals(Buffer.from(array.buffer))).toBe(true);
    }
    const { imports } = JSON.parse(scriptOf(page, 'type="importmap"'));
    const source = atob(imports.main.split(',')[1]);
    expect(source).toMatch(/three\.js authors/);
    expect(source).not.toMatch(/\bimport ?[{*"'(]/);
    expect(page).not.toMatch(/https?:\/\//);
  });

  test("shows a surface's polygons, and keeps its names as text", () => {
    const name = '</script><b>$&';
    fileWith('a <b>.obj', `v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\ng ${name}\nf 1 2 3 4\n`);
    expect(view('a <b>.obj', '-o', 'square.html').status).toBe(0);
    const page = readFileSync(join(folder, 'square.html'), 'utf8');
    expect(page).not.toContain('<b>');
    const { title, markers, histogram } = JSON.parse(scriptOf(page, 'id="summary"'));
    expect(title).toBe('a <b>.obj');
    expect(markers).toEqual([{ id: 1, name, area: 1, centre: [0.5, 0.5, 0], test: 'marker==1' }]);
    expect([histogram[45 / 5], histogram[90 / 5]]).toEqual([4, 2]);
  });

  test.each([
    [['missing.vtu', '-o', 'older.html'], 1, /missing\.vtu/],
    [['ball.vtu', '-o', 'nowhere/page.html'], 1, /does not exist/],
    [['ball.vtu', '-o', 'ball.vtu'], 2, /\.html/],
    [['ball.vtu', '--port', '70000'], 2, /65535/],
    [['ball.vtu', '--port', '0', '-o', 'older.html'], 2, /cannot be used with/],
  ])('%j is refused', (args, status, message) => {
    const older = fileWith('older.html', 'older');
    expect(view(...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
    expect(readFileSync(older, 'utf8')).toBe('older');
  });
});

test('the server gives one page, to local names only, until Ctrl-C', async () => {
  const server = spawn(process.execPath, [COMMAND, 'view', ball]);
  onTestFinished(() => server.kill());
  const [url] = await once(createInterface(server.stdout), 'line');
  const { hostname, port } = new URL(url);
  expect(hostname).toBe('127.0.0.1');

  async function ask(options) {
    const [response] = await once(request(url, options).end(), 'response');
    return { status: response.statusCode, body: await text(response) };
  }
  const { body } = await ask({});
  expect(JSON.parse(scriptOf(body, 'id="summary"')).title).toBe('ball.vtu');
  expect((await ask({ headers: { host: `localhost:${port}` } })).body).toBe(body);
  expect(await ask({ method: 'HEAD' })).toEqual({ status: 200, body: '' });
  expect((await ask({ headers: { host: `localhost.example:${port}` } })).status).toBe(403);
  expect((await ask({ path: '/ball.vtu' })).status).toBe(404);
  expect((await ask({ method: 'POST' })).status).toBe(405);
  expect(view(ball, '--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/in use/),
  });

  server.kill('SIGINT');
  expect(await once(server, 'exit')).toEqual([0, null]);
});
