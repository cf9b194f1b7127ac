import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { check } from '../../../dist/src/index.js';
import { namesIn } from '../../../dist/src/io/step/names.js';
import { readCells } from '../../../dist/src/viewer/read-cells.js';
import { translateOnThread } from '../../../dist/workers/step.js';
import { box, cut, cylinder, oc, toStep, withSolidNames } from '../../../examples/step/cad.js';
import { relativeError } from '../../support/meshes.js';
import { scratchFiles } from '../../support/scratch-folder.js';
import { validate } from '../../support/validate.js';
import { mesh } from '../../support/warm-mesh.js';

const write = scratchFiles();
const UP = [0, 0, 1];
const pointOf = (vertices, vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)];

function facesOf(shape) {
  const faces = [];
  const walk = new oc.TopExp_Explorer(shape, oc.TopAbs_ShapeEnum.TopAbs_FACE);
  for (; walk.More(); walk.Next()) faces.push(walk.Current());
  return faces;
}

const bored = () => cut(box([-10, -10, 0], [10, 10, 4]), cylinder([0, 0, 0], UP, 2, 4));
const assembly = write(
  'assembly.step',
  withSolidNames(toStep(bored(), cylinder([0, 0, 0], UP, 2, 7)), 'block', 'pin').replace(
    /(?<=ADVANCED_FACE\(')(?=')/,
    "\\X2\\00E9\\X0\\tau''s",
  ),
);

test('touching solids share a face, keep their names, and have every node on the true faces', async () => {
  const options = { size: 3, order: 2, name: { tip: 'z > 6.99' }, boundarySize: { tip: 0.3 } };
  const result = await mesh({ file: assembly }, options);
  const { vertices, tets, regions, triangles, edgeNodes, report } = result;
  const corners = vertices.subarray(0, 3 * (tets.reduce((a, b) => Math.max(a, b)) + 1));
  const measures = validate({ vertices: corners, tets, regions, triangles });
  expect(measures.minDihedral).toBeGreaterThan(15);
  expect(relativeError(measures.volume, 1600 + 12 * Math.PI)).toBeLessThan(0.002);
  expect(report.regions.map(({ name }) => name)).toEqual(['block', 'pin']);
  expect(report.markers).toHaveLength(10);
  expect(report.markers[0].name).toBe("étau's");
  const tip = report.markers.find(({ name }) => name === 'tip');
  expect(relativeError(tip.area, 4 * Math.PI)).toBeLessThan(0.01);
  expect(result.markers.filter((marker) => marker === tip.id).length).toBeGreaterThan(200);

  const side = report.markers.filter(({ area }) =>
    [12, 16].some((it) => relativeError(area, it * Math.PI) < 0.01),
  );
  expect(side).toHaveLength(2);
  const onSide = (_, corner) =>
    side.some(({ id }) => id === result.markers[Math.floor(corner / 3)]);
  const nodes = [...triangles.filter(onSide), ...result.triangleEdgeNodes.filter(onSide)];
  expect(edgeNodes.length).toBe(1.5 * tets.length);
  for (const node of nodes)
    expect(Math.hypot(...pointOf(vertices, node).slice(0, 2))).toBeCloseTo(2, 8);
});

test('poles, seams, a cusp, a sliver and an overlap all give good tets of the right volume', async () => {
  const { gp_Pnt: Point } = oc;
  const ball = new oc.BRepPrimAPI_MakeSphere(new Point(0, 0, 0), 3).Shape();
  const core = box([-1, -1, -1], [1, 1, 1]);
  const stepped = cut(box([5, 0, 0], [11, 6, 3]), box([8, 0, 2.999], [11, 6, 3]));
  const filleted = cut(
    box([13, 0, 0], [19, 6, 6]),
    box([17, 0, 2], [19, 6, 6]),
    box([15, 0, 4], [19, 6, 6]),
    cylinder([17, 0, 4], [0, 1, 0], 2, 6),
  );
  const file = write('hard.step', toStep(ball, core, stepped, filleted));
  const result = await mesh({ file }, { size: 1.5 });
  const { volume: total, regionVolumes, minDihedral } = validate(result);
  const expected = [36 * Math.PI - 8, 8, 108, 6 * (24 - Math.PI)];
  expected.forEach((volume, i) =>
    expect(relativeError(regionVolumes[i + 1], volume)).toBeLessThan(0.015),
  );
  expect(
    relativeError(
      total,
      expected.reduce((a, b) => a + b),
    ),
  ).toBeLessThan(0.005);
  expect(minDihedral).toBeGreaterThan(15);
  expect(result.report.tets).toBeLessThan(20_000);
});

test('a cone keeps its tip', async () => {
  const corners = [
    [0, 0, 0],
    [2, 0, 0],
    [0, 0, 3],
  ].map((xyz) => new oc.gp_Pnt(...xyz));
  const outline = new oc.BRepBuilderAPI_MakeWire();
  corners.forEach((from, i) =>
    outline.Add(new oc.BRepBuilderAPI_MakeEdge(from, corners[(i + 1) % 3]).Edge()),
  );
  const section = new oc.BRepBuilderAPI_MakeFace(outline.Wire(), true).Face();
  const cone = new oc.BRepPrimAPI_MakeRevol(
    section,
    new oc.gp_Ax1(corners[0], new oc.gp_Dir(...UP)),
    false,
  );
  const result = await mesh({ file: write('cone.step', toStep(cone.Shape())) }, { size: 1 });
  expect(relativeError(validate(result).volume, 4 * Math.PI)).toBeLessThan(0.005);
  expect(Math.max(...result.vertices)).toBeCloseTo(3, 9);
  expect(result.report.warnings).toEqual([]);
});

test('lengths in metres become millimetres, and loose faces are sewn into a solid', async () => {
  const text = toStep(...facesOf(box([0, 0, 0], [1, 2, 3]))).replaceAll(
    '.MILLI.,.METRE.',
    '$,.METRE.',
  );
  const result = await mesh({ file: write('metres.STP', text) }, { size: 1000 });
  expect(relativeError(validate(result).volume, 6e9)).toBeLessThan(1e-12);
  expect(result.report.warnings).toEqual([]);
});

test('an open shell is mended, with a warning', async () => {
  const file = write('open.step', toStep(...facesOf(box([0, 0, 0], [1, 1, 3])).slice(0, 5)));
  const result = await mesh({ file }, { size: 1 });
  expect(validate(result).volume).toBeCloseTo(3, 6);
  expect(result.report.warnings.join()).toMatch(/open.step is not a sound solid/);
});

test('a solid that lacks a face is mended beside the others', async () => {
  const text = toStep(box([0, 0, 0], [1, 1, 3]), box([2, 0, 0], [3, 1, 2]));
  const broken = withSolidNames(text, 'open', 'whole').replace(/(?<=CLOSED_SHELL\('',\()#\d+,/, '');
  const result = await mesh({ file: write('half.step', broken) }, { size: 1 });
  const volumes = Object.fromEntries(
    result.report.regions.map(({ name, volume }) => [name, volume]),
  );
  expect(validate(result).volume).toBeCloseTo(5, 6);
  expect(volumes).toEqual({ open: expect.closeTo(3, 6), whole: expect.closeTo(2, 6) });
});

test('solids that are nearer than the contact distance are joined', async () => {
  const file = write(
    'gap.step',
    toStep(box([0, 0, 0], [2, 2, 1]), box([0.5, 0.5, 1.002], [1.5, 1.5, 2])),
  );
  const result = await mesh({ file }, { size: 1, contact: 0.005 });
  expect(validate(result).shells).toBe(1);
  expect(result.report.warnings).toEqual([]);
});

test('check and view take an assembly, with a marker for each face', async () => {
  const { valid, markers } = await check(assembly);
  expect([valid, markers.length]).toEqual([true, 10]);
  expect(new Set((await readCells(assembly)).markers).size).toBe(10);
});

describe('refusals', () => {
  test.each([
    ['not a model', /does not start as a STEP file/],
    [readFileSync(assembly, 'utf8').slice(0, 3000), /it has no end; it seems cut short/],
    [
      'ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n',
      /holds no solids|syntax is damaged/,
    ],
  ])('of damaged file %#', async (text, message) => {
    await expect(mesh({ file: write('bad.step', text) })).rejects.toThrow(message);
  });

  test('when OpenCASCADE takes too long', async () => {
    const file = { path: 'slow.step', bytes: readFileSync(assembly) };
    await expect(translateOnThread(file, undefined, 0)).rejects.toThrow(
      /slow.step: OpenCASCADE has not finished/,
    );
  });
});

test("a part's only solid has the part's name, and one of several its own", () => {
  const part = (n, items) => `
    #${n}1=PRODUCT('p${n}','part; ${n}','',());#${n}2=PRODUCT_DEFINITION_FORMATION('','',#${n}1);
    #${n}3=PRODUCT_DEFINITION('','',#${n}2);#${n}4=PRODUCT_DEFINITION_SHAPE('','',#${n}3);
    #${n}5=SHAPE_DEFINITION_REPRESENTATION(#${n}4,#${n}6);#${n}6=SHAPE_REPRESENTATION('',(${items}));`;
  const solids = ['Fillet1', 'left', 'NONE'].map(
    (name, i) => `#${i + 1}=MANIFOLD_SOLID_BREP('${name}',#9);`,
  );
  const names = namesIn(`/* #7=X(); */${solids.join('')}${part(1, '#1')}${part(2, '#2,#3')}`);
  expect([...names.solids]).toEqual([
    [1, 'part; 1'],
    [2, 'left'],
    [3, 'part; 2'],
  ]);
});
