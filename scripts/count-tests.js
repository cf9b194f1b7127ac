// Prints "N passed, N failed" from vitest's JSON results and the counts of check-external, and
// fails if any test did.
import { existsSync, readFileSync } from 'node:fs';

/** A file that could not be loaded, or whose hook threw, has no failed test but counts as one. */
function failuresIn(file) {
  const failed = file.assertionResults.filter((test) => test.status === 'failed').length;
  return Math.max(failed, file.status === 'failed' ? 1 : 0);
}

const [path, externalPath] = process.argv.slice(2);
let passed = 0;
let failed = 0;
if (existsSync(path)) {
  const results = JSON.parse(readFileSync(path, 'utf8'));
  passed = results.numPassedTests;
  for (const file of results.testResults) failed += failuresIn(file);
} else {
  console.log('The tests did not run.');
}

const hasRun = passed > 0;
if (externalPath && existsSync(externalPath)) {
  const external = JSON.parse(readFileSync(externalPath, 'utf8'));
  passed += external.passed;
  failed += external.failed;
}

console.log(`${passed} passed, ${failed} failed`);
process.exitCode = hasRun && failed === 0 ? 0 : 1;
