// What the two versions of MSH share.
import { OutputError } from '../../base/errors.js';
import { type Group, groupsOf, type NameRules } from '../elements/groups.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';

/** MSH has no escapes. */
const NAMES: NameRules = {
  clean: (name) => name.replace(/["\\\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, '_').replaceAll('$End', '_End'),
  maxBytes: 127,
  keyOf: (name) => name,
  reserved: [],
};

export const DIMENSIONS = { boundary: 2, region: 3 };

export const LAYER_TYPES = { quad: 3, prism: 6, pyramid: 7 };

export function elementTypesOf(mesh: MeshSource): Record<Group['kind'], number> {
  return mesh.order === 2 ? { boundary: 9, region: 11 } : { boundary: 2, region: 4 };
}

/** A group's tag is that of both its entity and its physical group. */
export function physicalGroupsOf(mesh: MeshSource): ReturnType<typeof groupsOf> {
  const groups = groupsOf(mesh, NAMES);
  const unfit = [...groups.boundaries, ...groups.regions].find(({ tag }) => tag < 1);
  if (unfit) {
    const problem = `MSH numbers its groups from 1, so it cannot hold ${unfit.kind} ${unfit.tag}`;
    throw new OutputError(`${problem}; write a .vtu file instead.`);
  }
  return groups;
}

export function physicalNames(groups: Group[]): string {
  const lines = groups.map(({ kind, tag, name }) => `${DIMENSIONS[kind]} ${tag} "${name}"\n`);
  return `$PhysicalNames\n${lines.length}\n${lines.join('')}$EndPhysicalNames\n`;
}
