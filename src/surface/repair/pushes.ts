import { jitter, scramble } from '../../base/scramble.js';
import type { Point } from '../../geometry/box.js';
import { dot, moved } from '../../geometry/points.js';
import { Flag, type Soup } from './soup.js';

const SWEEPS = 12;
/** A plane is not held if it is within 30° of one that is pushed. */
const DISTINCT = 0.86;
/** No vertex moves by more than this many times the longest push that it was given. */
const MAX_STRETCH = 2;

interface Demands {
  pushes: { direction: Point; by: number }[];
  planes: Point[];
}

/** Moves vertices by at least some lengths in some directions, and within some planes. */
export class Pushes {
  private readonly demands = new Map<number, Demands>();

  /**
   * A vertex that slides in a plane would stay in a neighbour's plane but for rounding, the worst
   * case for cutting. So each coordinate that changes is shaken by up to this length.
   */
  constructor(private readonly shake = 0) {}

  get isEmpty(): boolean {
    return this.demands.size === 0;
  }

  has(vertex: number): boolean {
    return this.demands.has(vertex);
  }

  push(vertex: number, direction: Point, by: number): void {
    if (!this.demands.has(vertex)) this.demands.set(vertex, { pushes: [], planes: [] });
    this.demands.get(vertex)!.pushes.push({ direction, by });
  }

  /** Call it after the vertex's pushes. It does nothing if there are none. */
  hold(vertex: number, normal: Point): void {
    const demands = this.demands.get(vertex);
    if (demands?.pushes.every(({ direction }) => Math.abs(dot(direction, normal)) < DISTINCT)) {
      demands.planes.push(normal);
    }
  }

  applyTo({ vertices, flags }: Pick<Soup, 'vertices' | 'flags'>): void {
    for (const [vertex, demands] of this.demands) {
      const step = stepFor(demands) ?? stepFor({ ...demands, planes: [] }) ?? [0, 0, 0];
      for (let axis = 0; axis < 3; axis++) {
        const shake =
          Math.min(this.shake, Math.abs(step[axis])) * jitter(scramble(vertex + 1), axis);
        vertices[3 * vertex + axis] += step[axis] + shake;
      }
      flags[vertex] |= Flag.Suspect | Flag.Altered;
    }
  }
}

/** Projects on each demand in turn (Kaczmarz, 1937). Undefined if they ask for too long a step. */
function stepFor({ pushes, planes }: Demands): Point | undefined {
  let step: Point = [0, 0, 0];
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const normal of planes) step = moved(step, normal, -dot(step, normal));
    for (const { direction, by } of pushes) {
      step = moved(step, direction, Math.max(0, by - dot(step, direction)));
    }
  }
  const longest = MAX_STRETCH * pushes.reduce((most, { by }) => Math.max(most, by), 0);
  return dot(step, step) <= longest * longest ? step : undefined;
}
