import { statSync } from 'node:fs';
import { assemble, type Assembly } from '../../partition/assembly.js';
import { Coordinator } from '../../partition/coordinator.js';
import { improve, shortfallOf } from '../../partition/improvement.js';
import { SampleStore } from '../../partition/sample-store.js';
import { InlineExecutor } from '../../workers/pool.js';
import { InputError } from '../base/errors.js';
import type { Contents } from '../check/contents.js';
import { describeFinding } from '../check/finding.js';
import { findFaults } from '../check/volume-check.js';
import { boxOfPoints } from '../geometry/box.js';
import { measureTets } from '../geometry/quality.js';
import type { MeshFile } from '../io/elements/cells.js';
import { foreignBlock, inSpatialOrder, type ForeignBlock } from '../io/elements/foreign-block.js';
import { listNames } from '../io/elements/omissions.js';
import { readMesh } from '../io/read.js';
import { toQuadratic } from '../quadratic/quadratic-mesh.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import { splitBlock } from '../triangulation/split-block.js';
import { withWritableLabels } from './carry/labels.js';
import { lossWarnings } from './carry/losses.js';
import { NodeSets } from './carry/node-sets.js';
import { startContents } from './finish/contents.js';
import { MeshResult } from './finish/result.js';
import { scaledMesh, scaledReport } from './finish/scale.js';
import { verify } from './finish/verify.js';
import { meshFileOf, type VolumeInput } from './input/arrays.js';
import { idleOptionWarnings } from './option-effects.js';
import type { Report } from './report/report.js';
import { figuresOf, reportOn } from './report/reporting.js';
import { angleWarnings } from './report/warnings.js';
import { takeThreads } from './resources.js';
import { once } from './routes/way.js';
import type { Settings } from './settings.js';

const TETS_PER_JOB = 30_000;
/** A file so large has tets for several jobs, and workers can start while it is read. */
const LARGE_FILE_BYTES = 2e6;

interface Request {
  source: string | VolumeInput;
  outputs: string[];
  settings: Settings;
  deliver(result: MeshSource): void | Promise<void>;
}

/** Improves anyone's mesh with its boundary, interfaces and marked triangles fixed. */
export async function improveFile(
  source: string | VolumeInput,
  outputs: string[],
  settings: Settings,
  deliver: (result: MeshSource) => void | Promise<void>,
): Promise<Report> {
  const coordinator = new Coordinator(
    settings.signal,
    settings.onProgress,
    undefined,
    settings.onWarning,
  );
  coordinator.warnNow(...idleOptionWarnings(settings.request));
  const { threads, pool } = settings.resources;
  const startWorkers = once(async () => {
    coordinator.executor = await takeThreads(coordinator, threads, pool);
  });
  coordinator.executor = new InlineExecutor();
  try {
    if (isLargeFile(source)) await startWorkers();
    return await improveOn(coordinator, startWorkers, { source, outputs, settings, deliver });
  } finally {
    await coordinator.executor.close();
  }
}

function isLargeFile(source: string | VolumeInput): boolean {
  try {
    return typeof source === 'string' && statSync(source).size > LARGE_FILE_BYTES;
  } catch {
    // Its reader will say what is wrong.
    return false;
  }
}

