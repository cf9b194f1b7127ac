import { FloatList, IntList } from '../../base/arrays.js';
import { TripleMap } from '../../base/triple-map.js';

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
  /** The number of volume cells that are not tets, and so were left out. */
  otherCells: number;
}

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
  otherCells = 0;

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
      if (corners.length !== 3) continue;
      triangles.push3(corners[0], corners[1], corners[2]);
      markers.push(this.markers.data[face]);
    }
    const regions = this.regions.copy();
    if (regions.every((region) => region === 0)) regions.fill(1);
    const isQuadratic = regions.length > 0 && this.edgeNodes.length === 6 * regions.length;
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
