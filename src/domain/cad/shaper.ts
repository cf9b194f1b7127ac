// Refinement by longest-edge paths (Rivara, 1997), which grades triangles down to narrow faces and
// short edges. What is narrower than the tolerance is closed up instead.
import { IntList } from '../../base/arrays.js';
import { nearestShare } from '../../geometry/points.js';
import { dotAt } from '../../geometry/vectors.js';
import { buildBvh } from '../../spatial/bvh.js';
import { compactSurface } from '../../surface/compact-surface.js';
import { findIntersections } from '../../surface/intersections.js';
import type { EditableSurface } from './editable-surface.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import type { FaceMesh } from './draft.js';
import { FaceEditor } from './face-editor.js';
import type { Projector } from './projector.js';

const cosineOf = (degrees: number): number => Math.cos((degrees * Math.PI) / 180);

/** These leave the exact route nothing to split: the least angle, and the largest circle in sizes. */
const SKINNY = cosineOf(24);
const LARGEST_RADIUS = 0.73;
/** A face's own corner is refined, until it is closed up, only if it is sharper than this. */
const CUSP = cosineOf(13);
/** In tolerances: no shorter edge is split for the sake of shape. */
const SHORTEST_SPLIT = 3;
/** Neighbours that one vertex may take in, which bounds how far the surface drifts. */
const MAX_MERGES = 6;
const LONGEST_PATH = 200;
/** Vertices of triangles with a worse shape than this are moved. */
const GOOD_SHAPE = 0.85;
const RELAXING_ROUNDS = 2;
const UNCROSSING_ROUNDS = 5;
const MAX_CROSSINGS = 2000;

interface Shaping {
  sizeAt(x: number, y: number, z: number): number;
  tolerance: number;
  /** For each triangle. Their borders stay, as do those of the faces. */
  labels: Int32Array;
  /** The budget for splits. */
  spareVertices: number;
}

export interface Shaped extends FaceMesh {
  /** The given triangle that each descends from. */
  sources: Int32Array;
  crossesItself: boolean;
}

export function shapeFaces(mesh: FaceMesh, projector: Projector, shaping: Shaping): Shaped {
  const editor = new FaceEditor(mesh, shaping.labels, projector, shaping.spareVertices);
  return new Shaper(editor, shaping).run();
}

class Shaper {
  private readonly surface: EditableSurface;
  private readonly merges: Uint8Array;
  private readonly isListed: Uint8Array;

  constructor(
    private readonly editor: FaceEditor,
    private readonly shaping: Shaping,
  ) {
    this.surface = editor.surface;
    this.merges = new Uint8Array(this.surface.trialVertex);
    this.isListed = new Uint8Array(Math.max(this.merges.length, this.surface.trialTriangle));
  }

  run(): Shaped {
    const { surface, editor } = this;
    const count = surface.triangleCount;
    for (let t = 0; t < count; t++) editor.legalise(t);
    for (let t = 0; t < count; t++) editor.changed.push(t);
    this.refine();
    for (let round = 0; round < RELAXING_ROUNDS; round++) {
      this.relax();
      this.refine();
    }
    for (let round = 0; ; round++) {
      const alive = surface.listTriangles();
      const mesh = this.extract(alive);
      const { count, pairs } = findIntersections({ ...mesh, bvh: buildBvh(mesh) }, MAX_CROSSINGS);
      if (count === 0 || count > MAX_CROSSINGS || round === UNCROSSING_ROUNDS) {
        return { ...mesh, crossesItself: count > 0 };
      }
      // The chords of faces that lie close together cross; shorter ones keep nearer to them.
      for (const t of new Set(pairs)) editor.split(surface.longestSide(alive[t]), 0.5);
      this.refine();
    }
  }

  private refine(): void {
    const { changed } = this.editor;
    while (changed.length > 0) {
      const pending = this.distinct(changed);
      for (const t of pending) if (this.isAlive(t)) this.closeUp(t);
      for (const t of pending) {
        if (this.isAlive(t) && this.needsSplit(t) && this.splitPathFrom(t)) changed.push(t);
      }
    }
  }

