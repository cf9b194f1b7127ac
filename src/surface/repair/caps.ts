import { boxOfPoints, grown, type Point } from '../../geometry/box.js';
import { dot, pointOf, unit } from '../../geometry/points.js';
import { TripleMap } from '../../base/triple-map.js';
import { distanceSquaredAt, foldCosine, normalAt } from '../../geometry/vectors.js';
import { BoxTree, buildBoxTree } from '../../spatial/box-tree.js';
import type { TriangleSurface } from '../surface.js';
import { nextCorner, previousCorner } from '../topology.js';
import type { Loop } from './pieces.js';
import { heightOfLoop, loopNormal, projection, spanBent, spanFlat } from './span.js';

/** A loop is nearly flat if its height is below this share of the root of its area. */
const NEARLY_FLAT = 0.1;
/** At an open end, this share of the rim turns by more than 30°. */
const SHARP_RIM = 0.8;
const SHARP_COSINE = 0.86;

export interface Cap {
  /** The outline, and then any holes in it. */
  loops: Loop[];
  corners: number[];
  area: number;
  /** An open end, as of a vessel, rather than a mere hole. */
  isOpenEnd: boolean;
  /** The triangle on its rim that it continues most smoothly. */
  neighbour: number;
}

interface Outline {
  loop: Loop;
  origin: Point;
  normal: Point;
  area: number;
  height: number;
  holes: Outline[];
  isHole: boolean;
}

/** Closes loops. One that lies in another's plane and runs against it is a hole in that cap. */
export function capLoops(surface: TriangleSurface, loops: Loop[], tolerance: number): Cap[] {
  const p = surface.vertices;
  const outlines = loops.map((loop) => outlineOf(p, loop));
  findHoles(p, outlines, tolerance);
  const capOf = (members: Outline[], corners: number[]): Cap =>
    describe(surface, members, corners, tolerance);

  function capAlone(outline: Outline): Cap {
    const { loop, height, area, normal } = outline;
    const isFlat = loop.vertices.length > 3 && height < NEARLY_FLAT * Math.sqrt(area);
    const flat = isFlat ? spanFlat(p, [loop.vertices], normal) : undefined;
    return capOf([outline], flat ?? spanBent(p, loop.vertices));
  }

  return outlines.flatMap((outline) => {
    if (outline.isHole) return [];
    const members = [outline, ...outline.holes];
    const rims = members.map(({ loop }) => loop.vertices);
    const ring = members.length > 1 && spanFlat(p, rims, outline.normal);
    return ring ? [capOf(members, ring)] : members.map(capAlone);
  });
}

function outlineOf(p: Float64Array, loop: Loop): Outline {
  const shown = loopNormal(p, loop.vertices);
  const normal = unit(shown);
  const origin = pointOf(p, loop.vertices[0]);
  const area = Math.sqrt(dot(shown, shown)) / 2;
  const height = area > 0 ? heightOfLoop(p, loop.vertices, origin, normal) : Infinity;
  return { loop, origin, normal, area, height, holes: [], isHole: false };
}

/** Larger loops go first, so that the smallest one round a loop is settled before it. */
function findHoles(p: Float64Array, outlines: Outline[], tolerance: number): void {
  const flat = outlines.filter(({ height }) => height <= tolerance).sort((a, b) => b.area - a.area);
  const boxes = flat.map(({ loop }) => boxOfPoints(loop.vertices.flatMap((v) => pointOf(p, v))));
  const tree = new BoxTree(buildBoxTree(Float64Array.from(boxes.flat())));
  flat.forEach((inner, i) => {
    const larger = [...tree.inBox(grown(boxes[i], tolerance))].filter((j) => j < i);
    const outer = larger
      .sort((a, b) => b - a)
      .map((j) => flat[j])
      .find((other) => surrounds(p, other, inner.loop.vertices, tolerance));
    if (!outer || outer.isHole || dot(outer.normal, inner.normal) > 0) return;
    inner.isHole = true;
    outer.holes.push(inner);
  });
}

function surrounds(p: Float64Array, outer: Outline, inner: number[], tolerance: number): boolean {
  if (heightOfLoop(p, inner, outer.origin, outer.normal) > tolerance) return false;
  const project = projection(p, outer.normal);
  const [x, y] = project(inner[0]);
  const points = outer.loop.vertices.map(project);
  let isInside = false;
  points.forEach(([x0, y0], i) => {
    const [x1, y1] = points[(i + 1) % points.length];
    if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) isInside = !isInside;
  });
  return isInside;
}

function describe(
  { vertices: p, triangles }: TriangleSurface,
  members: Outline[],
  corners: number[],
  tolerance: number,
): Cap {
  const loops = members.map(({ loop }) => loop);
  const apexes = new TripleMap(corners.length);
  const normal = new Float64Array(3);
  let area = 0;
  corners.forEach((a, corner) => {
    const [b, c] = [corners[nextCorner(corner)], corners[previousCorner(corner)]];
    apexes.setEdge(a, b, c);
    if (corner % 3 === 0) area += normalAt(p, 3 * a, 3 * b, 3 * c, normal) / 2;
  });
  let perimeter = 0;
  let sharp = 0;
  let smoothest = { side: loops[0].sides[0], cosine: -1 };
  for (const side of loops.flatMap(({ sides }) => sides)) {
    const [a, b] = [triangles[side], triangles[nextCorner(side)]];
    const own = triangles[previousCorner(side)];
    const cosine = foldCosine(p, 3 * a, 3 * b, 3 * own, 3 * apexes.getEdge(a, b));
    const length = Math.sqrt(distanceSquaredAt(p, 3 * a, 3 * b));
    perimeter += length;
    if (!(cosine >= SHARP_COSINE)) sharp += length;
    if (cosine > smoothest.cosine) smoothest = { side, cosine };
  }
  const isWide = corners.length > 3 && area > tolerance * perimeter;
  const isOpenEnd = isWide && sharp >= SHARP_RIM * perimeter;
  return { loops, corners, area, isOpenEnd, neighbour: (smoothest.side / 3) | 0 };
}
