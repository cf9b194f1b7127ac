import { setImmediate } from 'node:timers/promises';
import type { Crease } from '../features/creases.js';
import { type Domain, Hit } from '../domain/domain.js';
import { IntList } from '../base/arrays.js';
import type { PeriodicCell } from '../geometry/periodic-cell.js';
import { distanceAt } from '../geometry/vectors.js';
import { collectVertices, type MeshSource, type TetChunk } from '../triangulation/mesh-source.js';
import { curveCreaseEdges } from './crease-nodes.js';
import { EdgeTable } from './edge-table.js';
import { Nodes } from './nodes.js';
import { SideNodes } from './side-nodes.js';
import { Untangler } from './untangler.js';
import { throwIfAborted } from '../base/errors.js';

/** The true surface that a mesh's triangles approximate. */
export interface TrueBoundary {
  domain: Domain;
  creases: Crease[];
  cell?: PeriodicCell;
}

/** Gives the edges of the mesh's triangles their places on a surface that it knows otherwise. */
type EdgeCurver = (nodes: Nodes) => void;

/** Nodes, tets or edges in one step. */
const BATCH = 1 << 14;
/** In edge lengths: a surface farther from an edge's middle is not the one that the edge follows. */
const REACH = 0.5;

/**
 * Wraps a linear mesh as one of ten-node tets, without a copy of its tets. With a `boundary`, the
 * nodes of its triangles go onto the surface; without, every edge is straight.
 */
export async function toQuadratic(
  linear: MeshSource,
  boundary?: TrueBoundary | EdgeCurver,
  signal?: AbortSignal,
): Promise<MeshSource> {
  const { vertexCount, tetCount, regionCounts, triangles, markers } = linear;
  // By Euler's formula there are about this many edges, less half the triangles.
  const edges = new EdgeTable(vertexCount, vertexCount + tetCount + markers.length);
  edges.addAll(triangles, 3);
  const nodes = new Nodes(collectVertices(linear), edges, boundary ? edges.count : 0);
  for (const { tets } of linear.tetChunks()) {
    edges.addAll(tets, 4);
    await pause(signal);
  }
  const quadratic: MeshSource = {
    order: 2,
    vertexCount: vertexCount + edges.count,
    tetCount,
    regionCounts,
    vertexChunks: () => nodeChunks(nodes),
    tetChunks: () => tetChunks(linear, edges),
    triangles: edges.withEdgeNodes(triangles, 3, new Int32Array(2 * triangles.length)),
    markers,
    markerNames: linear.markerNames,
    regionNames: linear.regionNames,
  };
  if (boundary) {
    let sideNodes: SideNodes | undefined;
    if (typeof boundary === 'function') {
      boundary(nodes);
    } else {
      curveCreaseEdges(nodes, boundary.creases);
      await curveOtherEdges(nodes, boundary.domain, signal);
      sideNodes = boundary.cell && new SideNodes(nodes, boundary.cell);
      sideNodes?.curve(boundary.domain, triangles);
    }
    const curved = await findCurvedTets(quadratic, nodes, signal);
    do {
      const untangler = new Untangler(nodes, curved);
      while (untangler.runRound()) await pause(signal);
    } while (sideNodes?.equalize());
  }
  return quadratic;
}

/** Lets an abort arrive. */
async function pause(signal?: AbortSignal): Promise<void> {
  await setImmediate();
  throwIfAborted(signal);
}

async function curveOtherEdges(nodes: Nodes, domain: Domain, signal?: AbortSignal): Promise<void> {
  const { vertices, edges } = nodes;
  const hit = new Float64Array(Hit.Stride);
  for (let edge = 0; edge < nodes.surfaceEdgeCount; edge++) {
    if (edge % BATCH === 0) await pause(signal);
    if (nodes.isCurved(edge)) continue;
    const x = nodes.middle(edge, 0);
    const y = nodes.middle(edge, 1);
    const z = nodes.middle(edge, 2);
    const length = distanceAt(vertices, 3 * edges.end(edge, 0), 3 * edges.end(edge, 1));
    if (domain.project(x, y, z, REACH * length, hit)) nodes.curve(edge, hit);
  }
}

async function findCurvedTets(
  quadratic: MeshSource,
  nodes: Nodes,
  signal?: AbortSignal,
): Promise<Int32Array> {
  const curved = new IntList();
  for (const { tets } of quadratic.tetChunks()) {
    for (let at = 0; at < tets.length; at += 10) {
      let isCurved = false;
      for (let i = 4; i < 10; i++) isCurved ||= nodes.isCurved(tets[at + i] - nodes.vertexCount);
      if (isCurved) for (let i = 0; i < 10; i++) curved.push(tets[at + i]);
    }
    await pause(signal);
  }
  return curved.view();
}

function* nodeChunks(nodes: Nodes): Iterable<Float64Array> {
  yield nodes.vertices;
  const chunk = new Float64Array(3 * BATCH);
  for (let first = 0; first < nodes.edges.count; first += BATCH) {
    const count = Math.min(BATCH, nodes.edges.count - first);
    for (let i = 0; i < count; i++) {
      const node = nodes.vertexCount + first + i;
      for (let axis = 0; axis < 3; axis++) chunk[3 * i + axis] = nodes.coordinate(node, axis);
    }
    yield chunk.subarray(0, 3 * count);
  }
}

function* tetChunks(linear: MeshSource, edges: EdgeTable): Iterable<TetChunk> {
  const chunk = new Int32Array(10 * BATCH);
  for (const { tets, regions } of linear.tetChunks()) {
    for (let first = 0; first < regions.length; first += BATCH) {
      yield {
        tets: edges.withEdgeNodes(tets.subarray(4 * first, 4 * (first + BATCH)), 4, chunk),
        regions: regions.subarray(first, first + BATCH),
      };
    }
  }
}
