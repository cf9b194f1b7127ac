import { measureTet, TetMeasure } from '../geometry/quality.js';
import type { Block } from '../triangulation/block.js';

/** A tet at a pinched vertex, seen as the triangle opposite that vertex. */
interface LinkTriangle {
  block: Block;
  tet: number;
  corners: number[];
  volume: number;
}

/**
 * Chooses tets to drop, so that those left at each given vertex form a half ball. It is the last
 * resort where refinement has reached its floor, so the tets are tiny. Returns them by block.
 */
export function tetsToUnpinch(
  points: Float64Array,
  blocks: Block[],
  pinched: Iterable<number>,
): Map<Block, Set<number>> {
  const dropped = new Map<Block, Set<number>>();
  for (const link of linksOf(points, blocks, pinched).values()) {
    const left = link.filter(({ block, tet }) => !dropped.get(block)?.has(tet));
    for (const { block, tet } of outsideLargestDisk(left)) {
      dropped.set(block, (dropped.get(block) ?? new Set<number>()).add(tet));
    }
  }
  return dropped;
}

function linksOf(
  points: Float64Array,
  blocks: Block[],
  vertices: Iterable<number>,
): Map<number, LinkTriangle[]> {
  const links = new Map<number, LinkTriangle[]>();
  const isWanted = new Uint8Array(points.length / 4);
  for (const vertex of vertices) {
    links.set(vertex, []);
    isWanted[vertex] = 1;
  }
  const shape = new Float64Array(TetMeasure.Length);
  for (const block of blocks) {
    const { tets } = block;
    for (let corner = 0; corner < tets.length; corner++) {
      if (!isWanted[tets[corner]]) continue;
      const [a, b, c] = [tets[corner ^ 1], tets[corner ^ 2], tets[corner ^ 3]];
      measureTet(points, 4 * tets[corner], 4 * a, 4 * b, 4 * c, shape);
      const volume = shape[TetMeasure.Determinant];
      links.get(tets[corner])!.push({ block, tet: corner >> 2, corners: [a, b, c], volume });
    }
  }
  return links;
}

/** Grows a disk from the largest triangle, and returns those that it could not take. */
function outsideLargestDisk(link: LinkTriangle[]): LinkTriangle[] {
  const left = link.toSorted((a, b) => b.volume - a.volume);
  const vertices = new Set<number>();
  const edges = new Set<string>();
  const edgeAt = (corners: number[], i: number, step: number): string =>
    `${corners[i]} ${corners[(i + step) % 3]}`;
  const keepsDisk = ({ corners }: LinkTriangle): boolean => {
    const shared = corners.filter((_, i) => edges.has(edgeAt(corners, i, 2))).length;
    return shared > 1 || (shared === 1 && !corners.every((vertex) => vertices.has(vertex)));
  };
  for (let next = 0; next >= 0 && left.length > 0; next = left.findIndex(keepsDisk)) {
    const [{ corners }] = left.splice(next, 1);
    corners.forEach((vertex, i) => {
      vertices.add(vertex);
      edges.add(edgeAt(corners, i, 1));
    });
  }
  return left;
}
