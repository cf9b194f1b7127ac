// Runs 500 small jobs as one batch, and fails if memory grows. Usage: npm run bench:batch
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { localRunner, runBatch } from '../dist/src/batch/run-batch.js';
import { icosphere, toOff } from '../test/support/shapes.js';

const JOBS = 500;
const STEP = 50;
/** By then the compiler and the heaps have settled. */
const WARM_JOBS = 200;
/**
 * In MB. Buffers that the workers share are freed only when those collect, and so swing by 12 MB.
 * The resident size steps up by 16 MB when V8 doubles a thread's young generation.
 */
const MAX_GROWTH = { heap: 2, buffers: 12, resident: 25 };

/** No two are alike, so that a cache would grow. A leaf size sends a job to the pool. */
function jobOf(i) {
  const ball = { implicit: `x^2+y^2+z^2-${1 + i / 5000}`, bounds: [-2, -2, -2, 2, 2, 2] };
  return {
    inputs: i % 2 === 0 ? ball : 'sphere.off',
    outputs: `${i}.${i % 3 === 0 ? 'msh' : 'vtu'}`,
    options: { size: 0.35 + i / 1e5, leafSize: i % 4 < 2 ? 5000 : null },
  };
}

function measure() {
  // The second collection waits for the buffers that the first one freed.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers, rss } = process.memoryUsage();
  return { heap: heapUsed / 1e6, buffers: arrayBuffers / 1e6, resident: rss / 1e6 };
}

const samples = [];

function onFinished({ name, outcome }, count) {
  if ('error' in outcome) throw new Error(`${name}: ${outcome.error}`);
  if (count % STEP !== 0) return;
  const sample = measure();
  if (count >= WARM_JOBS) samples.push(sample);
  const figures = Object.entries(sample).map(([kind, size]) => `${kind} ${size.toFixed(1)} MB`);
  console.log(`${String(count).padStart(4)} jobs: ${figures.join(', ')}`);
}

const folder = mkdtempSync(join(tmpdir(), 'octetra-batch-'));
try {
  const path = join(folder, 'jobs.json');
  const jobs = Array.from({ length: JOBS }, (_, i) => jobOf(i));
  writeFileSync(join(folder, 'sphere.off'), toOff(icosphere(2)));
  writeFileSync(path, JSON.stringify({ version: 1, jobs }));
  await runBatch(path, { runner: localRunner(2, new AbortController().signal), onFinished });
} finally {
  rmSync(folder, { recursive: true, force: true });
}

for (const [kind, limit] of Object.entries(MAX_GROWTH)) {
  const least = (some) => Math.min(...some.map((sample) => sample[kind]));
  const growth = least(samples.slice(-2)) - least(samples.slice(0, 2));
  console.log(`Growth of ${kind} once warm: ${growth.toFixed(1)} MB (limit ${limit})`);
  if (growth > limit) process.exitCode = 1;
}
