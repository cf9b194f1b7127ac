import { BINARY } from './binary.js';

let compiled: WebAssembly.Module | undefined;

/** Threads that share the module share its machine code, so each function is optimised once. */
export function kernelModule(): WebAssembly.Module {
  return (compiled ??= new WebAssembly.Module(Buffer.from(BINARY, 'base64')));
}

/** For a thread that was handed the module. */
export function adoptKernelModule(module: WebAssembly.Module): void {
  compiled = module;
}
