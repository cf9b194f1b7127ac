import type { Cells } from '../elements/cells.js';
import { listNames } from '../elements/omissions.js';

const KINDS = ['point', 'curve', 'surface', 'volume'];

/** Turns Gmsh's physical groups into regions, markers and node sets, and tells of the rest. */
export class PhysicalGroups {
  /** Each by dimension, and then by tag. */
  private readonly names = KINDS.map(() => new Map<number, string>());
  private readonly overlapping = KINDS.map(() => new Set<number>());
  private readonly nodes = KINDS.map(() => new Map<number, Set<number>>());

  constructor(private readonly cells: Cells) {}

  name(dimension: number, tag: number, name: string): void {
    if (name) this.names[dimension]?.set(tag, name);
  }

  addNodes(dimension: 0 | 1, tag: number, nodes: Int32Array): void {
    const members = this.nodes[dimension].get(tag) ?? new Set();
    this.nodes[dimension].set(tag, members);
    for (const node of nodes) members.add(node);
  }

  /** The group has an element that an earlier group labels. */
  overlap(dimension: 2 | 3, tag: number): void {
    this.overlapping[dimension].add(tag);
  }

  /** Until now, a label is a physical group, or else the negative of an entity's tag. */
  settle(): void {
    const { cells, names, nodes, overlapping } = this;
    const labelling = [[], [], cells.markers.view(), cells.regions.view()].map(
      (labels) => new Set(labels),
    );
    const empty = names.flatMap((named, dimension) => {
      const users = [labelling[dimension], overlapping[dimension], nodes[dimension]];
      return [...named].filter(([tag]) => !users.some((tags) => tags.has(tag)));
    });
    if (empty.length > 0 && cells.otherCells === 0) {
      const listed = listNames(empty.map(([, name]) => name));
      cells.notes.push(
        `has physical groups without elements, which are dropped: ${listed}; Gmsh empties them when it saves all elements as version 2`,
      );
    }
    for (const [tag, name] of names[2]) if (labelling[2].has(tag)) cells.markerNames.set(tag, name);
    for (const [tag, name] of names[3]) if (labelling[3].has(tag)) cells.regionNames.set(tag, name);
    settleLabels(cells.regions.view(), (last) => last + 1);
    settleLabels(cells.markers.view(), () => 0);
    this.reportOverlaps();
    this.keepNodeSets();
  }

  private nameOf(dimension: number, tag: number): string {
    return this.names[dimension].get(tag) ?? `${KINDS[dimension]}_${tag}`;
  }

  private reportOverlaps(): void {
    const { cells } = this;
    const [, , surfaces, volumes] = this.overlapping.map((tags, dimension) =>
      [...tags].map((tag) => this.nameOf(dimension, tag)),
    );
    for (const name of volumes) cells.omissions.add('overlapping physical volumes', name);
    if (surfaces.length > 0) {
      cells.notes.push(`has sets of faces that lose some to others: ${listNames(surfaces)}`);
    }
  }

  private keepNodeSets(): void {
    const { nodeSets, omissions } = this.cells;
    this.nodes.forEach((groups, dimension) => {
      for (const [tag, members] of groups) {
        const name = this.nameOf(dimension, tag);
        nodeSets.set(name, Int32Array.from(new Set([...(nodeSets.get(name) ?? []), ...members])));
        if (dimension === 1) omissions.add('the line elements of the physical curves', name);
      }
    });
  }
}

/** Entity tags serve only where there are no physical groups, since their numbers would clash. */
function settleLabels(labels: Int32Array, ungrouped: (lastGroup: number) => number): void {
  const lastGroup = labels.reduce((a, b) => Math.max(a, b), 0);
  for (let i = 0; i < labels.length; i++) {
    if (labels[i] <= 0) labels[i] = lastGroup > 0 ? ungrouped(lastGroup) : -labels[i];
  }
}
