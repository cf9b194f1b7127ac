// A block is the part of a workpiece in one cell of space. Triangles that reach out of the cell are
// fixed, and edits stay within it, so those of two blocks can neither conflict nor cross.
import { concatenated, gather, IntList, resized } from '../../base/arrays.js';
import type { Box } from '../../geometry/box.js';
import { cellsOfTriangle, type KdCuts } from '../../spatial/kd-cuts.js';
import { renumbered } from '../compact-surface.js';
import {
  mapColumns,
  rowsOf,
  SAMPLE_TABLE,
  stacked,
  TRIANGLE_TABLE,
  VERTEX_TABLE,
} from './columns.js';
import type { Rules, Workpiece } from './workpiece.js';

/** Its rules have a row for each of its triangles, and its flat triangles are their own faces. */
export interface SurfaceBlock {
  work: Workpiece;
  rules: Rules;
  /** The first so many triangles are fixed. */
  fixedCount: number;
  cell: Box;
}

/** Where a block's rows came from. */
export interface Origin {
  vertices: Int32Array;
  triangles: Int32Array;
  fixedCount: number;
}

export function pendingTriangles({ triangles, pending }: Workpiece): Int32Array {
  const listed = new IntList();
  for (let at = 0; at < triangles.length; at += 3) {
    if (pending[triangles[at]] | pending[triangles[at + 1]] | pending[triangles[at + 2]]) {
      listed.push(at / 3);
    }
  }
  return listed.view();
}

/** The blocks in which there is work. */
export function cutBlocks(
  work: Workpiece,
  rules: Rules,
  cuts: KdCuts,
): { block: SurfaceBlock; origin: Origin }[] {
  const { vertices, triangles, pending, sampleOwners } = work;
  const lists = cuts.boxes.map(() => ({
    fixed: new IntList(),
    free: new IntList(),
    samples: new IntList(),
    hasWork: false,
  }));
  const homes = new Int32Array(triangles.length / 3).fill(-1);
  /** Among the free triangles of its home. */
  const places = new Int32Array(homes.length);
  const cells = new IntList();
  for (let t = 0; t < homes.length; t++) {
    const a = triangles[3 * t];
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    cells.length = 0;
    cellsOfTriangle(cuts, vertices, 3 * a, 3 * b, 3 * c, cells);
    const isPending = (pending[a] | pending[b] | pending[c]) > 0;
    for (let i = 0; i < cells.length; i++) {
      const list = lists[cells.data[i]];
      list.hasWork ||= isPending;
      (cells.length > 1 ? list.fixed : list.free).push(t);
    }
    if (cells.length > 1) continue;
    homes[t] = cells.data[0];
    places[t] = lists[homes[t]].free.length - 1;
  }
  for (let sample = 0; sample < sampleOwners.length; sample++) {
    const home = homes[sampleOwners[sample]];
    if (home >= 0) lists[home].samples.push(sample);
  }

  const zeros = new Int32Array(pending.length);
  return lists.flatMap(({ fixed, free, samples, hasWork }, cell) => {
    if (!hasWork) return [];
    const fixedCount = fixed.length;
    const rows = concatenated([fixed.view(), free.view()]);
    const { sources, faces, stuck, triangles } = rowsOf(TRIANGLE_TABLE, work, rows);
    const local = renumbered(triangles, zeros);
    const ownSamples = rowsOf(SAMPLE_TABLE, work, samples.view());
    const ownWork = {
      ...rowsOf(VERTEX_TABLE, work, local.ids),
      triangles: local.triangles,
      sources,
      faces: faces.map((face, t) => (face < 0 ? -1 : t)),
      stuck,
      ...ownSamples,
      sampleOwners: ownSamples.sampleOwners.map((t) => fixedCount + places[t]),
    };
    const ownRules = {
      ...rules,
      labels: gather(rules.labels, 1, sources),
      sides: gather(rules.sides, 1, sources),
      isOuter: gather(rules.isOuter, 1, sources),
      planes: gather(
        rules.planes,
        6,
        faces.map((face) => Math.max(0, face)),
      ),
    };
    const block = { work: ownWork, rules: ownRules, fixedCount, cell: cuts.boxes[cell] };
    return { block, origin: { vertices: local.ids, triangles: rows, fixedCount } };
  });
}

