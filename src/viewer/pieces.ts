// Which of a model's cells are pieces of one prism or pyramid.
import type { Model } from './model.js';

export interface Whole {
  kind: 'tet' | 'prism' | 'pyramid';
  /** Among the file's cells of that kind. */
  index: number;
  first: number;
  count: number;
}

/** The number of cells that are no pieces. */
export function plainCountOf({ arrays }: Model): number {
  return arrays.grades.length - arrays.diagonals.length;
}

export function wholeOf(model: Model, cell: number): Whole {
  const firstOfPrisms = plainCountOf(model);
  if (cell < firstOfPrisms) return { kind: 'tet', index: cell, first: cell, count: 1 };
  const firstOfPyramids = firstOfPrisms + 3 * model.summary.prisms!;
  const isPrism = cell < firstOfPyramids;
  const [start, count] = isPrism ? [firstOfPrisms, 3] : [firstOfPyramids, 2];
  const index = Math.floor((cell - start) / count);
  return { kind: isPrism ? 'prism' : 'pyramid', index, first: start + count * index, count };
}
