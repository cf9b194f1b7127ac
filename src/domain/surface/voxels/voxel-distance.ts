import { SurfaceKernel } from '../../../kernel/surface-instance.js';

/** From a bit for each cell: the cells to the nearest one that is set, up to a limit. On a shared buffer. */
export function cellDistances(occupied: Int32Array, counts: readonly number[]): Uint8Array {
  const kernel = new SurfaceKernel();
  kernel.calls.openDistances(32 * occupied.length);
  kernel.write({ occupied });
  kernel.calls.findDistances(counts[0], counts[0] * counts[1]);
  return kernel.share(Uint8Array, 'distances', 32 * occupied.length);
}
