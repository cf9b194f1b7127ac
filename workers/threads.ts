// What it takes to start a thread, wherever the package has been put.
import { existsSync } from 'node:fs';

export const BUNDLER_ADVICE = 'mark the package "octetra" as external in the bundler';

/** A thread's first module, by its path in the build. Nothing if a bundler has left it behind. */
export function threadModule(path: string): URL | undefined {
  // A CommonJS bundle has none.
  const here: string = import.meta.url ?? '';
  let url: URL | undefined;
  if (here.endsWith('/dist/workers/threads.js')) url = new URL(`../${path}`, here);
  else if (/\/dist\/src\/bundle\/[^/]+$/.test(here)) url = new URL(path.split('/').at(-1)!, here);
  return url && existsSync(url) ? url : undefined;
}

const FLAGS_WITH_VALUE =
  /^(-r|-C|--(import|require|conditions|(experimental-)?loader|experimental-default-type|disable-warning|cpu-prof-\w+))(=|$)/;
const SWITCHES =
  /^--(no-)?(cpu-prof|enable-source-maps|preserve-symlinks|warnings|deprecation|addons|experimental-(strip-types|transform-types|detect-module|require-module|wasm-modules|vm-modules|import-meta-resolve))$/;

/**
 * Those of Node's flags that say how modules are found and loaded, since a thread may import the
 * user's function. A thread refuses V8's flags, and misreads those for an entry point, like --eval.
 */
export function threadFlags(flags = process.execArgv): string[] {
  const kept: string[] = [];
  for (let i = 0; i < flags.length; i++) {
    const flag = flags[i].replace(/^[^=]*/, (name) => name.replaceAll('_', '-'));
    if (SWITCHES.test(flag)) kept.push(flag);
    if (!FLAGS_WITH_VALUE.test(flag)) continue;
    kept.push(flag);
    if (!flag.includes('=')) kept.push(flags[++i]);
  }
  return kept;
}
