// Small runs of the command line that take every route and use every format.
import { gzipSync } from 'node:zlib';
import { imageOf, inr, nifti, nrrd, voxelBytes } from '../test/support/images.js';
import * as meshFiles from '../test/support/mesh-files.js';
import * as polyhedra from '../test/support/polyhedra.js';
import {
  box,
  griddedBox,
  icosphere,
  merge,
  toOff,
  torus,
  transform,
  translate,
} from '../test/support/shapes.js';
import { BINARY_FILES, lines, TEXT_FILES } from '../test/support/surface-files.js';
import { vtuFile } from '../test/support/vtu-files.js';

function withoutFirst(count, { vertices, triangles }) {
  return { vertices, triangles: triangles.slice(3 * count) };
}

/** Two cells that share a facet, each with a seed. */
function twoCells() {
  const square = ['0 0', '1 0', '1 1', '0 1'];
  const nodes = [0, 1, 2].flatMap((z) => square.map((place) => `${place} ${z}`));
  const levels = [0, 4, 8].map((first) => [0, 1, 2, 3].map((i) => first + i));
  const sides = [0, 4].flatMap((first) =>
    [0, 1, 2, 3].map((i) => [i, (i + 1) % 4, ((i + 1) % 4) + 4, i + 4].map((n) => first + n)),
  );
  const facets = [...levels, ...sides].map((facet, i) => [`1 0 ${i % 3}`, `4 ${facet.join(' ')}`]);
  return lines(
    ['12 3 0 0', nodes.map((node, i) => `${i} ${node}`)],
    ['11 1', facets],
    ['0', '2', '0 0.5 0.5 0.5 7 0.002', '1 0.5 0.5 1.5 9 -1'],
  );
}

/** Six tets round the diagonal of each cell of a sheared grid, which has slivers. */
function shearedMesh(cells) {
  const side = cells + 1;
  const [points, tets] = [[], []];
  const steps = [1, side, side * side];
  for (let n = 0; n < side ** 3; n++) {
    const [i, j, k] = steps.map((step) => Math.floor(n / step) % side);
    points.push(`${i + 1.3 * j} ${j + 0.9 * k} ${k + ((7 * n) % 5) / 50} 0`);
    if (Math.max(i, j, k) === cells) continue;
    ['012', '120', '201', '021', '102', '210'].forEach((axes, order) => {
      const path = [n + 1];
      for (const axis of axes) path.push(path.at(-1) + steps[axis]);
      if (order >= 3) path.unshift(...path.splice(1, 1));
      tets.push(`${path.join(' ')} ${i < cells / 2 ? 1 : 2}`);
    });
  }
  return lines(
    ['MeshVersionFormatted 2', 'Dimension 3'],
    ['Vertices', points.length, points, 'Tetrahedra', tets.length, tets, 'End'],
  );
}

const SURFACES = {
  box: box(),
  grid: polyhedra.askew(griddedBox(4)),
  ball: icosphere(2),
  dense: icosphere(3),
  torus: torus(1, 0.4, 20, 10),
  twisted: polyhedra.schoenhardt(),
  chazelle: polyhedra.chazelle(),
  cone: polyhedra.cone(24),
  wedge: polyhedra.wedge(5),
  knife: polyhedra.wedge(0.5),
  plate: box([0, 0, 0], [1, 1, 1e-4]),
  grating: polyhedra.grating(2),
  nested: polyhedra.nestedCubes(3, 2, 1),
  seam: polyhedra.flipped(polyhedra.withSeam(box(), 0, [0.25, 0.5]), (t) => t % 3 === 0),
  wheel: merge(box([-1, -1, -1], [1, 1, 1]), polyhedra.wheel(5)),
  open: withoutFirst(4, icosphere(2)),
  sheet: withoutFirst(200, icosphere(2)),
  crossed: merge(box(), box([0.5, 0.4, 0.3], [1.5, 1.4, 1.3])),
  mirrored: transform(box(), ([x, y, z]) => [-x, y, z]),
  shifted: translate(box(), [0.5, 0.4, 0.3]),
  inner: icosphere(1, 0.5),
};

