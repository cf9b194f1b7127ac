import { IntList, shared, sharedCopy } from '../src/base/arrays.js';
import { renumbered } from '../src/surface/compact-surface.js';
import { addQuality, emptyQuality, type Quality } from '../src/geometry/quality.js';
import { topologyOf, type Topology } from '../src/surface/topology.js';
import type { Audit } from '../src/triangulation/audit.js';
import { countOf, withConstraints, type Block } from '../src/triangulation/block.js';
import type { Coordinator } from './coordinator.js';
import type { SampleStore } from './sample-store.js';
import { mapBrief } from './schedule.js';
import { pairConstraints, type Constraints } from './constraints.js';

/** A block of a mesh, with its audit if it has not changed since that was made. */
export interface BlockEntry {
  block: Block;
  audit?: Audit;
}

export type AuditedBlock = Required<BlockEntry>;

/** A whole mesh, as audited blocks in a fixed order, over one store of samples. */
export class Assembly {
  private knownConstraints: Constraints | undefined;
  private knownTopology: Topology | undefined;

  /** With `hasSheets`, a constrained face may have the same region on both sides. */
  constructor(
    readonly store: SampleStore,
    readonly entries: AuditedBlock[],
    private readonly hasSheets = false,
  ) {}

  get constraints(): Constraints {
    return (this.knownConstraints ??= pairConstraints(
      this.entries.map(({ block }) => block),
      this.hasSheets,
    ));
  }

  /** Of the outer boundary. */
  get topology(): Topology {
    return (this.knownTopology ??= this.findTopology());
  }

  private findTopology(): Topology {
    const { triangles, ids } = renumbered(this.outerBoundary(), this.store.scratch());
    const topology = topologyOf(triangles, ids.length);
    return { ...topology, pinched: topology.pinched.map((vertex) => ids[vertex]) };
  }

  outerBoundary(): Int32Array {
    const { triangles, regions } = this.constraints;
    const outer = new IntList(triangles.length);
    for (let t = 0; 3 * t < triangles.length; t++) {
      if (regions[2 * t + 1] > 0) continue;
      outer.push3(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    }
    return outer.view();
  }

  /** Flags the patches that have tets on both sides. */
  innerPatches(): Uint8Array {
    const { patches, regions } = this.constraints;
    const isInner = shared(
      Uint8Array,
      patches.reduce((most, patch) => Math.max(most, patch + 1), 0),
    );
    patches.forEach((patch, t) => (isInner[patch] |= +(regions[2 * t + 1] > 0)));
    return isInner;
  }

  quality(): Quality {
    return this.entries.reduce((sum, { audit }) => addQuality(sum, audit.quality), emptyQuality());
  }

  regionCounts(): Map<number, number> {
    const counts = new Map<number, number>();
    for (const { audit } of this.entries) {
      for (const [region, count] of audit.regionCounts) {
        counts.set(region, (counts.get(region) ?? 0) + count);
      }
    }
    return new Map([...counts].sort(([a], [b]) => a - b));
  }

  /** The vertices at which some face is neither matched nor constrained, in order of first use. */
  unmatchedVertices(): Int32Array {
    const sums = this.store.scratch();
    for (const { audit } of this.entries) accumulate(audit, sums);
    const found = new IntList();
    for (const { audit } of this.entries) takeNonZero(audit.residuals, sums, found);
    return found.copy();
  }

  /** The blocks, with only those listed faces that are constrained, on the given patches. */
  withPatches(patches: Int32Array): BlockEntry[] {
    let { triangleOfFace } = this.constraints;
    return this.entries.map((entry) => {
      const { block } = entry;
      if (!block.constraints?.length) return entry;
      const constraints = knownConstraints(block.constraints, triangleOfFace, patches);
      triangleOfFace = triangleOfFace.subarray(block.constraints.length / 2);
      return { block: withConstraints(block, constraints) };
    });
  }

  /** Numbers the vertices in order of first use: the id of each, and each id's number. */
  numbering(): { ids: Int32Array; numbers: Int32Array } {
    const numbers = this.store.takeScratch().fill(-1);
    const ids = new IntList(this.store.count);
    for (const { audit } of this.entries) numberNew(audit.vertices, numbers, ids);
    return { ids: ids.view(), numbers };
  }
}

/** Audits what is not audited yet. */
export async function assemble(
  coordinator: Coordinator,
  store: SampleStore,
  entries: BlockEntry[],
  hasSheets = false,
): Promise<Assembly> {
  const filled = entries.filter(({ block }) => countOf(block) > 0);
  const unaudited = filled.filter(({ audit }) => !audit);
  await mapBrief(coordinator, unaudited, async (entry) => {
    entry.audit = await coordinator.run('audit', { points: store.points, block: entry.block });
  });
  return new Assembly(store, filled as AuditedBlock[], hasSheets);
}

function accumulate({ residuals }: Audit, sums: Int32Array): void {
  for (let at = 0; at < residuals.length; at += 2) sums[residuals[at]] += residuals[at + 1];
}

function takeNonZero(residuals: Int32Array, sums: Int32Array, found: IntList): void {
  for (let at = 0; at < residuals.length; at += 2) {
    if (sums[residuals[at]] === 0) continue;
    sums[residuals[at]] = 0;
    found.push(residuals[at]);
  }
}

function knownConstraints(
  listed: Int32Array,
  triangleOfFace: Int32Array,
  patches: Int32Array,
): Int32Array {
  const kept = new IntList(listed.length);
  for (let face = 0; 2 * face < listed.length; face++) {
    if (triangleOfFace[face] >= 0) kept.push2(listed[2 * face], patches[triangleOfFace[face]]);
  }
  return sharedCopy(kept.view());
}

function numberNew(vertices: Int32Array, numbers: Int32Array, ids: IntList): void {
  for (let i = 0; i < vertices.length; i++) {
    if (numbers[vertices[i]] >= 0) continue;
    numbers[vertices[i]] = ids.length;
    ids.push(vertices[i]);
  }
}
