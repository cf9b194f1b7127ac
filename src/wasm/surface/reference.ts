// Triangles that stay as they are, and are searched: what a distance is measured against, or what
// is tested for crossings.
import { MAX_DEPTH } from '../../kernel/surface-terms';
import { Floats, zeros } from '../base/arrays';
import { BoxTree } from './box-tree';
import { squaredToTriangle } from './vectors';

export let referenceVertices = zeros<f64>(0);
export let referenceTriangles = zeros<i32>(0);
export let referenceCount = 0;
/** The squared distance to the triangle that a search last found. */
export let foundSquared: f64 = 0;
let tree: BoxTree | null = null;
const stack = zeros<i32>(MAX_DEPTH + 1);

/** Makes room. The caller fills in the vertices and the triangles. */
export function openReference(vertexCount: i32, triangleCount: i32): void {
  referenceVertices = zeros<f64>(3 * vertexCount);
  referenceTriangles = zeros<i32>(3 * triangleCount);
  referenceCount = triangleCount;
}

/** False for a triangle of -1. */
export function isWithin(t: i32, x: f64, y: f64, z: f64, squaredReach: f64): bool {
  if (t < 0) return false;
  const a = 3 * referenceTriangles[3 * t];
  const b = 3 * referenceTriangles[3 * t + 1];
  const c = 3 * referenceTriangles[3 * t + 2];
  const squared = squaredToTriangle(referenceVertices, a, b, c, x, y, z, squaredReach);
  if (squared <= squaredReach) foundSquared = squared;
  return squared <= squaredReach;
}

/** The nearest triangle within reach, or the first that is found within `enough`; else -1. */
export function findNear(x: f64, y: f64, z: f64, squaredReach: f64, squaredEnough: f64): i32 {
  const boxes = builtTree();
  let nearest = -1;
  stack[0] = 0;
  for (let top = 1; top > 0;) {
    let node = stack[--top];
    for (; squaredToBox(boxes.nodeBoxes, node, x, y, z) <= squaredReach; node++) {
      for (let t = boxes.heads[node]; t >= 0; t = boxes.next[t]) {
        if (squaredToBox(boxes.boxes, t, x, y, z) > squaredReach) continue;
        if (!isWithin(t, x, y, z, squaredReach)) continue;
        if (foundSquared <= squaredEnough) return t;
        squaredReach = foundSquared;
        nearest = t;
      }
      if (boxes.rights[node] === 0) break;
      stack[top++] = boxes.rights[node];
    }
  }
  return nearest;
}

function squaredToBox(boxes: Floats, i: i32, x: f64, y: f64, z: f64): f64 {
  const dx = gap(x, boxes[6 * i], boxes[6 * i + 3]);
  const dy = gap(y, boxes[6 * i + 1], boxes[6 * i + 4]);
  const dz = gap(z, boxes[6 * i + 2], boxes[6 * i + 5]);
  return dx * dx + dy * dy + dz * dz;
}

/** From a value to an interval, without a branch. */
function gap(value: f64, low: f64, high: f64): f64 {
  const below = low - value;
  const above = value - high;
  return (below + abs(below) + (above + abs(above))) / 2;
}

export function builtTree(): BoxTree {
  if (tree !== null) return tree!;
  const built = new BoxTree(referenceVertices, referenceTriangles, referenceCount);
  for (let t = 0; t < referenceCount; t++) built.add(t);
  built.build();
  tree = built;
  return built;
}
