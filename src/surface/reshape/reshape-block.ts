import { gather, IntList } from '../../base/arrays.js';
import { grown } from '../../geometry/box.js';
import { SurfaceKernel } from '../../kernel/surface-instance.js';
import { excerptIn, type IndexedSurface } from '../parts.js';
import type { SurfaceBlock } from './blocks.js';
import { mapColumns, SAMPLE_TABLE, TRIANGLE_TABLE, VERTEX_TABLE } from './columns.js';
import type { Workpiece } from './workpiece.js';

/** A job's budget for splits: so many vertices, and one more for each triangle. */
const SPARE_VERTICES = 12_000;

export interface ReshapeJob extends SurfaceBlock {
  /** What the tolerance is measured against. */
  reference: IndexedSurface;
}

/**
 * Collapses, flips, moves and splits, towards well-shaped triangles within the tolerance. Returns all
 * the block's vertices, and the triangles that take the place of its free ones.
 */
export function reshapeBlock({ work, rules, fixedCount, cell, reference }: ReshapeJob): Workpiece {
  const kernel = new SurfaceKernel();
  const { calls } = kernel;
  const count = work.sources.length;
  calls.setScales(rules.size, rules.tolerance, rules.noise, +rules.isMended);
  calls.openSurface(work.pending.length, count, SPARE_VERTICES + count);
  kernel.setReference(excerptIn(reference, grown(cell, rules.tolerance)));
  calls.openBlock(work.sampleOwners.length, rules.sharpCosine);
  kernel.write({
    ...work,
    labels: rules.labels,
    sides: rules.sides,
    isOuter: rules.isOuter,
    planes: rules.planes,
    cell: Float64Array.from(cell),
  });
  calls.linkSurface(fixedCount);
  calls.reshape(rules.spareDepth);

  const column = (name: keyof Workpiece, length: number): Workpiece[keyof Workpiece] =>
    kernel.viewLike(work[name], name, length);
  const vertexCount = kernel.valueOf('vertexCount');
  const triangleCount = kernel.valueOf('triangleCount');
  const sampleCount = kernel.valueOf('sampleCount');
  const alive = kernel.listTriangles(fixedCount);
  const numbers = new Int32Array(triangleCount);
  alive.forEach((t, i) => (numbers[t] = i));
  const owners = kernel.view(Int32Array, 'sampleOwners', sampleCount);
  const kept = new IntList(sampleCount);
  for (let sample = 0; sample < sampleCount; sample++) {
    if (owners[sample] >= 0) kept.push(sample);
  }
  const samples = mapColumns(SAMPLE_TABLE, (name, width) =>
    gather(column(name, width * sampleCount), width, kept.view()),
  );
  return {
    ...mapColumns(VERTEX_TABLE, (name, width) => column(name, width * vertexCount).slice()),
    ...mapColumns(TRIANGLE_TABLE, (name, width) =>
      gather(column(name, width * triangleCount), width, alive),
    ),
    ...samples,
    sampleOwners: samples.sampleOwners.map((t) => numbers[t]),
  };
}
