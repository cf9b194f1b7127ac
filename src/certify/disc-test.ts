import type { Box } from '../geometry/box.js';
import { DisjointSets } from '../base/disjoint-sets.js';
import { hasAscent } from './ascent.js';
import { Side, type BoundedSolid, type View } from './solid.js';

/** A box whose faces and edges need more parts than this is split itself. */
const MAX_PARTS = 300;
/** Halving a box does not widen the wedge at a crease, so its faces must be followed much farther. */
const MAX_PARTS_AT_CREASE = 10_000;
const CACHED_CORNERS = 24;
/** In steps of an expression: what handling a part costs beside them. */
const WORK_PER_PART = 6;

/** The surface within a closed box, proven to be one disc. */
export interface Disc {
  /** Bit i is set if it meets the box's face i, in the order of a `Box`. */
  faces: number;
  /** Of the disc less the three upper faces. Such pieces tile the surface, so these add up. */
  euler: number;
  /** A piece of an edge that crosses it once. */
  crossing: Box;
}

/**
 * Where the function rises along one direction, its surface is a graph, and so a disc if its rim is
 * one loop. The rim is traced by the same test in fewer dimensions, after Snyder (1992): faces are
 * halved until each holds at most one arc, and edges until each holds at most one root. So a box
 * needs nothing from its neighbours, and the octree needs no balance.
 */
export class DiscTest {
  /** Brackets of roots, two for each arc. */
  private ends: Box[] = [];
  private partsLeft = 0;
  private readonly corners: number[] = [];
  private readonly point: Box = [0, 0, 0, 0, 0, 0];

  constructor(private readonly solid: BoundedSolid) {}

  /** For a box with an ascent. Undefined if the box has to be split. */
  run(box: Box, view: View): Disc | 'empty' | undefined {
    this.ends = [];
    this.corners.length = 0;
    this.partsLeft = view.gradients.length > 6 ? MAX_PARTS_AT_CREASE : MAX_PARTS;
    let faces = 0;
    let firstUpper = 0;
    for (let index = 0; index < 6; index++) {
      const before = this.ends.length;
      if (index === 3) firstUpper = before;
      if (!this.traceFace(faceOf(box, index), view)) return undefined;
      if (this.ends.length > before) faces |= 1 << index;
    }
    const { ends } = this;
    if (ends.length === 0) return 'empty';

    const arcs = new DisjointSets(ends.length / 2);
    let upperEnds = 0;
    for (let end = 0; end < ends.length; end++) {
      const twin = ends.findIndex((other, i) => i !== end && isSameRoot(ends[end], other));
      if (twin < 0) return undefined;
      arcs.unite(end >> 1, twin >> 1);
      if (end >= firstUpper && twin < firstUpper) upperEnds++;
    }
    if (arcs.setCount > 1) return undefined;
    return { faces, euler: 1 - upperEnds / 2, crossing: ends[0] };
  }

  /** The outer view if that shows an ascent already, or else the cell's own. */
  private look(cell: Box, outer: View): Side | View {
    this.solid.meter.work += WORK_PER_PART;
    return hasAscent(outer.gradients, cell) ? outer : this.solid.view(outer.csg, cell);
  }

  private traceFace(face: Box, outer: View): boolean {
    if (--this.partsLeft < 0) return false;
    const view = this.look(face, outer);
    if (typeof view === 'number') return true;
    if (view === outer || hasAscent(view.gradients, face)) {
      const before = this.ends.length;
      for (let index = 0; index < 6; index++) {
        if (face[index] === face[(index + 3) % 6]) continue;
        if (!this.findRoots(faceOf(face, index), view)) return false;
      }
      if (this.ends.length - before <= 2) return true;
      this.ends.length = before;
    }
    return halvesOf(face)?.every((quarter) => this.traceFace(quarter, view)) ?? false;
  }

  private findRoots(edge: Box, outer: View): boolean {
    if (--this.partsLeft < 0) return false;
    const view = this.look(edge, outer);
    if (typeof view === 'number') return true;
    if (view !== outer && !hasAscent(view.gradients, edge)) {
      return halvesOf(edge)?.every((half) => this.findRoots(half, view)) ?? false;
    }
    const first = this.sideAt(edge[0], edge[1], edge[2], view);
    const last = this.sideAt(edge[3], edge[4], edge[5], view);
    if (first !== last) this.ends.push(edge);
    return first !== Side.Unknown && last !== Side.Unknown;
  }

  private sideAt(x: number, y: number, z: number, { csg }: View): Side {
    const { corners, point } = this;
    for (let at = 0; at < corners.length; at += 4) {
      if (corners[at] === x && corners[at + 1] === y && corners[at + 2] === z) {
        return corners[at + 3];
      }
    }
    point[0] = point[3] = x;
    point[1] = point[4] = y;
    point[2] = point[5] = z;
    const side = this.solid.sideAt(csg, point);
    if (corners.length === 4 * CACHED_CORNERS) corners.length = 0;
    corners.push(x, y, z, side);
    return side;
  }
}

function faceOf(cell: Box, index: number): Box {
  const face = cell.slice() as Box;
  face[(index + 3) % 6] = cell[index];
  return face;
}

/** Halves a cell along each axis that it spans. Undefined if the digits have run out. */
function halvesOf(cell: Box): Box[] | undefined {
  const parts = [cell.slice() as Box];
  for (let axis = 0; axis < 3; axis++) {
    if (cell[axis] === cell[axis + 3]) continue;
    const middle = (cell[axis] + cell[axis + 3]) / 2;
    if (middle === cell[axis] || middle === cell[axis + 3]) return undefined;
    for (let i = parts.length - 1; i >= 0; i--) {
      parts.push(parts[i].with(axis, middle) as Box);
      parts[i][axis + 3] = middle;
    }
  }
  return parts;
}

/** Brackets come from halving and hold one root each, so those of one root are nested. */
function isSameRoot(a: Box, b: Box): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const isShared =
      a[axis] === a[axis + 3]
        ? b[axis] === a[axis] && b[axis + 3] === a[axis]
        : a[axis] < b[axis + 3] && b[axis] < a[axis + 3] && b[axis] < b[axis + 3];
    if (!isShared) return false;
  }
  return true;
}
