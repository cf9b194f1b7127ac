// What every way starts from, and what it returns.
import type { BlockEntry } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import type { SampleStore } from '../../../partition/sample-store.js';
import { openDomain, type DomainData } from '../../domain/open-domain.js';
import type { ImproveRules } from '../../improve/improve-block.js';
import type { TrueBoundary } from '../../quadratic/quadratic-mesh.js';
import type { LoadedDomain } from '../input/loaded.js';
import type { Plan } from '../plan/plan.js';
import type { Report } from '../report/report.js';
import type { Resources } from '../resources.js';

/** A run whose input is inspected and whose sizes are chosen. */
export interface Run {
  coordinator: Coordinator;
  input: LoadedDomain;
  plan: Plan;
  resources?: Pick<Resources, 'prepareForReshaped'>;
}

/** How the patches of the constrained faces relate to an input surface's triangles. */
export type Provenance =
  /** For each patch, an input triangle that it lies on; and the sample of the input's first vertex. */
  | { kind: 'facets'; seeds: Int32Array; firstVertex: number }
  /** Each patch lies on one of the input's. */
  | { kind: 'patches' }
  | { kind: 'unknown' };

/** A mesh before it is improved and checked. */
export interface Built {
  /** What gives the mesh its markers and its regions' names. A way may bring its own. */
  input: LoadedDomain;
  provenance: Provenance;
  store: SampleStore;
  /** In their final order. Those without an audit are new or have changed. */
  entries: BlockEntry[];
  /** In place of blocks, for a surface that encloses nothing. */
  sheet?: { triangles: Int32Array; patches: Int32Array };
  /** What improvement may change on the constrained faces. */
  constraints: ImproveRules['constraints'];
  /** For the nodes on edges to follow. */
  trueBoundary?: TrueBoundary;
  /** Said only of the way that succeeds. */
  warnings: string[];
  counts: Pick<Report, 'leaves' | 'reprocessed' | 'steinerPoints'>;
}

/** Has all further jobs work on this domain, without the protecting balls of an earlier way. */
export async function useDomain({ coordinator, plan }: Run, data: DomainData): Promise<void> {
  const { context } = plan;
  const isOpen = coordinator.data.domain === data;
  if (isOpen && !context.settings.balls) return;
  if (!isOpen) context.domain = await openDomain(data);
  context.settings.balls = undefined;
  coordinator.data = { ...coordinator.data, domain: data };
  coordinator.renew();
}
