import { spawnSync } from 'node:child_process';

const TIME_LIMIT_MS = 30 * 60 * 1000;

/** Runs a program to its end. Being synchronous keeps every measured run alone on the machine. */
export function run(program, args) {
  const started = performance.now();
  const result = spawnSync(program, args.map(String), {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    timeout: TIME_LIMIT_MS,
  });
  const seconds = (performance.now() - started) / 1000;
  if (result.error) throw result.error;
  if (result.status !== 0) {
    const lastLine = (result.stderr.trim() || result.stdout.trim()).split('\n').at(-1);
    throw new Error(`ended with ${result.signal ?? `status ${result.status}`}: ${lastLine}`);
  }
  return { stdout: result.stdout, stderr: result.stderr, seconds };
}

export function succeeds(program, args, input = '') {
  return spawnSync(program, args, { input }).status === 0;
}

export function isOnPath(program) {
  return spawnSync(program, ['-h'], { stdio: 'ignore' }).error === undefined;
}

/** Drivers print their figures last, after anything that their libraries print. */
export function lastJsonLine(text) {
  return JSON.parse(text.trim().split('\n').at(-1));
}