const labels = imageOf([12, 12, 12], (x, y, z) =>
  Math.hypot(x - 5.5, y - 5.5, z - 5.5) > 4.5 ? 0 : 1 + (x > 5),
);
const grey = imageOf([12, 12, 12], (x, y, z) => 5 - Math.hypot(x - 5.5, y - 5.5, z - 5.5));
const voxels = voxelBytes(labels.values);
const tetgen = Object.entries(meshFiles.tetgenFiles(1)).map(([end, text]) => [`tet.${end}`, text]);

/** Each of these holds one tet. */
const SAMPLES = [
  ...TEXT_FILES,
  ...BINARY_FILES,
  ...meshFiles.TEXT_MESHES,
  ...meshFiles.BINARY_MESHES,
  ['packed.stl.gz', gzipSync(TEXT_FILES[0][1])],
  ['assembly.inp', meshFiles.ASSEMBLY],
  ['scene.gltf', meshFiles.gltf(meshFiles.DATA_URI)],
  ['scene.glb', meshFiles.glb()],
];

export const INPUTS = new Map([
  ...Object.entries(SURFACES).map(([name, surface]) => [`${name}.off`, toOff(surface)]),
  ...SAMPLES,
  ...tetgen,
  ['cells.poly', twoCells()],
  [
    'tet.smesh',
    lines('4 3 0 0', '1 0 0 0', '2 1 0 0', '3 0 1 0', '4 0 0 1', '4 0') +
      lines('3 1 3 2', '3 1 2 4', '3 2 3 4', '3 1 4 3', '0', '0'),
  ],
  ['sheared.mesh', shearedMesh(5)],
  ['labels.nii', nifti(labels)],
  ['grey.nii', nifti(grey, { type: 'Float32' })],
  ['labels.nrrd', nrrd(labels, ['type: uchar', 'encoding: gzip'], gzipSync(voxels))],
  ['labels.inr', inr(labels, ['TYPE=unsigned fixed', 'PIXSIZE=8 bits'], voxels)],
  ['points.csv', lines('x,y,z', '0.5,0.5,0.5', '0.2,0.3,0.9')],
  [
    'sizes.vtu',
    vtuFile([
      {
        vertices: [0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 3],
        tets: [0, 1, 2, 3],
        sizes: [0.1, 0.4, 0.4, 0.4],
      },
    ]),
  ],
]);

const BOUNDS = '--bounds=-2,-2,-2,2,2,2';
const BALL = `--implicit x^2+y^2+z^2-1 ${BOUNDS}`;
const LEAVES = '--leaf-size 300 --threads 2';
const outputs = (...extensions) => extensions.map((extension) => `-o out.${extension}`).join(' ');
const EVERY_OUTPUT = outputs('vtu', 'vtk', 'msh', 'mesh', 'inp', 'node');

/** Stands for the lowest limit that a build accepts, at which it spills its tets. */
export const LEAST_MEMORY = 'LEAST';

