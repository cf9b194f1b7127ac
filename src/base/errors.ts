/** Every failure that Octetra foresees. `code` is stable; the message is for people. */
export abstract class OctetraError extends Error {
  abstract readonly code: string;

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** An option is unknown, out of range, or contradicts another. Exit status 2. */
export class UsageError extends OctetraError {
  readonly code = 'USAGE';
}

/** The file, expression or arrays cannot be meshed as they are. Exit status 1. */
export class InputError extends OctetraError {
  readonly code = 'INPUT';
}

/** The mesh would not fit in memory or in its index type. Exit status 1. */
export class LimitError extends OctetraError {
  readonly code = 'LIMIT';
}

/** A result could not be written. Any older file is left whole. Exit status 1. */
export class OutputError extends OctetraError {
  readonly code = 'OUTPUT';
}

/** No valid mesh was reached. Exit status 1. */
export class MeshingError extends OctetraError {
  readonly code = 'MESHING';
}

/** The caller's signal, or Ctrl-C, stopped the run. Exit status 130. */
export class AbortError extends OctetraError {
  readonly code = 'ABORT';
}

/** For the steps that hand a finished mesh over. */
export function throwIfAborted(signal?: AbortSignal): void {
  if (signal?.aborted) throw new AbortError('Writing was interrupted.', { cause: signal.reason });
}
