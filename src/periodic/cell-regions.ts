import { IntList } from '../base/arrays.js';
import { FaceMap } from '../base/face-map.js';
import { GaveUp } from '../base/gave-up.js';
import { SideField } from '../domain/side-field.js';
import { formatPoint } from '../geometry/box.js';
import { foldCosine } from '../geometry/vectors.js';
import { tetsToUnpinch } from '../refine/unpinch.js';
import { topologyOf } from '../surface/topology.js';
import { TetList } from '../triangulation/block.js';
import { Kind } from '../triangulation/vertex-kind.js';
import type { CellTriangulation } from './cell-triangulation.js';

/** The cosine of the thinnest wedge that a region may have against a side: 15°. */
const WEDGE_COSINE = 0.966;
const MAX_UNPINCHINGS = 12;

/** A side's triangle with its copy, if it has one, and the region behind each. */
interface Twins {
  faces: number[];
  regions: number[];
}

/**
 * Gives each tet a region. One on a side takes that of its triangle, so that the solid has the same
 * triangles on opposite sides. Any other takes that of its inner vertices, or else that of its
 * centre, as far as the triangles at its vertices on the sides allow.
 */
export class CellRegions {
  /** For each tet; 0 is outside. */
  readonly regions: Uint16Array;
  private readonly twins: Twins[];
  /** For each vertex on a side, the regions of its triangles there. */
  private readonly sideRegions = new Map<number, number[]>();
  /** For each vertex, the region that it lies in; -1 on a surface or a side. */
  private readonly homes: Int32Array;
  private readonly isDropped: Uint8Array;

  constructor(private readonly mesh: CellTriangulation) {
    this.regions = new Uint16Array(mesh.tetCount);
    this.isDropped = new Uint8Array(mesh.tetCount);
    this.twins = this.findTwins();
    this.homes = new Int32Array(mesh.vertexCount).map((_, vertex) =>
      mesh.kinds[vertex] >= Kind.Pinned && !mesh.sides[vertex]
        ? mesh.field.regionAt(mesh.placeOf(vertex))
        : -1,
    );
    // The regions of twins only ever fall, so this ends.
    for (let pass = 0; ; pass++) {
      do this.assign();
      while (this.lowerTwins());
      if (pass === MAX_UNPINCHINGS || !this.unpinch()) return;
    }
  }

  private findTwins(): Twins[] {
    const { mesh } = this;
    const faces = mesh.sideFaces();
    const faceWith = new FaceMap(faces.length);
    for (const face of faces) faceWith.setAt(mesh.corners, face, face);
    return faces
      .filter((face) => !mesh.isCopy(mesh.sideOf(face)))
      .map((face) => {
        const { side, vertices, centre } = mesh.sideTriangle(face);
        const regions = SideField.regionsOf(mesh.field.patternAt(centre, side % 3));
        if (!mesh.isCopy(side + 3)) return { faces: [face], regions };
        const [a, b, c] = vertices.map((vertex) => mesh.opposite(vertex, side));
        const copy = faceWith.get(a, c, b);
        if (copy < 0) throw new GaveUp(`Opposite sides differ near ${formatPoint(...centre)}`);
        return { faces: [face, copy], regions };
      });
  }

  private assign(): void {
    const { mesh, regions, isDropped } = this;
    this.findSideRegions();
    const bare = this.bareEdges();
    const isOutside = (tet: number): boolean => isDropped[tet] > 0 || this.isBarred(tet, bare);
    for (let tet = 0; tet < mesh.tetCount; tet++) {
      regions[tet] = mesh.isInCell(tet) && !isOutside(tet) ? this.regionOf(tet) : 0;
    }
    // A tet on an edge of the box has two triangles, and takes the lower of their regions.
    const taken = new Map<number, number>();
    for (const twins of this.twins) {
      twins.faces.forEach((face, i) => {
        const tet = face >> 2;
        taken.set(tet, Math.min(twins.regions[i], taken.get(tet) ?? Infinity));
        regions[tet] = isOutside(tet) ? 0 : taken.get(tet)!;
      });
    }
    for (const { faces } of this.twins) {
      for (const face of faces) this.bluntWedges(face, isOutside);
    }
  }

  /** Extends the region of a side's triangle round each of its edges, until it is no thin wedge. */
  private bluntWedges(sideFace: number, isOutside: (tet: number) => boolean): void {
    const { mesh, regions } = this;
    const { corners, neighbours, points } = mesh;
    const region = regions[sideFace >> 2];
    for (let k = 1; k < 4 && region > 0; k++) {
      const [third, a, b] = [k, (k % 3) + 1, ((k + 1) % 3) + 1].map((i) => corners[sideFace ^ i]);
      let apex = corners[sideFace];
      let face = sideFace ^ k;
      while (foldCosine(points, 4 * a, 4 * b, 4 * third, 4 * apex) < -WEDGE_COSINE) {
        const entry = neighbours[face];
        const isOnSide = [1, 2, 3].some((i) => mesh.sideOf(entry ^ i) >= 0);
        if (!mesh.isInCell(entry >> 2) || isOnSide || isOutside(entry >> 2)) break;
        regions[entry >> 2] = region;
        face = mesh.cornerAt(entry >> 2, apex);
        apex = corners[entry];
      }
    }
  }