  private relax(): void {
    const { triangles, shapes, triangleCount } = this.surface;
    const vertices = new IntList();
    for (let t = 0; t < triangleCount; t++) {
      if (shapes[t] >= GOOD_SHAPE || !this.isAlive(t)) continue;
      vertices.push3(triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    }
    for (const vertex of this.distinct(vertices)) this.editor.relax(vertex);
  }

  /** Empties a list of triangles or vertices, and returns each of them once. */
  private distinct(list: IntList): number[] {
    const { isListed } = this;
    const items: number[] = [];
    for (let i = 0; i < list.length; i++) {
      const item = list.data[i];
      if (!isListed[item]) items.push(item);
      isListed[item] = 1;
    }
    for (const item of items) isListed[item] = 0;
    list.length = 0;
    return items;
  }

  private isAlive(t: number): boolean {
    return this.surface.triangles[3 * t] >= 0;
  }

  /** Removes a triangle that is lower than the tolerance, if it is between borders or tiny. */
  private closeUp(t: number): void {
    const { surface, editor } = this;
    const { tolerance } = this.shaping;
    const longest = surface.longestSide(t);
    const length = surface.lengthOf(longest);
    if (surface.areas[t] >= tolerance * length) return;
    const { triangles } = surface;
    const shortest = surface.shorterBeside(longest);
    if (surface.lengthOf(shortest) < tolerance) {
      this.merge(triangles[shortest], triangles[nextCorner(shortest)]);
      return;
    }
    if (surface.areas[t] > 0.2 * length * length || editor.across(longest) >= 0) return;
    const [a, b, apex] = [longest, nextCorner(longest), previousCorner(longest)].map(
      (it) => triangles[it],
    );
    if (this.merges[apex] >= MAX_MERGES) return;
    const share = nearestShare(editor.pointOf(a), editor.pointOf(b), editor.pointOf(apex));
    if (Math.min(share, 1 - share) * length < tolerance) {
      this.merge(share < 0.5 ? a : b, apex);
      return;
    }
    this.merges[apex]++;
    const foot = editor.split(longest, share);
    if (foot >= 0 && surface.distance(foot, apex) < tolerance) this.merge(foot, apex);
  }

  /** Keeps the vertex at which more borders meet, if it can. */
  private merge(a: number, b: number): void {
    const { editor, merges } = this;
    const lead = editor.borderNeighboursOf(a).length - editor.borderNeighboursOf(b).length;
    const kept = lead > 0 || (lead === 0 && a < b) ? a : b;
    for (const to of [kept, a + b - kept]) {
      if (merges[to] >= MAX_MERGES || !editor.collapse(a + b - to, to, this.shaping.tolerance))
        continue;
      merges[to] = Math.max(merges[a], merges[b]) + 1;
      return;
    }
  }

  private needsSplit(t: number): boolean {
    const { surface, editor } = this;
    const { vertices: p, triangles } = surface;
    const longest = surface.longestSide(t);
    const shortest = surface.shorterBeside(longest);
    const length = surface.lengthOf(longest);
    const middling = surface.lengthOf(9 * t + 3 - longest - shortest);
    const a = 3 * triangles[shortest];
    const b = 3 * triangles[nextCorner(shortest)];
    const tip = 3 * triangles[previousCorner(shortest)];
    if (length < SHORTEST_SPLIT * this.shaping.tolerance) return false;

    const size = this.shaping.sizeAt(
      (p[a] + p[b] + p[tip]) / 3,
      (p[a + 1] + p[b + 1] + p[tip + 1]) / 3,
      (p[a + 2] + p[b + 2] + p[tip + 2]) / 3,
    );
    const radius = (length * middling * surface.lengthOf(shortest)) / (2 * surface.areas[t]);
    if (length > size && radius > LARGEST_RADIUS * size) return true;

    const cosine = dotAt(p, tip, a, b) / (length * middling);
    if (cosine < SKINNY) return false;
    if (surface.lengthOf(shortest) < this.shaping.tolerance / 4) return false;
    const isCorner =
      editor.across(nextCorner(shortest)) < 0 && editor.across(previousCorner(shortest)) < 0;
    return !isCorner || cosine > CUSP;
  }

  /** Follows longest sides to one that is the longest of both its triangles, and splits that. */
  private splitPathFrom(t: number): boolean {
    const { surface, editor } = this;
    let side = surface.longestSide(t);
    for (let step = 0; step < LONGEST_PATH; step++) {
      const next = editor.across(side);
      if (next < 0) break;
      const onward = surface.longestSide(next);
      if (surface.lengthOf(onward) <= surface.lengthOf(side)) {
        side = this.borderNear(side) ?? this.borderNear(onward) ?? side;
        break;
      }
      side = onward;
    }
    return editor.split(side, 0.5) >= 0;
  }

  /** A border that the middle of a triangle's longest side would come too near to. */
  private borderNear(longest: number): number | undefined {
    const { surface } = this;
    const t = (longest / 3) | 0;
    const shortest = surface.shorterBeside(longest);
    const middling = 9 * t + 3 - longest - shortest;
    const length = surface.lengthOf(middling);
    const isFlat = surface.lengthOf(shortest) < 0.6 * length;
    const isLong = length >= SHORTEST_SPLIT * this.shaping.tolerance;
    return isFlat && isLong && this.editor.across(middling) < 0 ? middling : undefined;
  }

  private extract(alive: Int32Array): Omit<Shaped, 'crossesItself'> {
    const { vertices, triangles, faces, sources } = this.surface;
    const corners = new Int32Array(3 * alive.length).map(
      (_, i) => triangles[3 * alive[(i / 3) | 0] + (i % 3)],
    );
    return {
      ...compactSurface(vertices, corners, 3),
      faceOf: alive.map((t) => faces[t]),
      sources: alive.map((t) => sources[t]),
    };
  }
}
