// `npm run bench -- --help` lists the options; suites.js says what is measured.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { OctetraError } from '../dist/src/base/errors.js';
import { checkWritable } from '../dist/src/io/files/atomic-file.js';
import { cachePath } from './cache.js';
import { fileInput, INPUTS } from './inputs.js';
import { measureCase } from './measure.js';
import { parseOptions } from './options.js';
import { SUITES } from './suites.js';
import { formatTable } from './table.js';

async function bench({ suites, files, onlyFiles, repeat, scale, json }, scratch) {
  const jsonPath = json && resolve(process.env.INIT_CWD ?? '.', json);
  if (jsonPath) await checkWritable(jsonPath);
  const given = [];
  for (const file of files) given.push(await fileInput(file, scratch));

  const machine = { cpu: cpus()[0]?.model, cores: availableParallelism(), node: process.version };
  console.log(
    `${machine.cpu}, ${machine.cores} cores, Node ${machine.node}; runs a row: ${repeat}`,
  );
  console.log("Seconds cover Octetra's whole process, but only a peer's meshing.");

  const cases = [];
  for (const name of suites) {
    const suite = SUITES[name];
    console.log(`\n## ${name}: ${suite.title}`);
    const own = onlyFiles ? [] : suite.inputs.map((input) => INPUTS[input](scratch));
    for (const input of [...own, ...(suite.takesNoFiles ? [] : given)]) {
      const size = Number((input.size * scale).toPrecision(12));
      console.log(`\n### ${input.name} at size ${size}\n`);
      const rows = measureCase(
        suite,
        { ...input, size },
        Math.max(repeat, suite.leastRuns ?? 1),
        scratch,
      );
      console.log(formatTable(rows));
      if (rows.some((row) => row.ours && row.failed)) process.exitCode = 1;
      cases.push({ suite: name, input: input.name, size, rows });
      // After every case, so that an interrupted run keeps what it has measured.
      if (jsonPath) writeFileSync(jsonPath, `${JSON.stringify({ machine, cases }, null, 2)}\n`);
    }
    const summary = suite.summary?.(cases.filter((each) => each.suite === name)) ?? [];
    if (summary.length > 0) console.log(`\n${summary.map((line) => `- ${line}`).join('\n')}`);
  }
}

const options = parseOptions();
// Not the system's temporary folder, which may be in memory and too small for the meshes.
const scratch = mkdtempSync(cachePath('run-'));
try {
  await bench(options, scratch);
} catch (error) {
  if (!(error instanceof OctetraError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
