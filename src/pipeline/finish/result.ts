import type { Assembly } from '../../../partition/assembly.js';
import { lookUp } from '../../base/arrays.js';
import type { Marking } from '../../surface/default-markers.js';
import { countOf } from '../../triangulation/block.js';
import type { MeshSource, TetChunk } from '../../triangulation/mesh-source.js';
import type { LoadedDomain } from '../input/loaded.js';
import { matchVertices } from '../input/pieces.js';
import type { Figures } from '../report/reporting.js';
import type { Provenance } from '../routes/built.js';
import { facesOf, sourceFinder } from './marking.js';
import { gatherPoints } from '../../geometry/points.js';

export interface Sources {
  /** The mesh's index for each vertex of the input, or -1 for one that no face uses. */
  inputVertices: Int32Array;
  /** For each triangle, the input face on which its centroid lies. */
  sourceFaces: Int32Array;
}

export type Result = MeshSource & Partial<Pick<MeshResult, 'sources' | 'inputVertices'>>;

export interface Outcome {
  result: Result;
  figures: Figures;
}

const CHUNK_VERTICES = 1 << 16;

/** A checked mesh, numbered by first use so that its bytes do not depend on sample ids. */
export class MeshResult implements MeshSource {
  readonly vertexCount: number;
  readonly tetCount: number;
  readonly regionCounts: Map<number, number>;
  readonly triangles: Int32Array;
  readonly markers: Int32Array;
  readonly markerNames: Map<number, string>;
  readonly regionNames: Map<number, string> | undefined;
  weights: Float64Array | undefined;
  private readonly ids: Int32Array;
  private readonly numbers: Int32Array;

  constructor(
    private readonly assembly: Assembly,
    private readonly input: Partial<LoadedDomain>,
    private readonly provenance: Provenance,
    marking: Marking,
  ) {
    const { constraints } = assembly;
    const { ids, numbers } = assembly.numbering();
    this.ids = ids;
    this.numbers = numbers;
    this.vertexCount = ids.length;
    this.tetCount = assembly.entries.reduce((sum, { block }) => sum + countOf(block), 0);
    this.regionCounts = assembly.regionCounts();
    this.triangles = lookUp(
      constraints.triangles,
      numbers,
      new Int32Array(constraints.triangles.length),
    );
    this.markers = marking.markers;
    this.markerNames = marking.markerNames;
    this.regionNames = input.regionNames;
  }

  /** The number of the vertex that a sample became, or -1. */
  numberOf(id: number): number {
    return this.numbers[id];
  }

  gatherWeights(): void {
    const { points } = this.assembly.store;
    this.weights = Float64Array.from(this.ids, (id) => points[4 * id + 3]);
  }

  /** Only an exact boundary has them. */
  sources(): Sources | undefined {
    const inputVertices = this.inputVertices();
    if (!inputVertices) return undefined;
    const file = this.input.file ?? this.input;
    const sourceOf = sourceFinder(file, facesOf(this.assembly));
    const { sourceFace } = file.surface!;
    return { inputVertices, sourceFaces: this.markers.map((_, t) => sourceFace[sourceOf(t)]) };
  }

  inputVertices(): Int32Array | undefined {
    const { input, provenance, numbers } = this;
    if (!input.surface || provenance.kind !== 'facets') return undefined;
    const { vertices, vertexOf } = (input.file ?? input).surface!;
    const kept = input.file && matchVertices(vertices, input.surface);
    return vertexOf
      .map((vertex) => (vertex >= 0 && kept ? kept[vertex] : vertex))
      .map((vertex) => (vertex < 0 ? -1 : numbers[provenance.firstVertex + vertex]));
  }

  *vertexChunks(): Iterable<Float64Array> {
    const chunk = new Float64Array(3 * Math.min(CHUNK_VERTICES, this.vertexCount));
    for (let first = 0; first < this.vertexCount; first += CHUNK_VERTICES) {
      const ids = this.ids.subarray(first, first + CHUNK_VERTICES);
      yield gatherPoints(this.assembly.store.points, ids, 4, chunk);
    }
  }

  *tetChunks(): Iterable<TetChunk> {
    const { entries } = this.assembly;
    const longest = entries.reduce((most, { block }) => Math.max(most, countOf(block)), 0);
    const tets = new Int32Array(4 * longest);
    const regions = new Int32Array(longest);
    for (const { block } of entries) {
      regions.set(block.regions);
      yield {
        tets: lookUp(block.tets, this.numbers, tets),
        regions: regions.subarray(0, block.regions.length),
      };
    }
  }
}
