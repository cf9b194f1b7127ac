import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

/** The cores that this process may keep busy. Node 20 does not count a container's quota. */
export function usableCores(): number {
  return Math.min(availableParallelism(), Math.ceil(cpuQuota()));
}

/** In cores: the least that a Linux control group, or one above it, allows. */
export function cpuQuota(root = '/'): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(posix.join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  let least = Infinity;
  for (const folder of groupFolders(read('proc/self/cgroup'), read('proc/self/mountinfo'))) {
    // Version 2 has one file. No limit is "max" there, and -1 in version 1.
    const text =
      read(folder, 'cpu.max') ||
      `${read(folder, 'cpu.cfs_quota_us')} ${read(folder, 'cpu.cfs_period_us')}`;
    const [quota, period] = text.trim().split(/\s+/).map(Number);
    if (quota > 0 && period > 0) least = Math.min(least, quota / period);
  }
  return least;
}

/** The two tables are described in cgroups(7) and proc(5). */
function* groupFolders(memberships: string, mounts: string): Iterable<string> {
  const MOUNT = /^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2|cgroup \S+ (?:\S+,)?cpu)[ ,\n]/gm;
  for (const [, top, mountPoint, type] of mounts.matchAll(MOUNT)) {
    const MEMBERSHIP = type === 'cgroup2' ? /^0::(.*)/m : /^\d+:(?:\S+,)?cpu(?:,[^:]+)?:(.*)/m;
    const below = posix.relative(top, MEMBERSHIP.exec(memberships)?.[1] ?? top);
    const names = below === '' || below.startsWith('..') ? [] : below.split('/');
    for (let depth = 0; depth <= names.length; depth++) {
      yield posix.join(mountPoint, ...names.slice(0, depth));
    }
  }
}
