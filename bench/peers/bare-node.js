import { run } from '../processes.js';

/** No mesher: the least time that any Node program takes. */
export const bareNode = {
  name: 'node -e 0',
  accepts: () => true,
  isInstalled: () => true,
  measure: () => ({ seconds: run(process.execPath, ['-e', '0']).seconds }),
};
