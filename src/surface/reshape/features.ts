import { IntList } from '../../base/arrays.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { dotAt } from '../../geometry/vectors.js';
import { nextCorner, previousCorner } from '../topology.js';
import type { EditableSurface } from './editable-surface.js';
import { Licence, MILD_CREASE } from './limits.js';

/** How bound a vertex is. An edge collapses towards the higher rank. */
export const enum Rank {
  Free,
  /** It may slide along one curve. */
  Curve,
  Corner,
}

/** A crease that turns by more than 45° has a corner there, for gentle edits. */
const MILD_CORNER = Math.SQRT1_2;
/** The angles round the tip of a cone add up to less than this. */
const TIP_ANGLE = 1.5 * Math.PI;

/**
 * Tells creases and corners as the surface changes. A crease is judged by its present fold, so
 * that two which cancel as they merge are gone.
 */
export class Features {
  /** What the topology alone says: borders and edges of three triangles or more are curves. */
  readonly singularRanks: Uint8Array;
  /** The neighbours along the curve of the vertex that was last ranked. */
  readonly ends = new Int32Array(2);
  /** What the input says: a free vertex never gains a crease, and a corner is a tip. */
  private readonly inputRanks: Uint8Array;
  private readonly creaseCosines: Float64Array;
  private readonly cornerCosines: Float64Array;
  private readonly onEdge = new IntList();
  /** For each neighbour of the vertex being ranked: its edge's first triangle, and their count. */
  private readonly firstOnEdge: Int32Array;
  private readonly countOnEdge: Int32Array;
  private readonly isCreased: Uint8Array;
  private readonly neighbours = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly labels: Int32Array,
    rings: Int32Array,
    cosines: Float64Array,
    featureAngle: number,
  ) {
    const slots = surface.trialVertex + 1;
    const sharp = Math.cos((featureAngle * Math.PI) / 180) - 1e-9;
    const mild = Math.max(sharp, MILD_CREASE);
    this.creaseCosines = Float64Array.of(mild, sharp);
    this.cornerCosines = Float64Array.of(Math.max(sharp, MILD_CORNER), sharp);
    this.singularRanks = new Uint8Array(slots);
    this.inputRanks = new Uint8Array(slots);
    this.firstOnEdge = new Int32Array(slots);
    this.countOnEdge = new Int32Array(slots);
    this.isCreased = new Uint8Array(slots);
    const { triangles } = surface;
    for (let side = 0; side < rings.length; side++) {
      if (cosines[side] >= mild && labels[(side / 3) | 0] === labels[(rings[side] / 3) | 0])
        continue;
      this.inputRanks[triangles[side]] = this.inputRanks[triangles[nextCorner(side)]] = Rank.Curve;
    }
    this.markTips(rings.length);
    this.markSingular(rings);
  }

  private markTips(cornerCount: number): void {
    const { surface, inputRanks } = this;
    const { vertices, triangles } = surface;
    const angles = new Float64Array(surface.vertexCount);
    for (let corner = 0; corner < cornerCount; corner++) {
      const vertex = triangles[corner];
      if (inputRanks[vertex] !== Rank.Free) continue;
      const a = triangles[nextCorner(corner)];
      const b = triangles[previousCorner(corner)];
      const dot = dotAt(vertices, 3 * vertex, 3 * a, 3 * b);
      angles[vertex] += Math.atan2(surface.areas[(corner / 3) | 0], dot);
    }
    angles.forEach((angle, vertex) => {
      if (angle > 0 && angle < TIP_ANGLE) inputRanks[vertex] = Rank.Corner;
    });
  }

  /** A singular vertex is on a curve if it has two singular edges, and all its fans join there. */
  private markSingular(rings: Int32Array): void {
    const { triangles, vertexCount } = this.surface;
    const fans = new DisjointSets(rings.length);
    const singularEdges = new Int32Array(vertexCount);
    for (let side = 0; side < rings.length; side++) {
      const twin = rings[side];
      const isAlike = triangles[twin] === triangles[side];
      fans.unite(side, isAlike ? twin : nextCorner(twin));
      fans.unite(nextCorner(side), isAlike ? nextCorner(twin) : twin);
      let isLowest = twin === side || rings[twin] !== side;
      for (let other = twin; isLowest && other !== side; other = rings[other]) {
        isLowest = other > side;
      }
      if (!isLowest) continue;
      singularEdges[triangles[side]]++;
      singularEdges[triangles[nextCorner(side)]]++;
    }
    const fanCounts = new Int32Array(vertexCount);
    for (let corner = 0; corner < rings.length; corner++) {
      if (fans.find(corner) === corner) fanCounts[triangles[corner]]++;
    }
    singularEdges.forEach((edges, vertex) => {
      if (fanCounts[vertex] > 1) this.singularRanks[vertex] = Rank.Corner;
      else if (edges > 0) this.singularRanks[vertex] = edges === 2 ? Rank.Curve : Rank.Corner;
    });
  }

  labelOf(t: number): number {
    return this.labels[this.surface.sources[t]];
  }

  isCrease(a: number, b: number, licence: Licence): boolean {
    const { surface, onEdge, inputRanks } = this;
    if (inputRanks[a] === Rank.Free || inputRanks[b] === Rank.Free) return false;
    if (surface.trianglesOn(a, b, onEdge) !== 2) return true;
    return this.parts(onEdge.data[0], onEdge.data[1], a, b, licence);
  }

  private parts(t: number, u: number, a: number, b: number, licence: Licence): boolean {
    if (licence === Licence.Free) return false;
    if (this.labelOf(t) !== this.labelOf(u)) return true;
    return this.surface.foldCosine(t, u, a, b) < this.creaseCosines[licence];
  }

  /** A vertex is a corner where creases end, meet or turn sharply. */
  rankOf(vertex: number, licence: Licence): Rank {
    const given = this.inputRanks[vertex];
    if (given === Rank.Free) return Rank.Free;
    if (this.singularRanks[vertex] === Rank.Corner) return Rank.Corner;
    if (given === Rank.Corner && licence !== Licence.Free) return Rank.Corner;
    const creases = this.countCreases(vertex, licence);
    if (creases !== 2) return creases === 0 ? Rank.Free : Rank.Corner;
    if (licence === Licence.Free) return Rank.Curve;
    return this.turnCosine(vertex) < this.cornerCosines[licence] ? Rank.Corner : Rank.Curve;
  }

  /** Of the curve through the vertex that was last ranked. */
  turnCosine(vertex: number): number {
    const { surface, ends } = this;
    const lengths = surface.distance(vertex, ends[0]) * surface.distance(vertex, ends[1]);
    return -dotAt(surface.vertices, 3 * vertex, 3 * ends[0], 3 * ends[1]) / lengths;
  }

  private countCreases(vertex: number, licence: Licence): number {
    const { surface, neighbours, countOnEdge } = this;
    const { triangles } = surface;
    neighbours.length = 0;
    for (let corner = surface.first[vertex]; corner >= 0; corner = surface.next[corner]) {
      const t = (corner / 3) | 0;
      this.visitEdge(t, vertex, triangles[nextCorner(corner)], licence);
      this.visitEdge(t, vertex, triangles[previousCorner(corner)], licence);
    }
    let creases = 0;
    for (let i = 0; i < neighbours.length; i++) {
      const other = neighbours.data[i];
      if (countOnEdge[other] !== 2 || this.isCreased[other]) this.ends[creases++ & 1] = other;
      countOnEdge[other] = 0;
    }
    return creases;
  }

  private visitEdge(t: number, vertex: number, other: number, licence: Licence): void {
    if (this.inputRanks[other] === Rank.Free) return;
    if (this.countOnEdge[other]++ === 0) {
      this.firstOnEdge[other] = t;
      this.neighbours.push(other);
    } else {
      this.isCreased[other] = +this.parts(t, this.firstOnEdge[other], vertex, other, licence);
    }
  }

  /** Call it before the edge ab is split at the vertex. */
  noteSplit(vertex: number, a: number, b: number): void {
    if (this.isCrease(a, b, Licence.Gentle)) this.inputRanks[vertex] = Rank.Curve;
    if (this.surface.trianglesOn(a, b, this.onEdge) !== 2) this.singularRanks[vertex] = Rank.Curve;
  }

  noteCollapse(gone: number, kept: number): void {
    const { inputRanks, singularRanks } = this;
    inputRanks[kept] = Math.max(inputRanks[kept], inputRanks[gone]);
    singularRanks[kept] = Math.max(singularRanks[kept], singularRanks[gone]);
  }

  /** A free edit may make a crease, or a border between labels, at any of these vertices. */
  mayCrease(vertex: number): void {
    this.inputRanks[vertex] ||= Rank.Curve;
  }
}
