/** From the lowest layer up. A file may import from its own layer and from those before it. */
const LAYERS = [
  ['src/base/'],
  ['src/kernel/'],
  ['src/geometry/'],
  ['src/spatial/'],
  ['src/surface/'],
  ['src/triangulation/', 'src/wasm/'],
  ['src/domain/', 'src/sizing/', 'src/features/'],
  [
    'src/refine/',
    'src/recover/',
    'src/improve/',
    'src/certify/',
    'src/quadratic/',
    'src/periodic/',
    'src/layers/',
    'src/check/',
  ],
  ['src/io/'],
  ['src/profile/', 'workers/'],
  ['partition/'],
  ['src/pipeline/'],
  ['src/index.ts', 'src/host/', 'src/batch/', 'src/cli/', 'src/viewer/'],
];

const startingWith = (paths) => `^(${paths.join('|')})`;

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) => ({
      name: 'no-upward-import',
      severity: 'error',
      from: { path: startingWith(layer) },
      to: { path: startingWith(LAYERS.slice(index + 1).flat()) },
    })),
    { name: 'no-circle', severity: 'error', from: {}, to: { circular: true } },
    {
      name: 'not-in-a-layer',
      severity: 'error',
      from: {},
      to: { path: '^(src|workers|partition)/', pathNot: startingWith(LAYERS.flat()) },
    },
  ],
  options: {
    // Imports of types alone count too.
    tsPreCompilationDeps: true,
    includeOnly: '^(src|workers|partition)/',
  },
};