  private findSideRegions(): void {
    const { mesh, sideRegions } = this;
    sideRegions.clear();
    for (const { faces, regions } of this.twins) {
      faces.forEach((face, i) => {
        for (let k = 1; k < 4; k++) {
          const known = sideRegions.get(mesh.corners[face ^ k]) ?? [];
          if (!known.includes(regions[i]))
            sideRegions.set(mesh.corners[face ^ k], [...known, regions[i]]);
        }
      });
    }
    for (const axis of mesh.cell.axes) {
      for (const vertex of sideRegions.keys()) {
        const copy = this.isBare(vertex) ? mesh.opposite(vertex, axis) : -1;
        if (copy >= 0) sideRegions.set(copy, [0]);
      }
    }
  }

  /** Of a vertex on a side: whether no solid triangle has it, or one of its copies. */
  private isBare(vertex: number): boolean {
    return this.sideRegions.get(vertex)!.every((region) => region === 0);
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.mesh.vertexCount + Math.max(a, b);
  }

  /** The edges on the sides that no solid triangle has, and their copies. */
  private bareEdges(): Map<number, number[]> {
    const { mesh } = this;
    const bare = new Map<number, number[]>();
    for (const isSolid of [false, true]) {
      for (const { faces, regions } of this.twins) {
        if (regions[0] > 0 !== isSolid) continue;
        for (const face of faces) {
          for (let k = 1; k < 4; k++) {
            const a = mesh.corners[face ^ k];
            const b = mesh.corners[face ^ ((k % 3) + 1)];
            if (isSolid) bare.delete(this.keyOf(a, b));
            else if (!this.isBare(a) && !this.isBare(b)) bare.set(this.keyOf(a, b), [a, b]);
          }
        }
      }
    }
    for (const axis of mesh.cell.axes) {
      for (const ends of [...bare.values()]) {
        const [a, b] = ends.map((vertex) => mesh.opposite(vertex, axis));
        if (a >= 0 && b >= 0) bare.set(this.keyOf(a, b), [a, b]);
      }
    }
    return bare;
  }

  /** Whether a tet touches a side where the solid does not, so that the place could lack a copy. */
  private isBarred(tet: number, bare: Map<number, unknown>): boolean {
    const { corners, sides } = this.mesh;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const a = corners[corner];
      if (!sides[a]) continue;
      if (this.isBare(a)) return true;
      for (let other = 4 * tet; other < corner; other++) {
        if (sides[corners[other]] && bare.has(this.keyOf(a, corners[other]))) return true;
      }
    }
    return false;
  }

  private regionOf(tet: number): number {
    const { mesh, homes } = this;
    let allowed: number[] | undefined;
    let home = -1;
    let isDisputed = false;
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      const vertex = mesh.corners[corner];
      if (mesh.sides[vertex]) {
        const own = this.sideRegions.get(vertex)!;
        allowed = allowed?.filter((region) => own.includes(region)) ?? own;
      } else if (homes[vertex] >= 0) {
        isDisputed ||= home >= 0 && home !== homes[vertex];
        home = homes[vertex];
      }
    }
    const region = home >= 0 && !isDisputed ? home : mesh.ballOf(tet).region;
    return !allowed?.length || allowed.includes(region) ? region : allowed[0];
  }

  /** Has the twins follow the tets that took a lower region. False if none did. */
  private lowerTwins(): boolean {
    let hasChanged = false;
    for (const { faces, regions } of this.twins) {
      faces.forEach((face, i) => {
        const region = this.regions[face >> 2];
        if (region >= regions[i]) return;
        if (region === 0 || regions[0] === regions[1]) regions.fill(region);
        else regions[i] = region;
        hasChanged = true;
      });
    }
    return hasChanged;
  }

  /** Drops tets where the solid touches itself. False if it does nowhere. */
  private unpinch(): boolean {
    const { mesh, regions } = this;
    const { corners, neighbours } = mesh;
    const boundary = new IntList();
    const solid = new TetList();
    const tets = new IntList();
    for (let tet = 0, at = 0; tet < mesh.tetCount; tet++, at += 4) {
      if (regions[tet] === 0) continue;
      tets.push(tet);
      solid.add(corners[at], corners[at + 1], corners[at + 2], corners[at + 3], regions[tet]);
      for (let face = at; face < at + 4; face++) {
        if (regions[neighbours[face] >> 2] === 0)
          boundary.push3(corners[face ^ 1], corners[face ^ 2], corners[face ^ 3]);
      }
    }
    const { pinched } = topologyOf(boundary.view(), mesh.vertexCount);
    const [dropped = []] = tetsToUnpinch(mesh.points, [solid.view(false)], pinched).values();
    for (const index of dropped) this.isDropped[tets.data[index]] = 1;
    return pinched.length > 0;
  }
}
