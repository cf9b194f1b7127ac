import { LimitError } from '../base/errors.js';

function outOfMemory(): never {
  throw new LimitError(
    'A step that holds all its elements at once has run out of memory, of which it can use 4 GB; ' +
      'choose a larger size.',
  );
}

/** Only a kernel that was built with --checked has tests that can fail. */
function abort(_message: number, _file: number, line: number): never {
  throw new Error(`The kernel failed a check in line ${line}.`);
}

/** Returns the exports of a new instance. */
export function instantiate(
  module: WebAssembly.Module,
  own: { host?: object; predicates?: object },
): Record<string, unknown> {
  try {
    const imports = { ...own, host: { ...own.host, outOfMemory }, env: { abort } };
    return new WebAssembly.Instance(module, imports).exports;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LimitError(
      'WebAssembly cannot reserve its address space; lift the limit on virtual memory ' +
        '(ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}
