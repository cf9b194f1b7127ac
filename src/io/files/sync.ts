// Without these, a power cut soon after a rename can leave an empty file in the older one's place.
import { open, type FileHandle } from 'node:fs/promises';
import { codeOf } from './system-error.js';

/** From file systems that cannot sync. Any other error means that data was lost. */
const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP'];

export async function syncFile(handle: FileHandle): Promise<void> {
  await handle.sync().catch((error) => {
    if (!UNSUPPORTED.includes(codeOf(error))) throw error;
  });
}

/** Makes renames last. It never fails, since they are done, and Windows cannot sync a folder. */
export async function syncFolders(folders: string[]): Promise<void> {
  for (const folder of new Set(folders)) {
    const handle = await open(folder, 'r').catch(() => undefined);
    await handle?.sync().catch(() => {});
    await handle?.close().catch(() => {});
  }
}
