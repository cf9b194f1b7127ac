import { shared } from '../src/base/arrays.js';
import { degreesOf } from '../src/geometry/quality.js';
import type { ImproveResult, ImproveRules } from '../src/improve/improve-block.js';
import { qualityBars } from '../src/improve/improver.js';
import { addShortfall, noShortfall, type Shortfall } from '../src/improve/shortfall.js';
import { renumberAdded, type Part } from '../src/triangulation/block.js';
import { joinParts, splitPart } from '../src/triangulation/split-block.js';
import { ShelvedPart } from '../workers/spill-file.js';
import type { Assembly, Draft } from './assembly.js';
import type { Coordinator } from './coordinator.js';
import type { SampleStore } from './sample-store.js';
import { mapAll, mapBrief } from './schedule.js';

const TETS_PER_JOB = 40_000;
/** Where each round after the first cuts its tets into jobs, so that no seam stays in one place. */
const SEAM_SKEWS = [0.42, 0.6, 0.5];

/**
 * Improves every part that may have poor tets, with the faces between parts frozen. Then the tets
 * round what is still bad at those seams are taken out, and improved as new parts.
 */
export async function improve(
  coordinator: Coordinator,
  store: SampleStore,
  drafts: Draft[],
  rules: ImproveRules,
): Promise<Draft[]> {
  let done = drafts.filter((draft) => isFinished(draft, rules.minAngle));
  let parts = drafts.filter((draft) => !isFinished(draft, rules.minAngle)).map(({ part }) => part);
  for (let round = 0; ; round++) {
    const results = await mapAll(coordinator, parts, async (part) => {
      const job = { ...rules, samples: store.arrays(), part, isFirst: round === 0 };
      return commit(store, await coordinator.run('improve', job));
    });
    done = [...done, ...results.map(({ part }) => ({ part }))];
    if (round === SEAM_SKEWS.length || results.every(({ wanted }) => wanted.length === 0))
      return done;

    const isWanted = shared(Uint8Array, store.count);
    for (const { wanted } of results) wanted.forEach((id) => (isWanted[id] = 1));
    const taken = await mapBrief(coordinator, done, (draft) =>
      takeTets(coordinator, draft, isWanted),
    );
    parts = splitPart(store.points, joinParts(taken.flat()), TETS_PER_JOB, SEAM_SKEWS[round]);
  }
}

/** Lattice tets beside the stamped ones often make up a whole part. */
function isFinished({ part, audit }: Draft, minAngle: number): boolean {
  if (part.stamped || !audit) return part.stamped;
  const cosine = Math.max(audit.quality.mostCosine, -audit.quality.leastCosine);
  return 1 - cosine * cosine > qualityBars(minAngle).polish;
}

/** No other job of the round has a vertex that this one moved, so it can be committed at once. */
function commit(
  store: SampleStore,
  { part, added, moved, places, wanted }: ImproveResult,
): { part: Part; wanted: Int32Array } {
  const first = store.append(added);
  store.move(moved, places);
  if (part instanceof ShelvedPart) part.firstAdded = first;
  else if (added.kinds.length > 0) renumberAdded(part.tets, first);
  renumberAdded(wanted, first);
  return { part, wanted };
}

async function takeTets(
  coordinator: Coordinator,
  draft: Draft,
  isWanted: Uint8Array,
): Promise<Part[]> {
  if (draft.audit && !draft.audit.vertices.some((id) => isWanted[id])) return [];
  const { parts: halves } = await coordinator.run('extract', { part: draft.part, isWanted });
  if (!halves) return [];
  draft.part = halves[0];
  draft.audit = undefined;
  return [halves[1]];
}

export async function shortfallOf(
  coordinator: Coordinator,
  { pieces, store }: Assembly,
  minAngle: number,
): Promise<Shortfall> {
  const short = pieces.filter(({ audit }) => degreesOf(audit.quality.mostCosine) < minAngle);
  const found = await mapAll(coordinator, short, ({ part }) =>
    coordinator.run('shortfall', { points: store.points, part, minAngle }),
  );
  return found.reduce(addShortfall, noShortfall());
}
