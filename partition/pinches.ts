import { IntList } from '../src/geometry/arrays.js';
import { topologyOf } from '../src/geometry/topology.js';
import type { Walls } from './assembly.js';

/** The closed surface round each region, facing outward. */
export function regionSurfaces({ triangles, regions }: Walls): Map<number, Int32Array> {
  const lists = new Map<number, IntList>();
  for (let side = 0; side < regions.length; side++) {
    const region = regions[side];
    if (region === 0 || region === regions[side ^ 1]) continue;
    let list = lists.get(region);
    if (!list) lists.set(region, (list = new IntList()));
    const at = 3 * (side >> 1);
    list.push3(triangles[at], triangles[at + 1 + (side & 1)], triangles[at + 2 - (side & 1)]);
  }
  return new Map([...lists].map(([region, list]) => [region, list.view()]));
}

/** The vertices at which some region's surface is not a manifold. */
export function pinchedVertices(walls: Walls, sampleCount: number): number[] {
  const surfaces = [...regionSurfaces(walls).values()];
  return surfaces.flatMap((surface) => [...topologyOf(surface, sampleCount).pinched]);
}
