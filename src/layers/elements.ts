// What the columns make, as they stand. Where a column has ended, the prisms beside it are pyramids,
// and those beside two such are tets.
import { IntList } from '../base/arrays.js';
import { nextCorner } from '../surface/topology.js';
import type { Elements } from '../triangulation/mesh-source.js';
import type { Columns } from './columns.js';
import { faceOf } from './fans.js';
import { joined } from './shapes.js';

class ElementList {
  private readonly nodes = new IntList();
  private readonly tags = new IntList();

  add(tag: number, ...nodes: number[]): void {
    for (let i = 0; i < nodes.length; i++) this.nodes.push(nodes[i]);
    this.tags.push(tag);
  }

  view(): Elements {
    return { nodes: this.nodes.view(), tags: this.tags.view() };
  }
}

/** Tagged with their regions, and stack by stack from the wall. */
export function cellsOf(columns: Columns): Record<'prism' | 'pyramid' | 'tet', Elements> {
  const { fans, heights } = columns;
  const [prisms, pyramids, tets] = [new ElementList(), new ElementList(), new ElementList()];
  for (let face = 0; face < fans.wallCount; face++) {
    const own = [fans.fanOf[3 * face], fans.fanOf[3 * face + 1], fans.fanOf[3 * face + 2]];
    const standing = own.filter((fan) => heights[fan] > 0).length;
    if (standing === 0) continue;
    while (standing < 3 && (heights[own[0]] > 0 || heights[own[2]] === 0)) own.push(own.shift()!);
    const region = fans.regions[2 * face];
    for (let level = 0; level < columns.count; level++) {
      const a = columns.nodeAt(own[0], level);
      const b = columns.nodeAt(own[1], level);
      const c = columns.nodeAt(own[2], level);
      const d = columns.nodeAt(own[0], level + 1);
      const e = columns.nodeAt(own[1], level + 1);
      const f = columns.nodeAt(own[2], level + 1);
      if (standing === 3) prisms.add(region, a, b, c, d, e, f);
      else if (standing === 2) pyramids.add(region, b, e, f, c, a);
      else tets.add(region, a, b, c, f);
    }
  }
  return { prism: prisms.view(), pyramid: pyramids.view(), tet: tets.view() };
}

/** The layers' faces within the sides. Each faces as the side beside it, and is tagged with that. */
export function stripsOf(columns: Columns): Record<'quad' | 'triangle', Elements> {
  const { fanOf } = columns.fans;
  const [quads, triangles] = [new ElementList(), new ElementList()];
  for (const corner of columns.sides.rims) {
    const [from, to] = [fanOf[corner], fanOf[nextCorner(corner)]];
    for (let level = 0; level < columns.count; level++) {
      const nodes = new Set([
        columns.nodeAt(from, level),
        columns.nodeAt(to, level),
        columns.nodeAt(to, level + 1),
        columns.nodeAt(from, level + 1),
      ]);
      if (nodes.size > 2) (nodes.size === 4 ? quads : triangles).add(faceOf(corner), ...nodes);
    }
  }
  return { quad: quads.view(), triangle: triangles.view() };
}

/** Each triangle is tagged with its face. */
interface Skin {
  /** The boundary of what the layers leave: first the tops of the cells, and then the bare faces. */
  inner: Elements;
  topCount: number;
  /** The walls that no tet touches. */
  covered: Elements;
}

/** An interface is listed once where both its faces are bare, and once where both are covered. */
export function skinOf(columns: Columns): Skin {
  const { fanOf, triangleOf, faceCount, wallCount, corners } = columns.fans;
  const [tops, bare, covered] = [new ElementList(), new ElementList(), new ElementList()];
  const topAt = (corner: number): number => columns.topOf(fanOf[corner]);
  for (let face = 0; face < faceCount; face++) {
    const at = 3 * face;
    const isSecond = triangleOf[face - 1] === triangleOf[face];
    if (face >= wallCount || isBare(columns, face)) {
      if (!isSecond || !isBare(columns, face - 1))
        bare.add(face, topAt(at), topAt(at + 1), topAt(at + 2));
      continue;
    }
    tops.add(face, topAt(at), topAt(at + 1), topAt(at + 2));
    if (!isSecond && !hasBareTwin(columns, face)) {
      covered.add(face, corners[at], corners[at + 1], corners[at + 2]);
    }
  }
  const topCount = tops.view().tags.length;
  return { inner: joined(tops.view(), bare.view()), topCount, covered: covered.view() };
}

/** For each triangle of the inner surface, the XOR of the regions that it parts. */
export function regionMasksOf(columns: Columns, { tags }: Elements): Uint16Array {
  const { regions } = columns.fans;
  return Uint16Array.from(tags, (face) => {
    const standsForTwin = hasBareTwin(columns, face) && isBare(columns, face);
    return regions[2 * face] ^ regions[2 * face + (standsForTwin ? 2 : 1)];
  });
}

function isBare({ fans: { fanOf }, heights }: Columns, face: number): boolean {
  return (
    heights[fanOf[3 * face]] + heights[fanOf[3 * face + 1]] + heights[fanOf[3 * face + 2]] === 0
  );
}

function hasBareTwin(columns: Columns, face: number): boolean {
  const { triangleOf } = columns.fans;
  return triangleOf[face + 1] === triangleOf[face] && isBare(columns, face + 1);
}
