import { holds, type Box } from '../geometry/box.js';
import { Sphere } from '../geometry/centres.js';
import { auditBlock, type Audit } from '../triangulation/audit.js';
import { TetList, type Block } from '../triangulation/block.js';
import { LatticePatch } from './lattice-patch.js';
import { Refiner } from './refiner.js';
import { Label, RestrictedDelaunay } from './restricted.js';
import { SampleList } from './sample-list.js';
import { samplesWithin, type SampleArrays, type SampleView } from './samples.js';
import { InteriorSeeder } from './seed-interior.js';
import { SurfaceSeeder } from './seed-surface.js';
import { hasPlainLattice, type RefineContext } from './settings.js';
import { Territory, type Zones } from './zones.js';

interface SeedJob {
  samples: SampleView;
  box: Box;
  largestSize: number;
  coreOnly: boolean;
}

const seeds = new SampleList();

export function seedLeaf(context: RefineContext, job: SeedJob): SampleArrays {
  seeds.count = 0;
  new InteriorSeeder(context, job.box, job.largestSize, seeds).run(job.samples);
  if (!job.coreOnly) new SurfaceSeeder(context, job.box, job.largestSize, seeds).run(job.samples);
  return seeds.toArrays();
}

interface RefineJob {
  samples: SampleView;
  box: Box;
  zones: Zones;
  /** The zones of the neighbours that run after this job, in the same round. */
  later: Zones[];
  /** The most samples that the box may come to hold. */
  capacity: number;
  /** The most points that may be added for the radius-edge bound. */
  allowance?: number;
  /** Whether an earlier job stopped half-way here. */
  suspect: boolean;
  /** Whether to leave the surface alone, and make only the tets whose balls keep clear of it. */
  coreOnly: boolean;
}

interface RefineResult {
  added: SampleArrays;
  deleted: Int32Array;
  deferred: Float64Array;
  /** Of the allowance. */
  spent?: number;
  /** The n-th added sample appears here as ~n. Absent if the leaf overflowed. */
  blocks?: Block[];
  /** Of each block that needs no stitching, made while its tets are in the cache. */
  audits?: (Audit | undefined)[];
}

/** Room for each sample that a leaf starts with, and for those that refinement adds. */
const VERTICES_PER_SAMPLE = 2;
const TETS_PER_SAMPLE = 12;

// A thread keeps its arrays between jobs, but nothing in them.
const stamped = new TetList(1 << 20);
const loose = new TetList(1 << 19);

/** Triangulates a leaf with its margin, refines it, and returns the tets of its territory. */
export function refineLeaf(context: RefineContext, job: RefineJob): RefineResult {
  const { samples, zones, later, allowance } = job;
  const loaded = samplesWithin(samples, zones.read);
  const { lattice } = context.settings;
  const keptClear = job.coreOnly ? context.domain : undefined;
  const patch = LatticePatch.among(samples, loaded, lattice, zones.read, keptClear);
  const emittedLater = later.map(({ emit }) => emit);
  const territory = new Territory(zones.emit, emittedLater);
  const none = new SampleList().toArrays();
  let result: RefineResult = { added: none, deleted: new Int32Array(), deferred: none.points };
  stamped.count = loose.count = 0;

  const isStampedOnly = job.coreOnly && hasPlainLattice(context);
  if (!isStampedOnly) {
    const writtenLater = later.map(({ write }) => write);
    const unattended = new Territory(zones.emit, writtenLater);
    const mesh = new RestrictedDelaunay();
    const active = patch ? withoutQuietSites(loaded, samples, patch) : loaded;
    const refiner = new Refiner(mesh, context, { zones, unattended, samples, patch, allowance });
    mesh.reserveVertices(VERTICES_PER_SAMPLE * active.length);
    mesh.reserveTets(TETS_PER_SAMPLE * active.length);
    mesh.begin(context.domain, zones, patch, job.coreOnly);
    refiner.load(active, job.suspect);
    const finished = refiner.run(job.capacity - countWithin(loaded, samples, job.box));
    const { added, deleted, deferred, spent } = refiner;
    result = { added: added.toArrays(), deleted: deleted.copy(), deferred: deferred.copy(), spent };
    if (!finished) return result;
    emitKernelTets(mesh, territory, zones.radius);
  }
  patch?.stamp(territory, samples.features, stamped, loose);
  const blocks = [loose.view(false), stamped.view(true)].filter((block) => block.tets.length > 0);
  const audits = blocks.map((block) =>
    block.stamped || isStampedOnly ? auditBlock(samples.points, block) : undefined,
  );
  return { ...result, blocks, audits };
}

function withoutQuietSites(
  ids: Int32Array,
  samples: SampleArrays,
  patch: LatticePatch,
): Int32Array {
  const kept = new Int32Array(ids.length);
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    if (!patch.isQuiet(samples, ids[i])) kept[count++] = ids[i];
  }
  return kept.subarray(0, count);
}

function countWithin(ids: Int32Array, { points }: SampleArrays, box: Box): number {
  let count = 0;
  for (let i = 0; i < ids.length; i++) {
    const at = 4 * ids[i];
    if (holds(box, points[at], points[at + 1], points[at + 2])) count++;
  }
  return count;
}

function emitKernelTets(mesh: RestrictedDelaunay, territory: Territory, radius: number): void {
  const { corners, centres, ids } = mesh;
  for (let tet = 0; tet < mesh.tetCount; tet++) {
    if (!mesh.isAlive(tet)) continue;
    const region = mesh.label(tet);
    if (region <= Label.Outside) continue;
    const centre = Sphere.Stride * tet;
    if (!territory.holds(centres[centre], centres[centre + 1], centres[centre + 2])) continue;
    const isSmall = centres[centre + Sphere.RadiusSquared] <= radius * radius;
    if (!isSmall && !mesh.isCertain(tet)) continue;
    const at = 4 * tet;
    loose.add(
      ids[corners[at]],
      ids[corners[at + 1]],
      ids[corners[at + 2]],
      ids[corners[at + 3]],
      region,
    );
  }
}
