const MAX_ITERATIONS = 48;
/** Far above the rounding of a dot product of numbers that are at most 1. */
const MARGIN = 1e-12;

const direction = new Float64Array(3);
const corner = new Float64Array(3);
const worst = new Float64Array(3);

/**
 * Whether one direction within the cell has a positive product with every gradient in the boxes.
 * The test of Plantinga and Vegter (2004), ∇f(a)·∇f(b) > 0, implies this; but this also passes
 * creases of 90° and less. The cell may be flat, or a segment.
 */
export function hasAscent(gradients: Float64Array, cell: ArrayLike<number>): boolean {
  let dimension = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (cell[axis] === cell[axis + 3]) continue;
    if (keepsSign(gradients, axis)) return true;
    dimension++;
  }
  return dimension > 1 && gradients.length > 6 && hasSlantedAscent(gradients, cell);
}

function keepsSign(gradients: Float64Array, axis: number): boolean {
  let rises = gradients.length > 0;
  let falls = rises;
  for (let at = axis; at < gradients.length; at += 6) {
    rises &&= gradients[at] > 0;
    falls &&= gradients[at + 3] < 0;
  }
  return rises || falls;
}

/** Gilbert's walk (1966) towards the point of the boxes' convex hull that is nearest to zero. */
function hasSlantedAscent(gradients: Float64Array, cell: ArrayLike<number>): boolean {
  direction.fill(0);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const least = findWorstCorner(gradients, cell);
    if (Number.isNaN(least)) return false;
    if (least > MARGIN) return true;
    let along = 0;
    let length = 0;
    for (let axis = 0; axis < 3; axis++) {
      along += direction[axis] * (direction[axis] - worst[axis]);
      length += (direction[axis] - worst[axis]) ** 2;
    }
    const share = iteration === 0 ? 1 : Math.min(1, along / length);
    for (let axis = 0; axis < 3; axis++) direction[axis] += share * (worst[axis] - direction[axis]);
  }
  return false;
}

/** The least product of `direction` with a corner, each box being scaled to a size of 1. */
function findWorstCorner(gradients: Float64Array, cell: ArrayLike<number>): number {
  let least = Infinity;
  for (let at = 0; at < gradients.length; at += 6) {
    let scale = 0;
    for (let axis = 0; axis < 3; axis++) {
      const isFlat = cell[axis] === cell[axis + 3];
      corner[axis] = isFlat ? 0 : gradients[at + axis + (direction[axis] < 0 ? 3 : 0)];
      if (!isFlat) scale = Math.max(scale, -gradients[at + axis], gradients[at + axis + 3]);
    }
    if (!(scale > 0 && scale < Infinity)) return NaN;
    let product = 0;
    for (let axis = 0; axis < 3; axis++) product += direction[axis] * (corner[axis] /= scale);
    if (product >= least) continue;
    least = product;
    worst.set(corner);
  }
  return least;
}
