import { readFileSync } from 'node:fs';

/** A file from `octetra mesh --trace`, with its tasks as simulate.js takes them, in seconds. */
export function readTrace(path) {
  const trace = JSON.parse(readFileSync(path, 'utf8'));
  const { format, version, threads, tets, isSampled } = trace?.otherData ?? {};
  if (format !== 'octetra-trace' || version !== 1) {
    throw new Error('it is not from this version of `octetra mesh --trace`');
  }
  if (isSampled) throw new Error('--cpu-prof has distorted its times; record it without');
  const events = trace.traceEvents.filter(({ args }) => args?.after);
  const tasks = events.map(({ cat, name, dur, args: { id, stage, after } }, index) => {
    if (id !== index || after.some((earlier) => !(earlier < id))) {
      throw new Error('its events are incomplete or out of order');
    }
    return { kind: cat, name, stage, after, duration: dur / 1e6 };
  });
  const seconds = events.reduce((last, { ts, dur }) => Math.max(last, (ts + dur) / 1e6), 0);
  return { tasks, seconds, threads, tets };
}
