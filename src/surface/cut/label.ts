import { IntList } from '../../base/arrays.js';
import { triangleNormal } from '../../geometry/triangle.js';
import type { TriangleSurface } from '../surface.js';
import type { Body } from './body.js';
import { CellGraph, type Arrangement } from './cell-graph.js';
import { NO_OWNER, Owners, type OwnerSettings } from './owners.js';

/** Triangles that do not cross, and the regions that they part. */
export interface Complex extends TriangleSurface {
  /** For each triangle, the region in front and the region behind, which is no lower. */
  sides: Int32Array;
}

interface LabelSettings extends OwnerSettings {
  /** Whether walls and sheets part the solid into regions. Otherwise each part is one. */
  innerWalls: boolean;
  /** The parts whose bodies are one region even then. */
  wholeParts: Set<number>;
  /** The parts whose walls and sheets are kept within a region even without. */
  keptParts: Set<number>;
}

interface Labelled extends Complex {
  /** For each triangle, the copy that it stands for. */
  copies: Int32Array;
  /** The part of each region, from 1. */
  regionParts: number[];
  /** Of the walls and sheets that were dropped within a part of their own. */
  droppedArea: number;
}

/** Labels the cells, and keeps the triangles between regions and the sheets within them. */
export function labelCells(arrangement: Arrangement, settings: LabelSettings): Labelled {
  const graph = new CellGraph(arrangement);
  const owners = new Owners(graph, settings);
  const { bodies } = arrangement;
  const keys = settings.innerWalls
    ? keysByWalls(graph, owners.of, settings.wholeParts)
    : owners.of.map((owner) => (owner === NO_OWNER ? 0 : bodies[owner].part + 1));
  owners.absorbSpecks(keys);
  const order = settings.innerWalls ? orderOfKeys(graph, owners.of, keys) : solidParts(bodies);
  const numbers = new Map([...order.keys()].map((key, i) => [key, i + 1]));
  const regions = keys.map((key) => numbers.get(key) ?? 0);
  return { ...keepWalls(graph, owners.of, regions, settings), regionParts: [...order.values()] };
}

/** From the key of each part that has a solid, to that part. */
function solidParts(bodies: Body[]): Map<number, number> {
  const parts = bodies.filter(({ kind }) => kind !== 'sheet').map(({ part }) => part);
  return new Map(parts.sort((a, b) => a - b).map((part) => [part + 1, part]));
}

/** One key for each body or whole part, unless its own walls or sheets divide it. */
function keysByWalls(graph: CellGraph, owners: number[], wholeParts: Set<number>): number[] {
  const { bodies } = graph.arrangement;
  const unitOf = (cell: number): number => {
    const part = bodies[owners[cell]]?.part;
    return wholeParts.has(part) ? bodies.length + part : owners[cell];
  };
  const sets = graph.joinedBy(({ cells: [a, b], isSheet, bodies: own }) => {
    const isWall = own.includes(owners[a]) && bodies[owners[a]].kind === 'enclosure';
    const divides = isSheet || (isWall && unitOf(a) < bodies.length);
    return unitOf(a) === unitOf(b) && !divides;
  });
  const divided = new Set<number>();
  for (const { cells } of graph.links) {
    const [a, b] = cells;
    if (unitOf(a) === unitOf(b) && sets.find(a) !== sets.find(b)) divided.add(unitOf(a));
  }
  return owners.map((owner, cell) => {
    if (owner === NO_OWNER) return 0;
    return divided.has(unitOf(cell)) ? -sets.find(cell) : 1 + unitOf(cell);
  });
}

/** From each key to its part: by part, and then by the first of its own triangles. */
function orderOfKeys(graph: CellGraph, owners: number[], keys: number[]): Map<number, number> {
  const { distinct, bodies, bodyOf } = graph.arrangement;
  const found = new Map<number, number>();
  const note = (cell: number): void => {
    if (keys[cell] !== 0 && !found.has(keys[cell]))
      found.set(keys[cell], bodies[owners[cell]].part);
  };
  distinct.indexOf.forEach((t, copy) => {
    const behind = graph.cells.cellOf[2 * t + Number(distinct.senses[copy] > 0)];
    if (owners[behind] === bodyOf[copy]) note(behind);
  });
  keys.forEach((_, cell) => note(cell));
  return new Map([...found].sort((a, b) => a[1] - b[1]));
}

function keepWalls(
  graph: CellGraph,
  owners: number[],
  regions: number[],
  { innerWalls, keptParts }: LabelSettings,
): Omit<Labelled, 'regionParts'> {
  const { distinct, bodies, bodyOf, yields } = graph.arrangement;
  const { vertices, senses } = distinct;
  const { cellOf } = graph.cells;
  const [triangles, sides, copies] = [new IntList(), new IntList(), new IntList()];
  const normal = new Float64Array(4);
  let droppedArea = 0;

  function isKeptWithin(copy: number, front: number, back: number): boolean {
    const { kind, part } = bodies[bodyOf[copy]];
    if (kind === 'sheet') return innerWalls || keptParts.has(part);
    if (kind === 'closed' || owners[front] !== bodyOf[copy]) return false;
    return innerWalls ? front === back : keptParts.has(part);
  }

  /** The copy of least rank gives its marker: a sheet's, or else that of a body which ends there. */
  function rankOf(copy: number, t: number): number {
    const body = bodyOf[copy];
    if (bodies[body].kind === 'sheet') return -1;
    const ends = owners[cellOf[2 * t]] === body || owners[cellOf[2 * t + 1]] === body;
    return ends ? yields[copy] : 2;
  }

  for (let t = 0; 2 * t < cellOf.length; t++) {
    const front = cellOf[2 * t];
    const back = cellOf[2 * t + 1];
    const ahead = regions[front];
    const behind = regions[back];
    if (ahead + behind === 0) continue;
    const all = graph.copiesOf(t);
    const kept = ahead === behind ? all.filter((copy) => isKeptWithin(copy, front, back)) : all;
    if (kept.length === 0) {
      triangleNormal(vertices, distinct.triangles, t, normal);
      const { kind, part } = bodies[bodyOf[all[0]]];
      const isOwn = part === bodies[owners[front]].part;
      if (isOwn && (kind !== 'closed' || owners[front] !== owners[back]))
        droppedArea += normal[3] / 2;
      continue;
    }
    const copy = kept.reduce((best, other) => (rankOf(other, t) < rankOf(best, t) ? other : best));
    const isTurned = ahead === behind ? senses[copy] < 0 : ahead > behind;
    const b = distinct.triangles[3 * t + 1];
    const c = distinct.triangles[3 * t + 2];
    triangles.push3(distinct.triangles[3 * t], isTurned ? c : b, isTurned ? b : c);
    sides.push2(Math.min(ahead, behind), Math.max(ahead, behind));
    copies.push(copy);
  }
  return {
    vertices,
    triangles: triangles.view(),
    sides: sides.view(),
    copies: copies.view(),
    droppedArea,
  };
}
