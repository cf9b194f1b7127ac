import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { Pool } from '../workers/shared-pool.js';
import { HostedRun } from './host/hosted-run.js';
import {
  collectArrays,
  layerArraysOf,
  periodicPairsOf,
  type LayerArrays,
  type PeriodicPairs,
} from './triangulation/mesh-arrays.js';
import type { MeshSource } from './triangulation/mesh-source.js';
import { neighbouringTets } from './triangulation/neighbours.js';
import type { MeshOptions } from './pipeline/options.js';
import { resolveSettings, type Settings } from './pipeline/settings.js';
import type { Check } from './pipeline/check.js';
import type { MeshChunk } from './pipeline/chunks.js';
import type { DomainInput } from './pipeline/input/load.js';
import type { Result, Sources } from './pipeline/finish/result.js';
import type { SurfaceInput, VolumeInput } from './pipeline/input/arrays.js';
import type { Report } from './pipeline/report/report.js';

export {
  AbortError,
  InputError,
  LimitError,
  MeshingError,
  OctetraError,
  OutputError,
  UsageError,
} from './base/errors.js';
export type { Progress } from '../partition/coordinator.js';
export type { Check, DomainInput, MeshChunk, MeshOptions, Pool, Report };

/** With `layers` it also has the `LayerArrays`, and otherwise with `exact` and `keep` the `Sources`. */
export interface Mesh extends Partial<Sources>, Partial<LayerArrays> {
  /** x, y, z of each vertex. With `order: 2`, the nodes on edges follow the corners. */
  vertices: Float64Array;
  /** Four vertex indices for each tet, from 0, with det(b - a, c - a, d - a) > 0. */
  tets: Int32Array;
  /** The region of each tet, from 1. */
  regions: Int32Array;
  /** Boundary and interfaces: three vertex indices for each triangle, anticlockwise from outside or from the lower region. */
  triangles: Int32Array;
  /** The marker of each triangle, from 1. */
  markers: Int32Array;
  /** Of those markers and regions that the input names. */
  markerNames: Record<number, string>;
  regionNames: Record<number, string>;
  /** With `order: 2`: for each tet, the nodes on its edges 01, 12, 02, 03, 13 and 23. */
  edgeNodes?: Int32Array;
  /** With `order: 2`: for each triangle, the nodes on its edges 01, 12 and 02. */
  triangleEdgeNodes?: Int32Array;
  /** With `exude`: the weight of each vertex, a squared radius. */
  weights?: Float64Array;
  /** With `periodic`, by axis: pairs of vertex indices, each on the low side and then one period on. */
  periodicPairs?: PeriodicPairs;
  /** On request: for each tet, the tet opposite each of its four vertices, or -1. */
  neighbours?: Int32Array;
  report: Report;
}

/** Meshes a domain into typed arrays. Rejects with an `OctetraError`. */
export async function mesh(domain: DomainInput, options: MeshOptions = {}): Promise<Mesh> {
  const hosted = await HostedRun.start('mesh', [domain], options);
  if (hosted) return hosted.result();
  const { runPipeline } = await import('./pipeline/run.js');
  return collecting(options, (deliver) => runPipeline(domain, resolveSettings(options), deliver));
}

async function collecting(
  { neighbours }: MeshOptions,
  run: (deliver: (result: Result) => void) => Promise<Report>,
): Promise<Mesh> {
  let arrays!: Omit<Mesh, 'report'>;
  const report = await run((result) => {
    arrays = {
      ...collectArrays(result),
      markers: result.markers,
      markerNames: Object.fromEntries(result.markerNames ?? []),
      regionNames: Object.fromEntries(result.regionNames ?? []),
      ...(result.weights && { weights: result.weights }),
      ...(result.layers && layerArraysOf(result.layers)),
      ...periodicPairsOf(result),
      ...result.sources?.(),
    };
  });
  if (neighbours) arrays.neighbours = neighbouringTets(arrays.tets, report.vertices);
  return { ...arrays, report };
}

/**
 * Meshes a domain into files, whose extensions pick the formats, without a second copy of the mesh
 * in memory. If it fails, older files are left whole.
 */