async function improveOn(
  coordinator: Coordinator,
  startWorkers: () => Promise<void>,
  { source, outputs, settings, deliver }: Request,
): Promise<Report> {
  const path = typeof source === 'string' ? source : 'The mesh';
  const mesh = await coordinator.stage('read', async () =>
    withWritableLabels(
      typeof source === 'string' ? await readMesh(source) : meshFileOf(source),
      outputs,
    ),
  );
  const foreign = await coordinator.stage('inspect', () => blockIfValid(mesh, path));
  const nodeSets = new NodeSets(mesh);
  nodeSets.pin(foreign.samples.kinds);
  const order = settings.request.options.order ?? (mesh.edgeNodes ? 2 : 1);
  if (mesh.edgeNodes && order === 2)
    coordinator.warnings.push('The mid-edge nodes were made anew, on straight edges.');
  const store = new SampleStore(boxOfPoints(mesh.vertices), 1.5 * foreign.samples.kinds.length);
  store.append(foreign.samples);
  const given = splitBlock(store.points, foreign.block, TETS_PER_JOB).map((block) => ({ block }));
  if (given.length > 1) await startWorkers();
  const { minAngle, addsNoPoints } = settings.finish;
  const { isInner } = foreign;
  const entries = await coordinator.stage('improve', () =>
    improve(coordinator, store, given, {
      minAngle,
      addsNoPoints,
      constraints: 'fixed',
      isInner,
      isThorough: true,
    }),
  );
  const assembly = await coordinator.stage('check', () =>
    assemble(coordinator, store, entries, true),
  );
  verify(assembly, isInner);
  coordinator.warnings.push(
    ...angleWarnings(await shortfallOf(coordinator, assembly, minAngle), minAngle),
  );
  const linear = resultOf(assembly, mesh, foreign);
  const contents = startContents(coordinator, assembly, {
    markers: linear.markers,
    markerNames: mesh.markerNames,
  });
  const result: MeshSource =
    order === 2 ? await toQuadratic(linear, undefined, settings.signal) : linear;
  result.nodeSets = nodeSets.carriedTo(result, linear.numberOf);
  coordinator.warnings.push(...lossWarnings(path, mesh, foreign.looseTriangles, nodeSets, outputs));
  await coordinator.timed('write', () => deliver(scaledMesh(result, settings.scale)));
  const figures = {
    ...figuresOf(assembly.quality()),
    ...inFileNumbers(await contents(), mesh, foreign),
    leaves: given.length,
    reprocessed: 0,
    steinerPoints: 0,
  };
  return scaledReport(reportOn(coordinator, result, figures, figures.meanEdge, []), settings.scale);
}

/** Some programs turn every tet the other way, which is put right in place. */
function blockIfValid(mesh: MeshFile, path: string): ForeignBlock {
  const { tets, vertices } = mesh;
  if (tets.length === 0 || mesh.otherCells > 0) {
    const others = `cells that are no tets (${listNames(mesh.otherTypes ?? [])})`;
    throw new InputError(
      `${path} has ${mesh.otherCells > 0 ? others : 'no tets'}; only a mesh of tets alone can be improved.`,
    );
  }
  let quality = measureTets(vertices, 3, tets);
  if (quality.volume < 0) {
    for (let at = 0; at < tets.length; at += 4) tets.subarray(at, at + 2).reverse();
    quality = measureTets(vertices, 3, tets);
  }
  const sorted = inSpatialOrder(mesh);
  const { faults, twins } = findFaults(sorted, quality);
  if (faults.length === 0) return foreignBlock(sorted, twins, path);
  throw new InputError(
    `${path} is invalid (${describeFinding(faults[0])}); mesh its surface anew instead.`,
  );
}

function inFileNumbers(
  contents: Contents,
  { regionNames }: MeshFile,
  { regionOf }: ForeignBlock,
): Contents {
  const regions = contents.regions.map((region) => {
    const id = regionOf[region.id];
    return { ...region, id, name: regionNames.get(id) || `region_${id}` };
  });
  return { ...contents, regions: regions.sort((a, b) => a.id - b.id) };
}

/** With the file's own numbers for regions and markers. */
function resultOf(
  assembly: Assembly,
  { markerNames, regionNames }: MeshFile,
  { regionOf, markerOf }: ForeignBlock,
): MeshSource & Pick<MeshResult, 'numberOf'> {
  const markers = assembly.constraints.patches.map((patch) => markerOf[patch]);
  const result = new MeshResult(
    assembly,
    { regionNames },
    { kind: 'unknown' },
    { markers, markerNames },
  );
  return {
    ...result,
    regionCounts: new Map(
      [...result.regionCounts].map(([region, count]) => [regionOf[region], count]),
    ),
    numberOf: (id) => result.numberOf(id),
    vertexChunks: () => result.vertexChunks(),
    *tetChunks() {
      for (const { tets, regions } of result.tetChunks())
        yield { tets, regions: regions.map((region) => regionOf[region]) };
    },
  };
}
