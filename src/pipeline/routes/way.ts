import { PoolFailure } from '../../../workers/thrown.js';
import { MeshingError } from '../../base/errors.js';
import { GaveUp } from '../../base/gave-up.js';
import type { RouteStep } from '../report/report.js';

/** One way to a result. A route is a list of them. */
export interface Way<Result> {
  /** For the report, in plain words. No two ways of a route share one. */
  name: string;
  /** Whether it is worth trying, given how the latest way ended. By default it always is. */
  follows?(latest: RouteStep): boolean;
  /** Hands over to the next way by throwing `GaveUp` or a `MeshingError`. */
  attempt(latest: RouteStep | undefined): Promise<Result>;
}

/** Returns the result of the first way that has one, and adds to `steps` how each ended. */
export async function tryInOrder<Result>(
  route: Way<Result>[],
  steps: RouteStep[],
): Promise<Result> {
  let latest: RouteStep | undefined;
  let failure: Error | undefined;
  for (const way of route) {
    if (latest && way.follows?.(latest) === false) continue;
    try {
      const result = await way.attempt(latest);
      steps.push({ way: way.name, outcome: 'succeeded' });
      return result;
    } catch (error) {
      if (!isGeometric(error)) throw error;
      // Work that several ways share fails only once.
      if (error === failure) continue;
      failure = error;
      const outcome = error instanceof GaveUp ? 'gave up' : 'failed';
      latest = { way: way.name, outcome, reason: withoutRemedy(error.message) };
      steps.push(latest);
    }
  }
  if (!(failure instanceof GaveUp)) throw failure;
  throw new MeshingError(`${failure.message}; try another size.`);
}

/** Any other failure must end the run, or the mesh would depend on the machine's health. */
export function isGeometric(error: unknown): error is GaveUp | MeshingError {
  if (error instanceof PoolFailure) return false;
  return error instanceof GaveUp || error instanceof MeshingError;
}

function withoutRemedy(message: string): string {
  return message.replace(/(;[^;]*)?\.$/, '');
}

export function hasGivenUp({ outcome }: RouteStep): boolean {
  return outcome === 'gave up';
}

/** The ways are all passed over, unless the one before them ends as `isWanted` asks. */
export function onlyAfter<Result>(
  isWanted: (latest: RouteStep) => boolean,
  [first, ...others]: Way<Result>[],
): Way<Result>[] {
  const names = [first, ...others].map(({ name }) => name);
  const guarded = others.map((way) => ({
    ...way,
    follows: (latest: RouteStep) => names.includes(latest.way) && (way.follows?.(latest) ?? true),
  }));
  return [{ ...first, follows: isWanted }, ...guarded];
}

/** Work that several ways share. The first to ask starts it, and the others get its result. */
export function once<Args extends unknown[], Result>(
  work: (...args: Args) => Promise<Result>,
): (...args: Args) => Promise<Result> {
  let result: Promise<Result> | undefined;
  return (...args) => (result ??= work(...args));
}
