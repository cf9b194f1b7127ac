// Takes a file's node sets through improvement.
import { Buckets } from '../../base/buckets.js';
import { TripleMap } from '../../base/triple-map.js';
import { EDGE_ENDS, type MeshFile } from '../../io/elements/cells.js';
import type { MeshSource } from '../../triangulation/mesh-source.js';
import { Kind } from '../../triangulation/vertex-kind.js';

interface NodeSet {
  name: string;
  /** The regions all of whose nodes are in the set. It gets all their new ones. */
  regions: Set<number>;
  /** The other members, in the file's numbers. A node on an edge is known by the edge's ends. */
  corners: number[];
  edges: number[][];
  /** How many members belong to no tet. */
  strays: number;
}

export class NodeSets {
  private readonly sets: NodeSet[];
  /** The names of the sets that lost members. */
  readonly diminished: string[] = [];

  constructor(private readonly mesh: MeshFile) {
    const given = [...(mesh.nodeSets ?? [])].filter(([, members]) => members.length > 0);
    const nodes = given.length > 0 ? new FileNodes(mesh) : undefined;
    this.sets = given
      .filter(([name, members]) => !nodes!.isWrittenAnyway(name, members))
      .map(([name, members]) => nodes!.analyse(name, members));
  }

  get names(): string[] {
    return this.sets.map(({ name }) => name);
  }

  /** So that no listed vertex is moved or removed. */
  pin(kinds: Uint8Array): void {
    for (const { corners } of this.sets) {
      for (const vertex of corners)
        if (kinds[vertex] === Kind.Interior) kinds[vertex] = Kind.Pinned;
    }
  }

  /** `numberOf` gives the result's number for a vertex of the file, or -1. */
  carriedTo(result: MeshSource, numberOf: (vertex: number) => number): Map<string, Int32Array> {
    if (this.sets.length === 0) return new Map();
    const { regionNodes, edgeNodes } = indexOf(result);
    const addsEdgeNodes = result.order === 2 && !this.mesh.edgeNodes;
    return new Map(
      this.sets.map(({ name, regions, corners, edges, strays }) => {
        const members = new Set([
          ...corners.map(numberOf),
          ...(result.order === 2 ? edges : []).map(([a, b]) =>
            edgeNodes.getEdge(numberOf(a), numberOf(b)),
          ),
        ]);
        if (members.delete(-1) || strays > 0) this.diminished.push(name);
        if (addsEdgeNodes) addNodesBetween(members, result.triangles);
        for (const region of regions)
          for (const node of regionNodes.get(region)!) members.add(node);
        return [name, Int32Array.from(members).sort()];
      }),
    );
  }
}

/** What each node of the file is to its tets. */
class FileNodes {
  /** For a node on an edge, a place in `edgeNodes`; -1 for a corner, and -2 for neither. */
  private readonly slots: Int32Array;
  private readonly regions: number[];
  private readonly tetsByRegion: Buckets;

  constructor(private readonly mesh: MeshFile) {
    this.slots = new Int32Array(mesh.vertices.length / 3).fill(-2);
    mesh.edgeNodes?.forEach((node, slot) => (this.slots[node] = slot));
    for (const corner of mesh.tets) this.slots[corner] = -1;
    this.regions = [...new Set(mesh.regions)];
    const places = new Map(this.regions.map((region, place) => [region, place]));
    const keys = mesh.regions.map((region) => places.get(region)!);
    this.tetsByRegion = new Buckets(places.size, keys);
  }

  /** An .inp file gets a set of all nodes, and one for each marker. */
  isWrittenAnyway(name: string, members: Int32Array): boolean {
    const { triangles, markers, markerNames } = this.mesh;
    if (name.toUpperCase() === 'NALL') return members.length === this.slots.length;
    const [marker] = [...markerNames].find(([, markerName]) => markerName === name) ?? [];
    if (marker === undefined) return false;
    const corners = new Set(triangles.filter((_, i) => markers[Math.floor(i / 3)] === marker));
    const listed = members.filter((node) => this.slots[node] < 0);
    return listed.length === corners.size && listed.every((node) => corners.has(node));
  }

  analyse(name: string, members: Int32Array): NodeSet {
    const { slots, mesh } = this;
    const all = new Set(members);
    const rest = new Set(members);
    const regions = this.regions.filter((_, place) => this.everyNode(place, (n) => all.has(n)));
    this.regions.forEach((region, place) => {
      if (regions.includes(region)) this.everyNode(place, (node) => rest.delete(node) || true);
    });
    const endsOf = (slot: number): number[] =>
      EDGE_ENDS[slot % 6].map((end) => mesh.tets[4 * Math.floor(slot / 6) + end]);
    return {
      name,
      regions: new Set(regions),
      corners: [...rest].filter((node) => slots[node] === -1),
      edges: [...rest].filter((node) => slots[node] >= 0).map((node) => endsOf(slots[node])),
      strays: members.filter((node) => slots[node] === -2).length,
    };
  }

  private everyNode(regionPlace: number, test: (node: number) => boolean): boolean {
    const { tets, edgeNodes } = this.mesh;
    const { first, next } = this.tetsByRegion;
    for (let tet = first[regionPlace]; tet >= 0; tet = next[tet]) {
      for (let i = 0; i < 4; i++) if (!test(tets[4 * tet + i])) return false;
      for (let i = 0; edgeNodes && i < 6; i++) if (!test(edgeNodes[6 * tet + i])) return false;
    }
    return true;
  }
}

function indexOf(result: MeshSource) {
  const regionNodes = new Map([...result.regionCounts].map(([it]) => [it, new Set<number>()]));
  const edgeNodes = new TripleMap();
  const width = result.order === 2 ? 10 : 4;
  for (const { tets, regions } of result.tetChunks()) {
    regions.forEach((region, tet) => {
      const at = width * tet;
      const nodes = regionNodes.get(region)!;
      for (let i = 0; i < width; i++) nodes.add(tets[at + i]);
      for (let i = 4; i < width; i++) {
        const [a, b] = EDGE_ENDS[i - 4];
        edgeNodes.setEdge(tets[at + a], tets[at + b], tets[at + i]);
      }
    });
  }
  return { regionNodes, edgeNodes };
}

/** A set that holds faces gets their new edge nodes; one that holds only lines gets theirs. */
function addNodesBetween(members: Set<number>, triangles: Int32Array): void {
  const [onFaces, onLines]: number[][] = [[], []];
  for (let at = 0; at < triangles.length; at += 6) {
    const held = [0, 1, 2].map((corner) => members.has(triangles[at + corner]));
    EDGE_ENDS.slice(0, 3).forEach(([a, b], edge) => {
      if (held[a] && held[b]) (held[3 - a - b] ? onFaces : onLines).push(triangles[at + 3 + edge]);
    });
  }
  for (const node of onFaces.length > 0 ? onFaces : onLines) members.add(node);
}
