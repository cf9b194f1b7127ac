import { FloatList, IntList } from '../../base/arrays.js';
import { TripleMap } from '../../base/triple-map.js';
import {
  NODE_COUNTS,
  PIECE_COUNTS,
  SOLID_KINDS,
  split,
  type SolidKind,
} from '../../layers/shapes.js';
import type { Elements, LayerElements } from '../../triangulation/mesh-source.js';
import { Omissions } from './omissions.js';

/** A volume mesh as any program may have written it. Nothing about it has been checked. */
export interface MeshFile {
  /** x, y, z of each vertex, used or not. */
  vertices: Float64Array;
  /** Four corners for each tet, from 0, in the order that is positive for a valid tet. */
  tets: Int32Array;
  /** The region of each tet, as the file numbers it; 1 where it gives none. */
  regions: Int32Array;
  /** The file's own triangles, if it lists any, and the marker of each. */
  triangles: Int32Array;
  markers: Int32Array;
  markerNames: Map<number, string>;
  regionNames: Map<number, string>;
  /** For ten-node tets: the nodes on the edges 01, 12, 02, 03, 13 and 23 of each. */
  edgeNodes?: Int32Array;
  /** Linear prisms and pyramids, and the quadrilaterals beside them. Present if it has such cells. */
  layers?: LayerElements;
  /** The number of volume cells that are not tets. All but those in `layers` were left out. */
  otherCells: number;
  /** What the file calls those cells. */
  otherTypes?: string[];
  /** The nodes of tets that are neither corners nor among the `edgeNodes`. */
  otherNodes?: Int32Array;
  nodeSets?: Map<string, Int32Array>;
  /** What else the file holds, such as: point arrays "u", "v". */
  omissions?: string[];
  /** What is not read as the file may mean it. Each continues a sentence that starts with its name. */
  notes?: string[];
}

/** The corners of the edges that have the `edgeNodes`. */
export const EDGE_ENDS = ['01', '12', '02', '03', '13', '23'].map((ends) => [...ends].map(Number));

/** Where a cell lists the nodes on the edges 01, 12, 02, 03, 13 and 23, in VTK and most others. */
const USUAL_EDGE_SLOTS = [4, 5, 6, 7, 8, 9];

/** Collects what a mesh file lists. A region or marker of 0 stands for none. */
export class Cells {
  readonly coordinates = new FloatList();
  readonly tets = new IntList();
  readonly edgeNodes = new IntList();
  readonly regions = new IntList();
  readonly faceStarts = new IntList();
  readonly faceCorners = new IntList();
  readonly markers = new IntList();
  readonly regionNames = new Map<number, string>();
  readonly markerNames = new Map<number, string>();
  readonly nodeSets = new Map<string, Int32Array>();
  readonly omissions = new Omissions();
  readonly notes: string[] = [];
  readonly otherTypes = new Set<string>();
  otherCells = 0;
  /** The prisms and pyramids, each under the first of the tets that stand for it among `tets`. */
  readonly solids = new Map<number, { kind: SolidKind; nodes: Int32Array }>();
  private readonly otherNodes = new IntList();

  constructor() {
    this.faceStarts.push(0);
  }

  get vertexCount(): number {
    return this.coordinates.length / 3;
  }

  /** Tets of an order above 2 keep only their corners. */
  addTet(nodes: IntList, region: number, edgeSlots = USUAL_EDGE_SLOTS): void {
    const { data } = nodes;
    this.tets.push4(data[0], data[1], data[2], data[3]);
    this.regions.push(region);
    if (nodes.length === 10) for (const slot of edgeSlots) this.edgeNodes.push(data[slot]);
    else for (let slot = 4; slot < nodes.length; slot++) this.otherNodes.push(data[slot]);
  }

  /** It is labelled as tets are. Returns its first tet. */
  addSolid(kind: SolidKind, nodes: Int32Array, region: number): number {
    const first = this.regions.length;
    this.solids.set(first, { kind, nodes });
    for (const node of split(kind, { nodes, tags: Int32Array.of(region) }).nodes)
      this.tets.push(node);
    for (let i = 0; i < PIECE_COUNTS[kind]; i++) this.regions.push(region);
    this.addOtherCells(`${kind}s`);
    return first;
  }

  /** Volume cells that are not tets. */
  addOtherCells(type: string, count = 1): void {
    this.otherCells += count;
    if (count > 0) this.otherTypes.add(type);
  }

  /** A tet's corners, and its edge nodes if every tet has them. */
  nodesOf(tet: number): number[] {
    if (this.solids.has(tet)) return [...this.solids.get(tet)!.nodes];
    const onEdges = this.isQuadratic ? this.edgeNodes.data.subarray(6 * tet, 6 * tet + 6) : [];
    return [...this.tets.data.subarray(4 * tet, 4 * tet + 4), ...onEdges];
  }

