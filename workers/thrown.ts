// Errors lose their class on the way from one thread to another.
import {
  AbortError,
  InputError,
  LimitError,
  MeshingError,
  OutputError,
  UsageError,
} from '../src/base/errors.js';
import { GaveUp } from '../src/base/gave-up.js';

/** A job got no answer, which says nothing of the geometry. Users see a plain `MeshingError`. */
export class PoolFailure extends MeshingError {
  override name = 'MeshingError';
}

/** Each comes before the class that it extends. */
const TYPES = [
  PoolFailure,
  GaveUp,
  AbortError,
  InputError,
  LimitError,
  MeshingError,
  OutputError,
  UsageError,
];

export interface Thrown {
  error: unknown;
  /** Its place among the known classes, or -1. */
  type: number;
  /** Of a cause that the system gave, such as ENOENT. */
  causeCode?: unknown;
}

export function packError(error: unknown): Thrown {
  const type = TYPES.findIndex((known) => error instanceof known);
  const causeCode = (error as { cause?: { code?: unknown } } | undefined)?.cause?.code;
  try {
    return structuredClone({ error, type, causeCode });
  } catch {
    // The user's function may throw anything.
    return { error: new Error(error instanceof Error ? error.message : String(error)), type };
  }
}

export function unpackError({ error, type, causeCode }: Thrown): unknown {
  if (type < 0) return error;
  const { message, cause } = error as Error;
  if (cause instanceof Error && causeCode !== undefined) Object.assign(cause, { code: causeCode });
  return new TYPES[type](message, cause === undefined ? undefined : { cause });
}
