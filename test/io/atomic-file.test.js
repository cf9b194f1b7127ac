import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { writeTextFile } from '../../dist/src/io/files/atomic-file.js';
import { scratchFolder } from '../support/scratch-folder.js';

const folder = scratchFolder();
afterEach(() => vi.restoreAllMocks());

async function spyOnSync(path) {
  fs.writeFileSync(path, 'older');
  const handle = await open(path);
  await handle.close();
  return vi.spyOn(Object.getPrototypeOf(handle), 'sync');
}

describe.skipIf(process.platform === 'win32')('an output', () => {
  test('is on the disk before its rename, and its folder after', async () => {
    const path = join(folder, 'synced');
    const seen = [];
    (await spyOnSync(path)).mockImplementation(async function () {
      const status = await this.stat();
      seen.push([status.isFile() ? status.size : 'folder', fs.readFileSync(path, 'utf8')]);
    });
    await writeTextFile(path, 'new');
    expect(seen).toEqual([
      [3, 'older'],
      ['folder', 'new'],
    ]);
  });

  test.each([
    ['ENOSPC', 'older'],
    ['EINVAL', 'new'],
  ])('whose sync gives %s leaves the %s file', async (code, text) => {
    const path = join(folder, code);
    (await spyOnSync(path)).mockRejectedValue(
      Object.assign(new Error(), { code, syscall: 'fsync' }),
    );
    const error = await writeTextFile(path, 'new').catch((error) => error);
    expect(error?.code).toBe(text === 'older' ? 'OUTPUT' : undefined);
    expect(fs.readFileSync(path, 'utf8')).toBe(text);
  });

  test('goes through a chain of dangling links, which stay links', async () => {
    fs.mkdirSync(join(folder, 'a/b'), { recursive: true });
    fs.symlinkSync('a/b', join(folder, 'short'));
    fs.symlinkSync('../target', join(folder, 'a/b/second'));
    fs.symlinkSync('short/second', join(folder, 'first'));
    await writeTextFile(join(folder, 'first'), 'new');
    expect(fs.readlinkSync(join(folder, 'first'))).toBe('short/second');
    expect(fs.readFileSync(join(folder, 'a/target'), 'utf8')).toBe('new');
  });

  test('that links into a missing folder is refused', async () => {
    fs.symlinkSync('absent/target', join(folder, 'lost'));
    await expect(writeTextFile(join(folder, 'lost'), '')).rejects.toThrow(/absent does not exist/);
  });
});
