import { TriangleContact } from '../../geometry/triangle-contact.js';
import { buildNodes, MAX_DEPTH } from '../../spatial/box-tree.js';
import type { EditableSurface } from './editable-surface.js';

/**
 * Triangles that face the same way to within about 70° cannot be the first to meet, since a
 * closed surface has one that faces the other way between them.
 */
const SAME_WAY = 0.35;

/**
 * Finds whether an edit would make the surface meet itself. The box tree keeps its shape between
 * rebuilds: its boxes grow with the triangles, and a new triangle joins its parent's leaf.
 */
export class Collisions {
  private nodeBoxes: Float64Array = new Float64Array(0);
  private links: Int32Array = new Int32Array(0);
  private parents = new Int32Array(0);
  /** The first triangle of each leaf, and the next of each triangle; -1 ends a list. */
  private heads = new Int32Array(0);
  private readonly next: Int32Array;
  private readonly leafOf: Int32Array;
  private readonly boxes: Float64Array;
  private readonly query = new Float64Array(6);
  private readonly stack = new Int32Array(MAX_DEPTH + 1);
  private readonly contact: TriangleContact;

  /** `sides` tells, for each input triangle, which pair of regions it parts; -1 for a sheet. */
  constructor(
    private readonly surface: EditableSurface,
    private readonly sides: Int32Array,
  ) {
    const slots = surface.sources.length;
    this.next = new Int32Array(slots);
    this.leafOf = new Int32Array(slots);
    this.boxes = new Float64Array(6 * slots);
    this.contact = new TriangleContact(surface.vertices);
  }

  /** Returns the number of triangles. */
  rebuild(): number {
    const { boxes } = this;
    const alive = this.surface.listTriangles();
    const places = new Float64Array(3 * alive.length);
    for (let i = 0; i < alive.length; i++) {
      const at = 6 * alive[i];
      this.fit(alive[i]);
      for (let axis = 0; axis < 3; axis++) {
        places[3 * i + axis] = boxes[at + axis] + boxes[at + 3 + axis];
      }
    }
    const tree = buildNodes(places, (box, item) => {
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(box[axis], boxes[6 * alive[item] + axis]);
        box[axis + 3] = Math.max(box[axis + 3], boxes[6 * alive[item] + 3 + axis]);
      }
    });
    const { links, order } = tree;
    this.nodeBoxes = tree.boxes;
    this.links = links;
    this.parents = new Int32Array(links.length / 2).fill(-1);
    this.heads = new Int32Array(links.length / 2).fill(-1);
    for (let node = 0; 2 * node < links.length; node++) {
      const link = links[2 * node];
      const count = links[2 * node + 1];
      if (count === 0) this.parents[node + 1] = this.parents[link] = node;
      for (let i = link; i < link + count; i++) this.join(alive[order[i]], node);
    }
    return alive.length;
  }

  private join(t: number, leaf: number): void {
    this.leafOf[t] = leaf;
    this.next[t] = this.heads[leaf];
    this.heads[leaf] = t;
  }

  private fit(t: number): void {
    const { vertices: p, triangles } = this.surface;
    const a = 3 * triangles[3 * t];
    const b = 3 * triangles[3 * t + 1];
    const c = 3 * triangles[3 * t + 2];
    for (let axis = 0; axis < 3; axis++) {
      this.boxes[6 * t + axis] = Math.min(p[a + axis], p[b + axis], p[c + axis]);
      this.boxes[6 * t + 3 + axis] = Math.max(p[a + axis], p[b + axis], p[c + axis]);
    }
  }

  noteSplit(t: number, half: number): void {
    this.join(half, this.leafOf[t]);
    this.noteChange(t);
    this.noteChange(half);
  }

  noteChange(t: number): void {
    this.fit(t);
    let node = this.leafOf[t];
    while (node >= 0 && widen(this.nodeBoxes, node, this.boxes, t)) node = this.parents[node];
  }

  /** Whether one of the first trial triangles meets another, or one that is not `isReplaced`. */
  any(heirs: number, isReplaced: Uint8Array): boolean {
    const { query, stack, links, boxes } = this;
    const { trialTriangle, triangles } = this.surface;
    const end = trialTriangle + heirs;
    query.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let heir = trialTriangle; heir < end; heir++) {
      this.fit(heir);
      widen(query, 0, boxes, heir);
      if (this.meetsHeir(heir, heir)) return true;
    }
    stack[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (!overlap(this.nodeBoxes, node, query, 0)) continue;
      for (let t = this.heads[node]; t >= 0; t = this.next[t]) {
        if (triangles[3 * t] < 0 || isReplaced[t] || !overlap(boxes, t, query, 0)) continue;
        if (this.meetsHeir(t, end)) return true;
      }
      if (links[2 * node + 1] > 0) continue;
      stack[top++] = links[2 * node];
      stack[top++] = node + 1;
    }
    return false;
  }

  /** Whether the triangle meets a trial triangle below `end`. */
  private meetsHeir(t: number, end: number): boolean {
    const { surface, contact, sides, boxes } = this;
    const { triangles, sources } = surface;
    const own = sides[sources[t]];
    let isChosen = false;
    for (let heir = surface.trialTriangle; heir < end; heir++) {
      if (own >= 0 && own === sides[sources[heir]] && surface.agreement(t, heir) > SAME_WAY)
        continue;
      if (!overlap(boxes, t, boxes, heir)) continue;
      if (!isChosen) {
        contact.choose(3 * triangles[3 * t], 3 * triangles[3 * t + 1], 3 * triangles[3 * t + 2]);
        isChosen = true;
      }
      const at = 3 * heir;
      if (contact.meets(3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]))
        return true;
    }
    return false;
  }
}

function overlap(boxes: Float64Array, i: number, others: Float64Array, j: number): boolean {
  const a = 6 * i;
  const b = 6 * j;
  return (
    boxes[a] <= others[b + 3] &&
    others[b] <= boxes[a + 3] &&
    boxes[a + 1] <= others[b + 4] &&
    others[b + 1] <= boxes[a + 4] &&
    boxes[a + 2] <= others[b + 5] &&
    others[b + 2] <= boxes[a + 5]
  );
}

/** Grows one box to hold another; false if it already did. */
function widen(boxes: Float64Array, i: number, others: Float64Array, j: number): boolean {
  let hasGrown = false;
  for (let axis = 0; axis < 3; axis++) {
    if (others[6 * j + axis] < boxes[6 * i + axis]) {
      boxes[6 * i + axis] = others[6 * j + axis];
      hasGrown = true;
    }
    if (others[6 * j + 3 + axis] > boxes[6 * i + 3 + axis]) {
      boxes[6 * i + 3 + axis] = others[6 * j + 3 + axis];
      hasGrown = true;
    }
  }
  return hasGrown;
}
