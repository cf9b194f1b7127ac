import { IntList } from '../../base/arrays.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';

/** The tets of one region, or the triangles of one marker. */
export interface Group {
  kind: 'region' | 'boundary';
  tag: number;
  count: number;
  name: string;
}

/** What a format allows in a name. */
export interface NameRules {
  /** Replaces what is not allowed. It must let letters, digits and `_` pass. */
  clean(name: string): string;
  maxBytes: number;
  /** Names with the same key are the same name. */
  keyOf(name: string): string;
  reserved: string[];
}

/** The groups that have members, by ascending tag, under names that are legal and all different. */
export function groupsOf(
  mesh: Pick<MeshSource, 'regionCounts' | 'regionNames' | 'markers' | 'markerNames'>,
  rules: NameRules,
): { regions: Group[]; boundaries: Group[] } {
  const regions = listGroups('region', mesh.regionCounts, mesh.regionNames);
  const boundaries = listGroups('boundary', countMarkers(mesh.markers), mesh.markerNames);
  legalizeNames([...regions, ...boundaries], rules);
  return { regions, boundaries };
}

/** For each of these groups' tags, the places in `tags` that hold it. */
export function membersOf(groups: Group[], tags: Int32Array): Map<number, Int32Array> {
  const lists = new Map(groups.map(({ tag, count }) => [tag, new IntList(count)]));
  tags.forEach((tag, place) => lists.get(tag)!.push(place));
  return new Map([...lists].map(([tag, list]) => [tag, list.view()]));
}

/** ASCII letters, digits and `_` alone, with `prefix` in front unless a letter comes first. */
export function asIdentifier(name: string, prefix: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\W/gu, '_')
    .replace(/^(?![a-z])/i, prefix);
}

/** The node sets under names that are legal and all different. */
export function nodeSetsOf(mesh: MeshSource, rules: NameRules): Map<string, Int32Array> {
  const sets = Array.from(mesh.nodeSets ?? [], ([name, nodes], i) => {
    return { kind: 'nodes', tag: i + 1, name, nodes };
  });
  legalizeNames(sets, rules);
  return new Map(sets.map(({ name, nodes }) => [name, nodes]));
}

function countMarkers(markers: Int32Array): Map<number, number> {
  const counts = new Map<number, number>();
  for (let start = 0, end = 0; start < markers.length; start = end) {
    const marker = markers[start];
    while (end < markers.length && markers[end] === marker) end++;
    counts.set(marker, (counts.get(marker) ?? 0) + end - start);
  }
  return counts;
}

function listGroups(
  kind: Group['kind'],
  counts: Map<number, number>,
  names?: Map<number, string>,
): Group[] {
  return [...counts]
    .filter(([, count]) => count > 0)
    .map(([tag, count]) => ({ kind, tag, count, name: names?.get(tag) ?? '' }))
    .sort((a, b) => a.tag - b.tag);
}

/** A name that is legal as it stands has the first claim to itself. */
function legalizeNames(
  groups: { kind: string; tag: number; name: string }[],
  { clean, maxBytes, keyOf, reserved }: NameRules,
): void {
  const taken = new Set(reserved.map(keyOf));
  const claim = (name: string): boolean => taken.size < taken.add(keyOf(name)).size;
  const isLegal = (name: string): boolean => name !== '' && name === cut(clean(name), maxBytes);
  const lastCopies = new Map<string, number>();
  for (const group of groups.filter(({ name }) => !(isLegal(name) && claim(name)))) {
    const stem = cut(clean(group.name || `${group.kind}_${group.tag}`), maxBytes);
    let copy = lastCopies.get(stem) ?? 1;
    group.name = stem;
    while (!claim(group.name)) {
      const suffix = `_${++copy}`;
      group.name = cut(stem, maxBytes - suffix.length) + suffix;
    }
    lastCopies.set(stem, copy);
  }
}

function cut(name: string, maxBytes: number): string {
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(maxBytes)).read);
}