export async function meshToFile(
  domain: DomainInput,
  paths: string | string[],
  options: MeshOptions = {},
): Promise<Report> {
  const hosted = await HostedRun.start('meshToFile', [domain, paths], options);
  if (hosted) return hosted.result();
  const { runPipeline } = await import('./pipeline/run.js');
  const outputs = [paths].flat();
  const settings = resolveSettings(options, 'meshToFile', outputs);
  if (settings.surfaceOnly) {
    const { checkSurfacePath, writeSurface } = await import('./io/write.js');
    for (const path of outputs) await checkSurfacePath(path);
    return runPipeline(domain, settings, (result) =>
      writeSurface(outputs, { ...result, ...collectArrays(result) }, options.signal),
    );
  }
  const scratchFolder = outputs.length > 0 ? dirname(outputs[0]) : tmpdir();
  return writing(outputs, settings, (deliver) =>
    runPipeline(domain, settings, deliver, nearestFolder(scratchFolder)),
  );
}

/** A format may make its folder only when it is written. */
function nearestFolder(path: string): string {
  return existsSync(path) || path === dirname(path) ? path : nearestFolder(dirname(path));
}

/** Checks the outputs before the run, and warns after it of what their formats leave out. */
async function writing(
  outputs: string[],
  { write }: Settings,
  run: (deliver: (mesh: MeshSource) => Promise<void>) => Promise<Report>,
): Promise<Report> {
  const { checkOutputPath, omissionsOf, writeMesh } = await import('./io/write.js');
  for (const path of outputs) await checkOutputPath(path);
  let omissions: string[] = [];
  const report = await run((mesh) => {
    omissions = omissionsOf(outputs, mesh);
    return writeMesh(outputs, mesh, write);
  });
  report.warnings.push(...omissions);
  return report;
}

/** Hands the checked mesh over in chunks, each made only when it is asked for. */
export async function* meshChunks(
  domain: DomainInput,
  options: MeshOptions = {},
): AsyncGenerator<MeshChunk> {
  const hosted = await HostedRun.start('meshChunks', [domain], options);
  if (hosted) return yield* hosted.chunks<MeshChunk>();
  const { chunksOf } = await import('./pipeline/chunks.js');
  yield* chunksOf(domain, resolveSettings(options, 'meshChunks'));
}

/** Threads for many meshes, to be given as the option `pool`. Close it when done. */
export function createPool(options: Pick<MeshOptions, 'threads'> = {}): Pool {
  return new Pool(resolveSettings(options).resources.threads);
}

/** Judges a volume mesh from any program, or a surface. Rejects only if it cannot be read. */
export async function check(input: string | VolumeInput | SurfaceInput): Promise<Check> {
  return (await import('./pipeline/check.js')).checkInput(input);
}

type ImproveOptions = Pick<
  MeshOptions,
  | 'minAngle'
  | 'refine'
  | 'order'
  | 'scale'
  | 'mshVersion'
  | 'neighbours'
  | 'threads'
  | 'pool'
  | 'signal'
  | 'onProgress'
  | 'onWarning'
>;

/** Removes the slivers of a mesh, keeping its boundary, regions and markers, and writes it. */
export function improve(
  input: string | VolumeInput,
  outputPaths: string | string[],
  options?: ImproveOptions,
): Promise<Report>;
/** Without paths, it returns the mesh as arrays. */
export function improve(input: string | VolumeInput, options?: ImproveOptions): Promise<Mesh>;
export async function improve(
  input: string | VolumeInput,
  second?: string | string[] | ImproveOptions,
  third?: ImproveOptions,
): Promise<Report | Mesh> {
  const outputs = typeof second === 'string' || Array.isArray(second) ? [second].flat() : undefined;
  const options = third ?? (outputs ? undefined : (second as ImproveOptions)) ?? {};
  const hosted = await HostedRun.start('improve', outputs ? [input, outputs] : [input], options);
  if (hosted) return hosted.result();
  const settings = resolveSettings(options, 'improve', outputs);
  const { improveFile } = await import('./pipeline/improve-file.js');
  if (!outputs) return collecting(options, (deliver) => improveFile(input, [], settings, deliver));
  return writing(outputs, settings, (deliver) => improveFile(input, outputs, settings, deliver));
}
