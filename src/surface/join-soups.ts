import { FloatList, IntList } from '../base/arrays.js';
import type { PolygonSoup } from './surface.js';

/** Lists the vertices and faces of several soups in order. Groups of the same name merge. */
export function joinSoups(soups: PolygonSoup[]): PolygonSoup {
  const vertices = new FloatList();
  const starts = new IntList();
  const corners = new IntList();
  const groups = new IntList();
  const groupNames = [...new Set(soups.flatMap((soup) => soup.groupNames ?? []))];
  const groupOfName = new Map(groupNames.map((name, group) => [name, group]));
  const groupMarkers: number[] = [];
  starts.push(0);
  for (const soup of soups) {
    const joined = soup.groupNames?.map((name) => groupOfName.get(name)!) ?? [];
    soup.groupMarkers?.forEach((marker, group) => (groupMarkers[joined[group]] ??= marker));
    for (let face = 0; face + 1 < soup.starts.length; face++) {
      starts.push(corners.length + soup.starts[face + 1]);
      groups.push(joined[soup.groups?.[face] ?? -1] ?? -1);
    }
    for (const corner of soup.corners) corners.push(vertices.length / 3 + corner);
    for (const coordinate of soup.vertices) vertices.push(coordinate);
  }
  const soup = { vertices: vertices.copy(), starts: starts.copy(), corners: corners.copy() };
  if (groupNames.length === 0) return soup;
  const areNumbered = new Set(groupMarkers.filter(Boolean)).size === groupNames.length;
  return {
    ...soup,
    groups: groups.copy(),
    groupNames,
    groupMarkers: areNumbered ? groupMarkers : undefined,
  };
}
