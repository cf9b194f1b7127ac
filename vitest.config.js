import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // Tests start worker pools of their own. The limits only catch hangs, even on two busy cores.
    maxWorkers: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the build as it ships. Vite's transform would turn each use of an import into a
    // getter call, which slows the kernel's inner loops.
    server: { deps: { external: [/\/dist\//] } },
  },
});
