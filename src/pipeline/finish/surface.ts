import { assemble } from '../../../partition/assembly.js';
import type { Coordinator } from '../../../partition/coordinator.js';
import { buildLeaves } from '../../../partition/octree.js';
import { Refinement } from '../../../partition/refinement.js';
import { SampleStore } from '../../../partition/sample-store.js';
import { mapAll } from '../../../partition/schedule.js';
import { orientedAlike } from '../../surface/sheets.js';
import { MeshingError } from '../../base/errors.js';
import { formatPoint } from '../../geometry/box.js';
import { compactSurface } from '../../surface/compact-surface.js';
import type { TriangleSurface } from '../../surface/surface.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { distanceSquaredAt, dotAt, normalAt } from '../../geometry/vectors.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import type { Options } from '../options.js';
import { Protector } from '../../refine/protector.js';
import { patchesBetweenCreases } from '../../refine/boundary-patches.js';
import { zonesAround } from '../../refine/zones.js';
import { buildMesh } from '../routes/choose.js';
import { findCreases } from '../routes/creases.js';
import type { LoadedDomain } from '../input/load.js';
import { markConstraints, type Marking } from './marking.js';
import { emptiness, type Plan } from '../plan/plan.js';
import { ballBudget } from '../routes/remesh.js';
import type { Outcome } from '../run.js';
import { verify } from './verify.js';
import { edgeRingsOf } from '../../surface/edge-rings.js';

interface Made {
  surface: TriangleSurface;
  marking: Marking;
  volume: number;
  leaves: number;
  reprocessed: number;
  steinerPoints: number;
}

/** The surface mesh alone, as a mesh without tets. */
export async function makeSurface(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
): Promise<Outcome> {
  const make = plan.context.settings.isSheet ? sampleSheet : boundSolid;
  const { surface, marking, ...counts } = await make(coordinator, input, plan, options);
  const result: MeshSource = {
    vertexCount: surface.vertices.length / 3,
    tetCount: 0,
    regionCounts: new Map(),
    vertexChunks: () => [surface.vertices],
    tetChunks: () => [],
    triangles: Int32Array.from(surface.triangles),
    ...marking,
  };
  return {
    result,
    figures: {
      ...counts,
      ...measure(surface),
      minDihedral: 0,
      maxDihedral: 0,
      dihedralHistogram: [],
    },
  };
}

/** The tets, left unrefined, are what shows the boundary to be closed and not to cross itself. */
async function boundSolid(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
): Promise<Made> {
  const { store, entries, provenance, leaves, reprocessed, steinerPoints } = await buildMesh(
    coordinator,
    input,
    plan,
    options,
  );
  return coordinator.stage('check', async () => {
    const assembly = await assemble(coordinator, store, entries);
    if (assembly.entries.length === 0) throw emptiness(input);
    verify(assembly);
    const { triangles } = assembly.constraints;
    const { volume } = assembly.quality();
    return {
      surface: compactSurface(store.points, triangles),
      marking: markConstraints(input, assembly, provenance, options.featureAngle, plan.extent),
      volume,
      leaves,
      reprocessed,
      steinerPoints,
    };
  });
}

/** A sheet's borders are protected like creases. */
async function sampleSheet(
  coordinator: Coordinator,
  input: LoadedDomain,
  plan: Plan,
  options: Options,
): Promise<Made> {
  const { context, extent, leafSize, expectedSamples } = plan;
  const { size, settings } = context;
  const creases = await findCreases(input, plan, options.featureAngle, coordinator.warnings);
  const protector = new Protector(creases, size, settings.tolerance);
  const protection = await coordinator.stage('protect', () =>
    protector.run(ballBudget(expectedSamples)),
  );
  if (!protection) {
    const place = formatPoint(...protector.crowdedPlace!);
    throw new MeshingError(
      `The borders of ${input.name} almost touch near ${place}; choose a smaller size.`,
    );
  }
  settings.balls = protection.table;
  coordinator.renew();
  const store = new SampleStore(extent, 2 * expectedSamples);
  const refinement = new Refinement(coordinator, context, store, extent, leafSize);
  const leaves = buildLeaves(context, extent, leafSize);
  refinement.add(protection.samples);
  await coordinator.stage('seed', () => refinement.seed(leaves));
  await coordinator.stage('refine', () => refinement.refine(leaves));
  const lists = await coordinator.stage('stitch', () =>
    mapAll(coordinator, leaves, ({ box, radius }) => {
      const zones = zonesAround(box, radius, settings);
      return coordinator.run('facets', { samples: store.view(zones.read), box, zones });
    }),
  );
  const found = Int32Array.from(lists.flatMap((list) => [...list]));
  const rings = edgeRingsOf(found, store.count);
  const { triangles } = orientedAlike({ triangles: found, rings }, store.count);
  const { patches, lostBall } = patchesBetweenCreases(triangles, store, settings.balls);
  if (lostBall >= 0) {
    const place = formatPoint(...store.pointOf(lostBall));
    coordinator.warnings.push(
      `A border or a sharp edge is broken near ${place}; a smaller size may resolve it.`,
    );
  }
  const { reprocessed } = refinement;
  return {
    surface: compactSurface(store.points, triangles),
    marking: markConstraints(
      input,
      { store, constraints: { triangles, patches } },
      { kind: 'patches' },
      options.featureAngle,
      extent,
    ),
    volume: 0,
    leaves: refinement.leaves,
    reprocessed,
    steinerPoints: 0,
  };
}

function measure({ vertices, triangles }: TriangleSurface): {
  meanEdge: number;
  minTriangleAngle: number;
} {
  const normal = new Float64Array(3);
  let lengths = 0;
  let least = Math.PI;
  for (let corner = 0; corner < triangles.length; corner++) {
    const o = 3 * triangles[corner];
    const a = 3 * triangles[nextCorner(corner)];
    const b = 3 * triangles[previousCorner(corner)];
    lengths += Math.sqrt(distanceSquaredAt(vertices, o, a));
    least = Math.min(
      least,
      Math.atan2(normalAt(vertices, o, a, b, normal), dotAt(vertices, o, a, b)),
    );
  }
  return { meanEdge: lengths / triangles.length, minTriangleAngle: (least * 180) / Math.PI };
}
