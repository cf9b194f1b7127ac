#!/usr/bin/env node
import { statSync } from 'node:fs';

function timeOf(path: string): number {
  return statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

// The bundle starts far sooner than two hundred modules do. After a bare `tsc` it is stale.
const BUNDLE = '../bundle/program.js';
await import(timeOf(BUNDLE) > timeOf('../../.tsbuildinfo') ? BUNDLE : './program.js');