/**
 * Puts reshaped blocks in place of their free triangles. Their `sources` and `faces` name the
 * triangles that each block was given. Vertices keep their numbers, even those that are gone.
 */
export function joinBlocks(
  work: Workpiece,
  results: { work: Workpiece; origin: Origin }[],
): Workpiece {
  const isTaken = new Uint8Array(work.sources.length);
  for (const { origin } of results) {
    for (let i = origin.fixedCount; i < origin.triangles.length; i++) {
      isTaken[origin.triangles[i]] = 1;
    }
  }
  const rest = restOf(work, isTaken);
  const added = results.map(({ work: own, origin }) =>
    mapColumns(VERTEX_TABLE, (name, width) => own[name].subarray(width * origin.vertices.length)),
  );
  const vertexTable = stacked(VERTEX_TABLE, [work, ...added]);
  vertexTable.pending.fill(0, 0, work.pending.length);

  let vertexCount = work.pending.length;
  let triangleCount = rest.sources.length;
  const parts = results.map(({ work: own, origin }) => {
    const givenCount = origin.vertices.length;
    const ids = resized(origin.vertices, own.pending.length);
    for (let vertex = givenCount; vertex < ids.length; vertex++) ids[vertex] = vertexCount++;
    writeBack(vertexTable, own, ids);
    const firstTriangle = triangleCount;
    triangleCount += own.sources.length;
    return {
      ...own,
      triangles: own.triangles.map((vertex) => ids[vertex]),
      sources: own.sources.map((t) => work.sources[origin.triangles[t]]),
      faces: own.faces.map((t) => (t < 0 ? -1 : work.faces[origin.triangles[t]])),
      sampleOwners: own.sampleOwners.map((t) => firstTriangle + t),
    };
  });
  return {
    ...vertexTable,
    ...stacked(TRIANGLE_TABLE, [rest, ...parts]),
    ...stacked(SAMPLE_TABLE, [rest, ...parts]),
  };
}

/** The triangles that no block took, and their samples. */
function restOf(work: Workpiece, isTaken: Uint8Array): Workpiece {
  const triangles = new IntList();
  const numbers = new Int32Array(isTaken.length);
  for (let t = 0; t < isTaken.length; t++) {
    numbers[t] = triangles.length;
    if (!isTaken[t]) triangles.push(t);
  }
  const samples = new IntList();
  for (let sample = 0; sample < work.sampleOwners.length; sample++) {
    if (!isTaken[work.sampleOwners[sample]]) samples.push(sample);
  }
  const { sampleOwners, ...columns } = rowsOf(SAMPLE_TABLE, work, samples.view());
  return {
    ...work,
    ...rowsOf(TRIANGLE_TABLE, work, triangles.view()),
    ...columns,
    sampleOwners: sampleOwners.map((t) => numbers[t]),
  };
}

/** A block owns the vertices of its free triangles, but may also leave others pending. */
function writeBack(
  table: Pick<Workpiece, keyof typeof VERTEX_TABLE>,
  own: Workpiece,
  ids: Int32Array,
): void {
  for (let vertex = 0; vertex < ids.length; vertex++) {
    table.pending[ids[vertex]] |= own.pending[vertex];
  }
  for (let corner = 0; corner < own.triangles.length; corner++) {
    const vertex = own.triangles[corner];
    const id = ids[vertex];
    for (let axis = 0; axis < 3; axis++) {
      table.vertices[3 * id + axis] = own.vertices[3 * vertex + axis];
    }
    table.inputRanks[id] = own.inputRanks[vertex];
    table.singularRanks[id] = own.singularRanks[vertex];
    table.debts[id] = own.debts[vertex];
  }
}
