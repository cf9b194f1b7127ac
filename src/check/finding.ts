import { formatPoint, type Point } from '../geometry/box.js';

export interface Finding {
  /** In the plural. */
  kind: string;
  count: number;
  /** Of the first. */
  place?: Point;
}

export function describeFinding({ kind, count, place }: Finding): string {
  return `${kind}: ${count}${place ? `, the first near ${formatPoint(...place)}` : ''}`;
}
