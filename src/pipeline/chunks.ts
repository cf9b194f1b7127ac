import { tmpdir } from 'node:os';
import { throwIfAborted } from '../base/errors.js';
import {
  layerArraysOf,
  periodicPairsOf,
  type LayerArrays,
  type PeriodicPairs,
} from '../triangulation/mesh-arrays.js';
import type { MeshSource } from '../triangulation/mesh-source.js';
import type { DomainInput } from './input/load.js';
import type { Report } from './report/report.js';
import { runPipeline } from './run.js';
import type { Settings } from './settings.js';

/** The kinds come in this order. Indices count from 0 over all chunks, and every array is new. */
export type MeshChunk =
  | {
      kind: 'start';
      vertexCount: number;
      tetCount: number;
      markerNames: Record<number, string>;
      regionNames: Record<number, string>;
      periodicPairs?: PeriodicPairs;
    }
  | { kind: 'vertices'; vertices: Float64Array }
  | { kind: 'weights'; weights: Float64Array }
  | { kind: 'tets'; tets: Int32Array; regions: Int32Array }
  | ({ kind: 'layers' } & LayerArrays)
  | { kind: 'triangles'; triangles: Int32Array; markers: Int32Array }
  | { kind: 'report'; report: Report };

/** Holds the run in its last stage for as long as the caller takes. */
export async function* chunksOf(
  domain: DomainInput,
  settings: Settings,
): AsyncGenerator<MeshChunk> {
  let offer!: (source: MeshSource) => void;
  let release!: () => void;
  const offered = new Promise<MeshSource>((resolve) => (offer = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  const deliver = (source: MeshSource): Promise<void> => {
    offer(source);
    return released;
  };
  const run = runPipeline(domain, settings, deliver, tmpdir());
  try {
    const source = await Promise.race([offered, run.then(() => offered)]);
    for (const chunk of chunksIn(source)) {
      throwIfAborted(settings.signal);
      yield chunk;
    }
  } finally {
    release();
    await run.catch(() => {});
  }
  yield { kind: 'report', report: await run };
}

function* chunksIn(source: MeshSource): Iterable<MeshChunk> {
  const { vertexCount, tetCount, triangles, markers } = source;
  const markerNames = Object.fromEntries(source.markerNames ?? []);
  const regionNames = Object.fromEntries(source.regionNames ?? []);
  yield {
    kind: 'start',
    vertexCount,
    tetCount,
    markerNames,
    regionNames,
    ...periodicPairsOf(source),
  };
  for (const vertices of source.vertexChunks())
    yield { kind: 'vertices', vertices: vertices.slice() };
  if (source.weights) yield { kind: 'weights', weights: source.weights };
  for (const { tets, regions } of source.tetChunks())
    yield { kind: 'tets', tets: tets.slice(), regions: regions.slice() };
  if (source.layers) yield { kind: 'layers', ...layerArraysOf(source.layers) };
  yield { kind: 'triangles', triangles, markers };
}
