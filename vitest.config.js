import { defineConfig } from 'vitest/config';

/** These judge the process's memory, or its threads, so each needs a process of its own. */
const ALONE = ['io/fuzz', 'pipeline/streaming', 'profile/trace', 'workers/threads', 'host/*'].map(
  (name) => `test/${name}.test.js`,
);

export default defineConfig({
  test: {
    // Tests start worker pools of their own. The limits only catch hangs, even on two busy cores.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the build as it ships. Vite's transform would turn each use of an import into a
    // getter call, which slows the kernel's inner loops.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      { extends: true, test: { name: 'alone', include: ALONE } },
      // The rest share processes, and so the code that V8 has optimised.
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.js'], exclude: ALONE, isolate: false },
      },
    ],
  },
});
