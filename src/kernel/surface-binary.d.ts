/** The kernel's compiled module for surfaces, in base 64. scripts/build-kernel.js writes this module. */
export const BINARY: string;
