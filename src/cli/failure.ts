import { inspect } from 'node:util';
import { CommanderError } from 'commander';
import { AbortError, OctetraError, UsageError } from '../base/errors.js';

export const ExitStatus = { done: 0, failed: 1, usage: 2, interrupted: 130 } as const;

function printError(message: string): void {
  process.stderr.write(`octetra: ${withoutPasswords(message)}\n`);
}

/** A queue's address that is given in the wrong place is quoted as an option or a path. */
function withoutPasswords(message: string): string {
  return message.replace(/(rediss?:\/+).*@/gi, '$1***@');
}

/** Puts commander's complaint, and its "Did you mean", on one line like our own. */
export function printParserError(text: string): void {
  const oneLine = text.trim().replaceAll('\n', ' ');
  printError(oneLine.replace(/^error: /, ''));
}

/** The library says `option "leafSize"` where the command line has `--leaf-size`. */
export function withFlagNames(message: string): string {
  return message.replace(/(?<=option )"(\w+)"/g, (_, name: string) => {
    if (name === 'refine' || name === 'improve') return `--no-${name}`;
    return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  });
}

/** Tells the user what went wrong, and returns the exit status for it. */
export function explainFailure(error: unknown): number {
  // Commander has already printed, and it also throws to end --help and --version.
  if (error instanceof CommanderError) {
    return error.exitCode === 0 ? ExitStatus.done : ExitStatus.usage;
  }
  if (error instanceof AbortError) {
    printError('Interrupted.');
    return ExitStatus.interrupted;
  }
  if (error instanceof OctetraError) {
    printError(error instanceof UsageError ? withFlagNames(error.message) : error.message);
    return error instanceof UsageError ? ExitStatus.usage : ExitStatus.failed;
  }
  printError(`Internal error; please report it with the input and this text.\n${inspect(error)}`);
  return ExitStatus.failed;
}
