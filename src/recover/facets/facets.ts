import { largestFirst } from '../../base/largest-first.js';
import { DisjointSets } from '../../base/disjoint-sets.js';
import { orientedAlike } from '../../surface/sheets.js';
import { IntList } from '../../base/arrays.js';
import { orientation } from '../../geometry/point-set.js';
import type { LinkedSurface } from '../../surface/surface.js';
import { nextCorner, previousCorner } from '../../surface/topology.js';
import { distanceSquaredAt, dotAt, foldCosine, normalAt } from '../../geometry/vectors.js';
import { Kind } from '../../triangulation/vertex-kind.js';
import { SurfaceMesh } from './surface-mesh.js';

/** Shares of the tolerance: for flipping away needles, and for each side of a facet's plane. */
export const CAP_SHARE = 0.2;
export const PLANE_SHARE = 0.39;
/** Triangles of one facet face its way to within about 18°, however thin they are. */
const LEAST_AGREEMENT = 0.95;

interface Faceting {
  mesh: SurfaceMesh;
  /** An input triangle of each facet. */
  facetSeeds: Int32Array;
}

/**
 * Groups triangles into facets, each within a slab thinner than the tolerance, so that any
 * triangulation of a facet stays that close to the input. A tolerance of 0 asks for exactly
 * coplanar triangles; with none, each triangle stands alone. Triangles of different `classes`
 * stay apart.
 */
export function findFacets(
  surface: LinkedSurface,
  classes: Int32Array | undefined,
  tolerance: number | undefined,
): Faceting {
  const { vertices } = surface;
  const vertexCount = vertices.length / 3;
  const { triangles, rings } = orientedAlike(surface, vertexCount);
  const points = new Float64Array(4 * vertexCount);
  for (let i = 0; i < vertices.length; i++) points[i + ((i / 3) | 0)] = vertices[i];
  const mesh = new SurfaceMesh({
    points,
    kinds: new Uint8Array(vertexCount).fill(Kind.Corner),
    spacings: new Float64Array(vertexCount),
    origins: new Int32Array(2 * vertexCount).fill(-1),
    locks: new Uint8Array(vertexCount),
    triangles: triangles.slice(),
    rings: rings.slice(),
    facetOf: new Int32Array(triangles.length / 3).fill(-1),
    facetAxes: new Uint8Array(0),
  });
  markJunctions(mesh);
  const mayJoin = (side: number): boolean => {
    const twin = mesh.rings[side];
    if (twin === side || mesh.rings[twin] !== side) return false;
    return !classes || classes[(side / 3) | 0] === classes[(twin / 3) | 0];
  };
  if (tolerance) flipCaps(mesh, CAP_SHARE * tolerance, mayJoin);
  return { mesh, facetSeeds: growFacets(mesh, tolerance, mayJoin) };
}

/** Marks the vertices whose triangles do not form one fan. */
function markJunctions({ triangles, rings, kinds }: SurfaceMesh): void {
  const fans = new DisjointSets(triangles.length);
  for (let side = 0; side < triangles.length; side++) {
    const twin = rings[side];
    if (rings[twin] !== side)
      kinds[triangles[side]] = kinds[triangles[nextCorner(side)]] = Kind.Junction;
    else if (twin !== side) fans.unite(side, nextCorner(twin));
  }
  const isSeen = new Uint8Array(kinds.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    if (fans.find(corner) !== corner) continue;
    if (isSeen[triangles[corner]]) kinds[triangles[corner]] = Kind.Junction;
    isSeen[triangles[corner]] = 1;
  }
}

/** A triangle with one vertex almost on the opposite side would force flat tets at any size. */
function flipCaps(mesh: SurfaceMesh, height: number, mayJoin: (side: number) => boolean): void {
  const { points, triangles, rings } = mesh;
  const normal = new Float64Array(3);
  const isFlipped = new Uint8Array(mesh.triangleCount);
  for (let side = 0; side < triangles.length; side++) {
    const a = 4 * triangles[side];
    const b = 4 * triangles[nextCorner(side)];
    const c = 4 * triangles[previousCorner(side)];
    const dot = dotAt(points, c, a, b);
    if (dot >= 0 || !mayJoin(side)) continue;
    const area = normalAt(points, a, b, c, normal);
    if (area > height * Math.sqrt(distanceSquaredAt(points, a, b)) || area > -0.02 * dot) continue;
    const twin = rings[side];
    if (isFlipped[(side / 3) | 0] || isFlipped[(twin / 3) | 0]) continue;
    const d = 4 * triangles[previousCorner(twin)];
    if (!(foldCosine(points, d, c, a, b) > 0.99) || areJoined(mesh, side)) continue;
    mesh.flip(side);
    isFlipped[(side / 3) | 0] = isFlipped[(twin / 3) | 0] = 1;
  }
  mesh.changed.length = 0;
}

