import { IntList, sharedCopy } from '../base/arrays.js';
import { FaceMap } from '../base/face-map.js';
import { SIDE_COUNT, type PeriodicCell } from '../geometry/periodic-cell.js';
import { patchesBetweenCreases } from '../refine/boundary-patches.js';
import type { SampleArrays } from '../refine/samples.js';
import type { RefineContext } from '../refine/settings.js';
import { TetList, type Block } from '../triangulation/block.js';
import { splitBlock, TETS_PER_BLOCK } from '../triangulation/split-block.js';
import { isOnSurface, Kind } from '../triangulation/vertex-kind.js';
import { CellRegions } from './cell-regions.js';
import { CellTriangulation } from './cell-triangulation.js';
import { MarginRefiner } from './margin-refiner.js';
import { seedCell, type Draft } from './seeds.js';
import { SideRefiner } from './side-refiner.js';

export interface CellJob extends Draft {
  cell: PeriodicCell;
}

export interface CellResult {
  samples: SampleArrays;
  /** Over those samples, from 0. The sides are the first patches, each with its own number. */
  blocks: Block[];
}

/** Makes a periodic mesh from the inner points of one that is not. */
export function meshCell(context: RefineContext, job: CellJob): CellResult {
  const mesh = new CellTriangulation(context, job.cell);
  const sideRefiner = new SideRefiner(mesh);
  const balls = seedCell(mesh, sideRefiner, job);
  new MarginRefiner(mesh, sideRefiner).run();
  const { regions } = new CellRegions(mesh);

  const samples = {
    points: mesh.points.slice(0, 4 * mesh.vertexCount),
    kinds: mesh.kinds.slice(0, mesh.vertexCount),
    features: new Int32Array(mesh.vertexCount),
  };
  for (const [vertex, ball] of balls) {
    samples.features[vertex] = ball;
    if (mesh.sides[vertex]) samples.kinds[vertex] = Kind.Corner;
  }
  const block = solidBlock(mesh, regions, samples);
  return { samples, blocks: splitBlock(samples.points, block, TETS_PER_BLOCK) };
}

function solidBlock(mesh: CellTriangulation, regions: Uint16Array, samples: SampleArrays): Block {
  const { corners, neighbours } = mesh;
  const { kinds } = samples;
  const tets = new TetList(mesh.tetCount);
  const faces: number[] = [];
  const listed = new IntList();
  for (let tet = 0, at = 0; tet < mesh.tetCount; tet++, at += 4) {
    if (regions[tet] === 0) continue;
    for (let face = at; face < at + 4; face++) {
      if (regions[neighbours[face] >> 2] === regions[tet]) continue;
      faces.push(face);
      listed.push2(4 * tets.count + (face & 3), mesh.sideOf(face));
      for (let k = 1; k < 4; k++) {
        if (!isOnSurface(kinds[corners[face ^ k]])) kinds[corners[face ^ k]] = Kind.Surface;
      }
    }
    tets.add(corners[at], corners[at + 1], corners[at + 2], corners[at + 3], regions[tet]);
  }
  const patches = innerPatches(mesh, regions, samples, faces);
  faces.forEach((face, i) => {
    if (mesh.sideOf(face) < 0) listed.data[2 * i + 1] = patches.getAt(corners, face);
  });
  return { ...tets.take(false), constraints: sharedCopy(listed.view()) };
}

/** The patch of each face that is on no side, as seen from both its tets. */
function innerPatches(
  mesh: CellTriangulation,
  regions: Uint16Array,
  samples: SampleArrays,
  faces: number[],
): FaceMap {
  const { corners, neighbours } = mesh;
  const behind = (face: number): number => regions[neighbours[face] >> 2];
  const once = faces.filter((face) => mesh.sideOf(face) < 0 && regions[face >> 2] > behind(face));
  const triangles = Int32Array.from(
    once.flatMap((face) => [1, 2, 3].map((k) => corners[face ^ k])),
  );
  const { patches } = patchesBetweenCreases(triangles, samples, mesh.context.settings.balls);
  const numbers = new Map<string, number>();
  const patchOf = new FaceMap(faces.length);
  once.forEach((face, t) => {
    // Two interfaces that meet on a side seem to be one, without that side's triangles.
    const key = `${patches[t]} ${regions[face >> 2]} ${behind(face)}`;
    if (!numbers.has(key)) numbers.set(key, SIDE_COUNT + numbers.size);
    for (const seen of [face, neighbours[face]]) patchOf.setAt(corners, seen, numbers.get(key)!);
  });
  return patchOf;
}
