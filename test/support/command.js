import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const COMMAND = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

/**
 * Starts a program. `ended` gives its status and text, and `prints(pattern)` waits for a match.
 * The time limit only keeps a hung process from outliving its test.
 */
export function start(program, args, options) {
  const child = spawn(program, args, { timeout: 100_000, killSignal: 'SIGKILL', ...options });
  const text = { stdout: '', stderr: '' };
  const printed = () => text.stdout + text.stderr;
  for (const name of Object.keys(text)) {
    child[name].setEncoding('utf8').on('data', (piece) => (text[name] += piece));
  }
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (status, signal) => resolve({ status: status ?? signal, ...text }));
  });
  const prints = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(printed()) && resolve();
      child.stdout.on('data', look);
      child.stderr.on('data', look);
      look();
      ended.then(() => reject(new Error(`It ended without ${pattern}:\n${printed()}`)), reject);
    });
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal);
    return ended;
  };
  return { ended, prints, printed, kill };
}

export function startOctetra(folder, args, env) {
  return start(process.execPath, [COMMAND, ...args], {
    cwd: folder,
    env: { ...process.env, ...env },
  });
}