/** Whether the edge that a flip would make is there already, or may be. */
function areJoined({ triangles, rings, kinds }: SurfaceMesh, side: number): boolean {
  const start = previousCorner(side);
  const far = triangles[previousCorner(rings[side])];
  if (kinds[triangles[start]] === Kind.Junction) return true;
  for (
    let corner = nextCorner(rings[start]);
    corner !== start;
    corner = nextCorner(rings[corner])
  ) {
    if (rings[corner] === corner || triangles[nextCorner(corner)] === far) return true;
  }
  return false;
}

/** Large triangles go first, since their planes are the best known. Returns each facet's seed. */
function growFacets(
  mesh: SurfaceMesh,
  tolerance: number | undefined,
  mayJoin: (side: number) => boolean,
): Int32Array {
  const { points, triangles, rings, facetOf } = mesh;
  const normals = new Float64Array(triangles.length);
  const areas = new Float64Array(mesh.triangleCount).map((_, t) => {
    const a = 4 * triangles[3 * t];
    const b = 4 * triangles[3 * t + 1];
    return normalAt(points, a, b, 4 * triangles[3 * t + 2], normals, 3 * t);
  });
  const axes = (mesh.facetAxes = new Uint8Array(2 * mesh.triangleCount));
  const seeds = new IntList();
  const members = new IntList();

  function fits(seed: number, twin: number): boolean {
    const t = (twin / 3) | 0;
    const apex = triangles[previousCorner(twin)];
    const origin = 4 * triangles[3 * seed];
    let height = 0;
    let agreement = 0;
    for (let axis = 0; axis < 3; axis++) {
      height += normals[3 * seed + axis] * (points[4 * apex + axis] - points[origin + axis]);
      agreement += normals[3 * seed + axis] * normals[3 * t + axis];
    }
    if (!(agreement > LEAST_AGREEMENT * areas[seed] * areas[t])) return false;
    if (mesh.areaIn(seed, triangles[twin], triangles[nextCorner(twin)], apex) <= 0) return false;
    if (tolerance) return Math.abs(height) <= PLANE_SHARE * tolerance * areas[seed];
    const at = 3 * seed;
    return (
      orientation(points, origin, 4 * triangles[at + 1], 4 * triangles[at + 2], 4 * apex) === 0
    );
  }

  for (const seed of largestFirst(areas)) {
    if (facetOf[seed] >= 0) continue;
    const facet = (facetOf[seed] = seeds.length);
    seeds.push(seed);
    chooseAxes(mesh, seed, axes);
    members.length = 0;
    if (tolerance !== undefined) members.push(seed);
    for (let i = 0; i < members.length; i++) {
      for (let side = 3 * members.data[i]; side < 3 * members.data[i] + 3; side++) {
        const beyond = (rings[side] / 3) | 0;
        if (facetOf[beyond] >= 0 || !mayJoin(side) || !fits(seed, rings[side])) continue;
        facetOf[beyond] = facet;
        members.push(beyond);
      }
    }
  }
  return seeds.copy();
}

/** The projection that keeps most of the triangle's area. */
function chooseAxes(mesh: SurfaceMesh, t: number, axes: Uint8Array): void {
  const { triangles } = mesh;
  const at = 2 * mesh.facetOf[t];
  let best = 0;
  let bestAxis = 0;
  for (let axis = 0; axis < 3; axis++) {
    axes[at] = axis;
    axes[at + 1] = (axis + 1) % 3;
    const area = mesh.areaIn(t, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]);
    if (Math.abs(area) <= Math.abs(best)) continue;
    best = area;
    bestAxis = axis;
  }
  axes[at + +(best < 0)] = bestAxis;
  axes[at + +(best >= 0)] = (bestAxis + 1) % 3;
}
