import { groupBy } from '../base/arrays.js';
import type { Domain } from '../domain/domain.js';
import { SideField } from '../domain/side-field.js';
import type { Point } from '../geometry/box.js';
import {
  copiesOf,
  depthIn,
  firstSide,
  sidesAt,
  type PeriodicCell,
} from '../geometry/periodic-cell.js';
import { cross, minus, pointAlong, pointOf, scaled } from '../geometry/points.js';
import { nextCorner, previousCorner } from '../surface/topology.js';
import type { Nodes } from './nodes.js';

/** In edge lengths: how far from an edge's middle its outline is sought. */
const REACH = 0.3;

/** Keeps the nodes on a periodic cell's sides in those sides, and opposite ones alike. */
export class SideNodes {
  /** Each edge on a side, with its copies. */
  private readonly copies: number[][];

  constructor(
    private readonly nodes: Nodes,
    private readonly cell: PeriodicCell,
  ) {
    const onSides = [...nodes.shares.keys()].filter((edge) => this.sidesOf(edge) > 0);
    const lowest = (edge: number): string => copiesOf(cell, this.middleOf(edge))[0].join();
    this.copies = [...groupBy(onSides, lowest).values()];
  }

  /** Replaces the targets on the sides: an edge there is straight, unless it follows an outline. */
  curve(domain: Domain, triangles: Int32Array): void {
    const { nodes, cell } = this;
    const field = new SideField(domain, cell);
    nodes.shares.forEach((_, edge) => {
      const isWithin = depthIn(cell.box, pointOf(nodes.targets, edge)) > 0;
      if (!isWithin || this.sidesOf(edge) > 0) nodes.shares[edge] = 0;
    });
    const onOutline = this.outlineEdges(triangles);
    for (const edges of this.copies.filter((all) => all.some((edge) => onOutline.has(edge)))) {
      const target = this.targetOf(edges[0], field);
      if (!target) continue;
      const axis = firstSide(this.sidesOf(edges[0])) % 3;
      for (const edge of edges) nodes.curve(edge, target.with(axis, nodes.middle(edge, axis)));
    }
  }

  /** Draws each node back as far as any of its copies has gone. False if none had to. */
  equalize(): boolean {
    const { shares } = this.nodes;
    let hasMoved = false;
    for (const edges of this.copies) {
      const least = Math.min(...edges.map((edge) => shares[edge]));
      for (const edge of edges) {
        hasMoved ||= shares[edge] > least;
        shares[edge] = least;
      }
    }
    return hasMoved;
  }

  private sidesOf(edge: number): number {
    const { vertices, edges } = this.nodes;
    const sidesAtEnd = (end: number): number =>
      sidesAt(this.cell.box, vertices, 3 * edges.end(edge, end));
    return sidesAtEnd(0) & sidesAtEnd(1);
  }

  private middleOf(edge: number): Point {
    return [0, 1, 2].map((axis) => this.nodes.middle(edge, axis)) as Point;
  }

  /** Those on one side alone, from which a triangle leaves it. */
  private outlineEdges(triangles: Int32Array): Set<number> {
    const { vertices, edges } = this.nodes;
    const found = new Set<number>();
    triangles.forEach((vertex, corner) => {
      const edge = edges.find(vertex, triangles[nextCorner(corner)]);
      const sides = this.sidesOf(edge);
      if (sides === 0 || sides & (sides - 1)) return;
      if (!(sides & sidesAt(this.cell.box, vertices, 3 * triangles[previousCorner(corner)])))
        found.add(edge);
    });
    return found;
  }

  private targetOf(edge: number, field: SideField): Point | undefined {
    const { vertices, edges } = this.nodes;
    const [a, b] = [0, 1].map((end) => pointOf(vertices, edges.end(edge, end)));
    const axis = firstSide(this.sidesOf(edge)) % 3;
    const across = cross(minus(b, a), [0, 0, 0].with(axis, 1) as Point);
    return field.nearestAlong(pointAlong(a, b, 0.5), axis, [across, scaled(across, -1)], REACH);
  }
}
