import { IntList, lookUp } from '../../base/arrays.js';
import { boxOfSamples } from '../../geometry/box.js';
import { insertionOrder } from '../../spatial/morton.js';
import { Frame } from '../../triangulation/delaunay.js';
import { findFaces } from '../../triangulation/find-faces.js';
import { sampleTable } from '../../triangulation/sample-table.js';
import { Index } from '../../triangulation/tet-mesh.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { samplesOf, type BandSamples } from '../band-samples.js';
import { Face, FaceList } from '../face-list.js';
import { copyOrigins, loadSurfaceBlock, type SurfaceBlock } from '../facets/surface-block.js';
import type { SurfaceMesh } from '../facets/surface-mesh.js';
import { failureAt, noRoomAt } from '../failure.js';
import { ImplicitMesh } from '../implicit-mesh.js';
import type { Gap } from './gap.js';

export interface GapJob extends Gap, SurfaceBlock {
  foreign?: Int32Array;
  latticeUnit: number;
}

/** The Delaunay mesh of a gap's samples, beside the triangles that are to become its faces. */
export class GapMesh {
  readonly mesh = new ImplicitMesh();
  readonly surface: SurfaceMesh;
  /** The mesh's vertex for each of the surface's, or -1. */
  readonly vertexOf: IntList;
  /** The job's own faces on the rim, its foreign faces and its interior samples, over the mesh's vertices. */
  readonly rim: Int32Array;
  readonly foreign: Int32Array;
  readonly interior: Int32Array;
  /** The sample of each of the mesh's first vertices, after the frame's. */
  private readonly known: Int32Array;
  private readonly surfaceIds: Int32Array;

  constructor(job: GapJob) {
    const { surface, ids, firstUnused } = loadSurfaceBlock(job, job.foreign);
    this.surface = surface;
    this.surfaceIds = ids;
    this.rim = rimOf(job.faces);
    this.foreign = job.foreign?.slice() ?? new Int32Array();
    this.vertexOf = new IntList(ids.length + 1);
    this.vertexOf.length = ids.length;

    const table = sampleTable(job.samples.kinds.length, ids.length + job.interior.length);
    const listed = new IntList(1024);
    listNew(ids.subarray(0, firstUnused), 1, table, listed);
    listNew(this.rim, Face.Stride, table, listed);
    listNew(this.foreign, Face.Stride, table, listed);
    listNew(job.interior, 1, table, listed);
    const known = (this.known = insertionOrder(job.samples.points, listed.view()));
    for (let i = 0; i < known.length; i++) table[known[i]] = Frame.Vertices + i;
    lookUp(ids, table, this.vertexOf.data).fill(-1, firstUnused);
    this.interior = lookUp(job.interior, table, new Int32Array(job.interior.length));
    lookUpCorners(this.rim, table);
    lookUpCorners(this.foreign, table);
    for (let i = 0; i < known.length; i++) table[known[i]] = 0;
    this.triangulate(job);
  }

  /** How many vertices the surface has gained. */
  get addedToSurface(): number {
    return this.surface.vertexCount - this.surfaceIds.length;
  }

  /** The surface's locks, for the mesh's vertices. */
  locks(): Uint8Array {
    const { surface, vertexOf } = this;
    const locks = new Uint8Array(this.mesh.vertexCount);
    for (let i = 0; i < vertexOf.length; i++) {
      if (surface.locks[i] && vertexOf.data[i] >= 0) locks[vertexOf.data[i]] = 1;
    }
    return locks;
  }

  /** The mesh's face for each of the rim's, all of which it must have. */
  findRim(): Int32Array {
    const faces = findFaces(this.mesh, this.rim, Face.Stride);
    const lost = faces.indexOf(Index.None);
    if (lost >= 0) throw noRoomAt(this.mesh, this.rim[Face.Stride * lost]);
    return faces;
  }

  /** The sample of each of the mesh's vertices, in which the n-th added one is ~n. */
  number(): { ids: Int32Array; added: BandSamples } {
    const { mesh, known, surface, surfaceIds, vertexOf } = this;
    const ids = new Int32Array(mesh.vertexCount);
    const fresh = new IntList();
    ids.set(known, Frame.Vertices);
    for (let vertex = Frame.Vertices + known.length; vertex < ids.length; vertex++) {
      if (mesh.kinds[vertex] === Kind.Deleted) continue;
      ids[vertex] = ~fresh.length;
      fresh.push(vertex);
    }
    const added = samplesOf(mesh, fresh.view());
    const idsOnSurface = new Int32Array(surface.vertexCount);
    idsOnSurface.set(surfaceIds);
    for (let i = surfaceIds.length; i < idsOnSurface.length; i++)
      idsOnSurface[i] = ids[vertexOf.data[i]];
    copyOrigins(surface, idsOnSurface, surfaceIds.length, added);
    return { ids, added };
  }

  private triangulate({ samples: { points, kinds, spacings }, latticeUnit }: GapJob): void {
    const { mesh, known } = this;
    mesh.reserveVertices(2 * known.length);
    mesh.reserveTets(10 * known.length);
    mesh.reset(boxOfSamples(points, known));
    mesh.kinds.fill(Kind.Frame, 0, Frame.Vertices);
    mesh.latticeUnit = latticeUnit;
    for (let i = 0; i < known.length; i++) {
      const id = known[i];
      const vertex = mesh.addPoint(points[4 * id], points[4 * id + 1], points[4 * id + 2]);
      if (!mesh.insert(vertex)) throw failureAt(mesh, vertex, 'two of its points coincide');
      mesh.kinds[vertex] = kinds[id];
      mesh.spacings[vertex] = spacings[id] || Infinity;
    }
  }
}

function rimOf(faces: Int32Array): Int32Array {
  const rim = new FaceList(faces.length + 8);
  for (let at = 0; at < faces.length; at += Face.Stride) {
    if (faces[at + Face.Region] > 0) rim.addFrom(faces, at);
  }
  return rim.view();
}

/** Lists the samples, or the corners of the faces, that the table does not flag yet. */
function listNew(ids: Int32Array, stride: number, table: Int32Array, listed: IntList): void {
  const count = Math.min(3, stride);
  for (let at = 0; at < ids.length; at += stride) {
    for (let i = at; i < at + count; i++) {
      if (table[ids[i]] === 0) listed.push(ids[i]);
      table[ids[i]] = 1;
    }
  }
}

export function lookUpCorners(faces: Int32Array, table: Int32Array): void {
  for (let at = 0; at < faces.length; at += Face.Stride) {
    for (let corner = at; corner < at + 3; corner++) faces[corner] = table[faces[corner]];
  }
}