/** The arguments of `mesh`. Without `-o`, a case writes a file that has regions and markers. */
const MESHES = {
  'exact-box': 'box.off --size 0.15',
  'exact-grid': 'grid.off --size 0.25',
  'exact-torus': 'torus.off --size 0.25',
  'exact-chazelle': 'chazelle.off --size 0.4',
  'exact-wedge': 'wedge.off --size 0.2',
  'exact-cone': 'cone.off --size 0.3',
  'exact-nested': 'nested.off --size 1',
  'exact-repaired': 'seam.off --size 0.3 --no-improve',
  'exact-sheets': 'wheel.off --size 0.5 --boundary exact',
  'exact-bound': 'ball.off --size 0.3 --max-radius-edge 1.5',
  'exact-leaves': `ball.off --size 0.12 ${LEAVES}`,
  'exact-spill': `ball.off --size 0.1 --leaf-size 2000 --max-memory ${LEAST_MEMORY}`,
  'no-refine': 'grating.off --no-refine',
  'keep-dense': 'dense.off --size 0.15 --boundary keep',
  'keep-twisted': 'twisted.off --boundary keep --no-refine',
  'keep-chazelle': 'chazelle.off --size 0.4 --boundary keep',
  'delaunay-torus': 'torus.off --size 0.4 --delaunay',
  'delaunay-wedge': 'wedge.off --size 0.3 --delaunay',
  'exude-exact': `box.off --size 0.25 --exude ${outputs('vtu', 'vtk')}`,
  'exude-function': `${BALL} --size 0.3 --exude -o out.vtu`,
  'remesh-smooth': 'dense.off --size 0.25 --boundary remesh',
  'remesh-creases': 'cone.off --size 0.2 --boundary remesh',
  'remesh-leaves': `box.off --size 0.1 --boundary remesh ${LEAVES}`,
  'remesh-crossed': 'crossed.off --size 0.25 --faults faults.off',
  'remesh-open': 'open.off --size 0.3',
  'fallback-plate': 'plate.off --size 0.2 --boundary remesh',
  'fallback-knife': 'knife.off --size 0.2 --boundary remesh',
  'parts-touching': 'box.off mirrored.off --size 0.3',
  'parts-nested': 'ball.off inner.off --size 0.3 --boundary remesh',
  'parts-crossing': 'box.off shifted.off --size 0.25',
  'poly-seeds': 'cells.poly --size 0.4',
  'function-lattice': `${BALL} --size 0.1 --interior lattice`,
  'function-refine': `${BALL} --size 0.2 --interior refine --max-radius-edge 1.4`,
  'function-creases': `--implicit max(hypot(x,y)-1,abs(z)-0.6) ${BOUNDS} --size 0.25`,
  'function-regions': `${BALL} --implicit hypot(x-0.8,y,z)-0.7 --size 0.3`,
  'function-leaves': `${BALL} --size 0.12 ${LEAVES}`,
  'function-spill': `${BALL} --size 0.1 --leaf-size 2000 --max-memory ${LEAST_MEMORY} -o out.vtu`,
  'certify-tunnel': `--implicit max(hypot(x,y,z)-1,0.1-hypot(x,y)) ${BOUNDS} --size 0.4 --certify`,
  'image-labels': 'labels.nii --size 1.5',
  'image-grey': 'grey.nii --iso 1 --size 1.5',
  'sizes-graded': `${BALL} --size 0.1+0.4*abs(z) --grading 0.3`,
  'sizes-local': 'ball.off inner.off --size 0.4 --region-size 2=0.2 --boundary-size 1=0.3',
  'sizes-points': 'box.off --size-from sizes.vtu --points points.csv',
  'surface-creases': 'box.off --size 0.2 --surface-only -o out.stl -o out.obj',
  'surface-sheet': 'sheet.off --size 0.2 --surface-only -o out.off -o out.ply',
  'order2-creases': 'cone.off --size 0.3 --boundary remesh --order 2',
  'order2-function': `${BALL} --size 0.4 --order 2`,
  'write-linear': `cells.poly --size 0.5 ${EVERY_OUTPUT}`,
  'write-quadratic': `box.off --size 0.5 --order 2 ${EVERY_OUTPUT}`,
  'write-msh2': 'cells.poly --size 0.5 --msh-version 2.2',
  'read-labels.nrrd': 'labels.nrrd --size 3 --no-improve',
  'read-labels.inr': 'labels.inr --size 3 --no-improve',
  ...Object.fromEntries(
    [...SAMPLES.map(([name]) => name), 'tet.node', 'tet.smesh'].map((name) => [
      `read-${name}`,
      `${name} --no-refine --no-improve`,
    ]),
  ),
};

function withDefaults(command) {
  const output = command.includes(' -o ') ? '' : ' -o out.msh';
  const threads = command.includes('--threads') ? '' : ' --threads 1';
  return `${command}${output}${threads} --report report.json`;
}

export const CASES = [
  ...Object.entries(MESHES).map(([name, words]) => [name, withDefaults(`mesh ${words}`)]),
  ['improve', withDefaults('improve sheared.mesh')],
  ['check-volume', 'check sheared.mesh --json'],
  ['check-surface', 'check torus.off --json'],
].map(([name, command]) => ({ name, args: command.split(' ') }));
