// Computes the stiffness of two periodic cells with CalculiX: a uniform cube, which must give its
// material's own, and a gyroid sheet of that material.
// Usage: node examples/stiffness/stiffness.js [FOLDER]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { meshToFile } from 'octetra';
import { readRows, solve, workFolder } from '../calculix/solve.js';

// In megapascals.
const YOUNGS_MODULUS = 210_000;
const POISSONS_RATIO = 0.3;
const TOLERANCE = 1e-6;

const PERIOD = 2 * Math.PI;
const CELLS = {
  cube: { implicit: '-1', size: 1.5 },
  gyroid: { implicit: 'abs(sin(x)*cos(y) + sin(y)*cos(z) + sin(z)*cos(x)) - 0.5', size: 0.8 },
};

const AXES = [0, 1, 2];
/** The strains and stresses in CalculiX's order: xx, yy, zz, xy, xz, yz. */
const COMPONENTS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
];

function readNodeSet(model, name) {
  const [, numbers] = new RegExp(`NSET=${name}, UNSORTED\n([^*]*)`).exec(model);
  return numbers.match(/\d+/g).map(Number);
}

/** For each node on a high side: the node one period before it, and the axis. */
function readPairs(model) {
  const pairs = new Map();
  for (const axis of AXES) {
    const low = readNodeSet(model, `periodic_${'xyz'[axis]}min`);
    const high = readNodeSet(model, `periodic_${'xyz'[axis]}max`);
    high.forEach((node, i) => pairs.set(node, { before: low[i], axis }));
  }
  return pairs;
}

/**
 * A node on a high side moves as its lowest copy does, plus a control node for each period between
 * them. So a node on an edge of the cell gets one equation, as the solver demands, and not two.
 */
function equations(pairs, controls) {
  return [...pairs.keys()].flatMap((node) => {
    const terms = [];
    let lowest = node;
    for (; pairs.has(lowest); lowest = pairs.get(lowest).before) {
      terms.push(controls[pairs.get(lowest).axis]);
    }
    terms.push(lowest);
    return [1, 2, 3].flatMap((freedom) => [
      terms.length + 1,
      `${node}, ${freedom}, 1`,
      ...terms.map((term) => `${term}, ${freedom}, -1`),
    ]);
  });
}

/** A unit strain, which the control nodes impose on the whole cell. */
function step([i, j], controls) {
  const moves = AXES.flatMap((axis) =>
    AXES.map((along) => {
      const move = along === i && axis === j ? PERIOD : 0;
      return `${controls[axis]}, ${along + 1}, ${along + 1}, ${move}`;
    }),
  );
  return [
    '*STEP',
    '*STATIC',
    '*BOUNDARY',
    ...moves,
    '*EL PRINT, ELSET=region_1',
    'S, EVOL',
    '*END STEP',
  ];
}

function jobFor(name, model, nodeCount) {
  const pairs = readPairs(model);
  const controls = AXES.map((axis) => nodeCount + 1 + axis);
  const anchor = readNodeSet(model, 'periodic_xmin').find((node) => !pairs.has(node));
  return [
    `*INCLUDE, INPUT=${name}-cell.inp`,
    ...['*NODE', ...controls.map((node) => `${node}, 0, 0, 0`)],
    ...['*EQUATION', ...equations(pairs, controls)],
    ...['*MATERIAL, NAME=steel', '*ELASTIC', `${YOUNGS_MODULUS}, ${POISSONS_RATIO}`],
    '*SOLID SECTION, ELSET=region_1, MATERIAL=steel',
    ...['*BOUNDARY', `${anchor}, 1, 3`],
    ...COMPONENTS.flatMap((component) => step(component, controls)),
    '',
  ].join('\n');
}

/** For each step, the stress averaged over the cell. A tet has a line of stresses, and one of volume. */
function readStiffness(path, tetCount) {
  const rows = readRows(path);
  const stresses = rows.filter((row) => row.length === 8);
  const volumes = rows.filter((row) => row.length === 2);
  const stiffness = COMPONENTS.map(() => COMPONENTS.map(() => 0));
  stresses.forEach(([, , ...stress], i) => {
    const share = volumes[i][1] / PERIOD ** 3;
    stress.forEach((value, k) => (stiffness[Math.floor(i / tetCount)][k] += share * value));
  });
  return stiffness;
}

/** The largest difference from Hooke's law, as a share of its largest entry. */
function differenceFromMaterial(stiffness) {
  const shear = YOUNGS_MODULUS / (2 * (1 + POISSONS_RATIO));
  const lame = (2 * shear * POISSONS_RATIO) / (1 - 2 * POISSONS_RATIO);
  const hooke = (i, j) => (i < 3 && j < 3 ? lame + 2 * shear * (i === j) : shear * (i === j));
  const errors = stiffness.flatMap((row, i) =>
    row.map((value, j) => Math.abs(value - hooke(i, j))),
  );
  return Math.max(...errors) / hooke(0, 0);
}

const folder = workFolder('stiffness');
for (const [name, { implicit, size }] of Object.entries(CELLS)) {
  const path = join(folder, `${name}-cell.inp`);
  const cell = { implicit, bounds: [0, 0, 0, PERIOD, PERIOD, PERIOD] };
  const { tets, vertices } = await meshToFile(cell, path, { size, periodic: 'x,y,z' });
  writeFileSync(join(folder, `${name}.inp`), jobFor(name, readFileSync(path, 'utf8'), vertices));
  console.log(`Wrote the ${name}'s ${tets} tets and a job to ${folder}.`);

  if (!solve(folder, name)) continue;
  const stiffness = readStiffness(join(folder, `${name}.dat`), tets);
  for (const row of stiffness) {
    console.log(row.map((value) => String(Math.round(value)).padStart(9)).join(''));
  }
  if (name === 'cube') {
    const difference = differenceFromMaterial(stiffness);
    console.log(`That differs from the material's stiffness by ${difference.toExponential(1)}.`);
    process.exitCode = difference <= TOLERANCE ? 0 : 1;
  }
}