  get isQuadratic(): boolean {
    return this.regions.length > 0 && this.edgeNodes.length === 6 * this.regions.length;
  }

  /** The corners come first among the nodes. */
  addFace(nodes: ArrayLike<number>, cornerCount: number, marker: number): void {
    for (let corner = 0; corner < cornerCount; corner++) this.faceCorners.push(nodes[corner]);
    this.faceStarts.push(this.faceCorners.length);
    this.markers.push(marker);
  }

  /** Every second triangle of a strip runs backwards. */
  addStrip({ data, length }: IntList, marker: number): void {
    for (let i = 0; i + 2 < length; i++) {
      this.addFace([data[i + (i & 1)], data[i + 1 - (i & 1)], data[i + 2]], 3, marker);
    }
  }

  cornersOf(face: number): Int32Array {
    const starts = this.faceStarts.data;
    return this.faceCorners.data.subarray(starts[face], starts[face + 1]);
  }

  toMesh(): MeshFile {
    const triangles = new IntList();
    const markers = new IntList();
    for (let face = 0; face < this.markers.length; face++) {
      const corners = this.cornersOf(face);
      if (corners.length === 4 && this.solids.size > 0) continue;
      if (corners.length !== 3) {
        this.omissions.add('faces that are not triangles');
        continue;
      }
      triangles.push3(corners[0], corners[1], corners[2]);
      markers.push(this.markers.data[face]);
    }
    const regions = this.regions.copy();
    if (regions.every((region) => region === 0)) regions.fill(1);
    const { isQuadratic } = this;
    const otherNodes = Int32Array.from([
      ...this.otherNodes.view(),
      ...(isQuadratic ? [] : this.edgeNodes.view()),
    ]);
    if (otherNodes.length > 0) this.omissions.add('the higher nodes of tets');
    return {
      vertices: this.coordinates.copy(),
      tets: this.tets.copy(),
      regions,
      triangles: triangles.copy(),
      markers: markers.copy(),
      markerNames: this.markerNames,
      regionNames: this.regionNames,
      ...(isQuadratic && { edgeNodes: this.edgeNodes.copy() }),
      otherCells: this.otherCells,
      otherTypes: [...this.otherTypes],
      otherNodes,
      nodeSets: this.nodeSets,
      omissions: this.omissions.list(),
      notes: this.notes,
      ...(this.solids.size > 0 && this.sortedByShape(regions)),
    };
  }

  private sortedByShape(labels: Int32Array): Pick<MeshFile, 'tets' | 'regions' | 'layers'> {
    const listOf = (nodes: ArrayLike<number>[], width: number, tags: number[]): Elements => ({
      nodes: new Int32Array(width * tags.length).map(
        (_, i) => nodes[Math.floor(i / width)][i % width],
      ),
      tags: Int32Array.from(tags),
    });
    const isTet = new Uint8Array(labels.length).fill(1);
    const [prism, pyramid] = SOLID_KINDS.map((kind) => {
      const own = [...this.solids].filter(([, solid]) => solid.kind === kind);
      for (const [first] of own) isTet.fill(0, first, first + PIECE_COUNTS[kind]);
      return listOf(
        own.map(([, { nodes }]) => nodes),
        NODE_COUNTS[kind],
        own.map(([first]) => labels[first]),
      );
    });
    const quads = [...this.markers.view().keys()].filter(
      (face) => this.cornersOf(face).length === 4,
    );
    const quad = listOf(
      quads.map((face) => this.cornersOf(face)),
      4,
      quads.map((face) => this.markers.data[face]),
    );
    return {
      tets: this.tets.view().filter((_, i) => isTet[i >> 2]),
      regions: labels.filter((_, tet) => isTet[tet]),
      layers: { prism, pyramid, quad },
    };
  }
}

/** Finds nodes or elements by the numbers that a file gives them, however sparse. */
export class Numbering {
  /** The leading numbers that follow each other need no table. */
  private first = 0;
  private runLength = 0;
  private count = 0;
  private readonly others = new TripleMap();

  /** Gives the number the next index. False if it has one already. */
  add(number: number): boolean {
    if (this.indexOf(number) >= 0) return false;
    if (this.count === 0) this.first = number;
    if (this.count === this.runLength && number === this.first + this.count) this.runLength++;
    else this.others.set(number | 0, (number / 2 ** 32) | 0, 0, this.count);
    this.count++;
    return true;
  }

  /** -1 if absent. */
  indexOf(number: number): number {
    const offset = number - this.first;
    if (offset >= 0 && offset < this.runLength) return offset;
    return this.others.get(number | 0, (number / 2 ** 32) | 0, 0);
  }
}

/** Whether a value can be a region or a marker. */
export function isLabel(value: number): boolean {
  return (value | 0) === value;
}

export const A_LABEL = 'a whole number below 2³¹';
