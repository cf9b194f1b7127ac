import { IntList } from '../../base/arrays.js';
import { distanceSquaredAt, dotAt, foldCosine } from '../../geometry/vectors.js';
import { Role, type EditableSurface } from './editable-surface.js';

const TOLERANCE_PER_SIZE = 0.2;

export interface SizeField {
  readonly smallest: number;
  at(x: number, y: number, z: number): number;
}

export interface SimplifySettings {
  featureAngle: number;
  /** A fifth of the local size if absent. */
  tolerance?: number;
  /** For each input triangle. The lines between classes are creases. */
  classes?: Int32Array;
}

/** The size, the tolerance and the features on a surface that changes. */
export class SurfaceRules {
  private readonly flattest: number;
  private readonly neighbours = new IntList();
  private readonly ends = new IntList();

  constructor(
    private readonly surface: EditableSurface,
    private readonly size: SizeField,
    private readonly settings: SimplifySettings,
  ) {
    this.flattest = Math.cos((settings.featureAngle * Math.PI) / 180) - 1e-9;
  }

  sizeAt(vertex: number): number {
    const p = this.surface.vertices;
    return this.size.at(p[3 * vertex], p[3 * vertex + 1], p[3 * vertex + 2]);
  }

  toleranceAt(vertex: number): number {
    return this.settings.tolerance ?? TOLERANCE_PER_SIZE * this.sizeAt(vertex);
  }

  lengthOf(a: number, b: number): number {
    return Math.sqrt(distanceSquaredAt(this.surface.vertices, 3 * a, 3 * b));
  }

  lengthInSizes(a: number, b: number): number {
    return (2 * this.lengthOf(a, b)) / (this.sizeAt(a) + this.sizeAt(b));
  }

  /** Judged by the present fold, so that creases which cancel as they merge are gone. */
  isCrease(a: number, b: number): boolean {
    const { surface } = this;
    const { classes } = this.settings;
    if (surface.roles[a] === Role.Free || surface.roles[b] === Role.Free) return false;
    const t = surface.triangleOn(a, b);
    const u = surface.triangleOn(a, b, t);
    if (classes && classes[surface.sources[t]] !== classes[surface.sources[u]]) return true;
    const c = surface.apexOf(t, a, b);
    const d = surface.apexOf(u, a, b);
    return foldCosine(surface.vertices, 3 * a, 3 * b, 3 * c, 3 * d) < this.flattest;
  }

  /** A vertex of a crease is a corner where creases end, meet or turn sharply. */
  roleOf(vertex: number): Role {
    const { surface, neighbours, ends } = this;
    if (surface.roles[vertex] !== Role.Crease) return surface.roles[vertex];
    surface.listNeighbours(vertex, neighbours);
    ends.length = 0;
    for (let i = 0; i < neighbours.length; i++) {
      if (this.isCrease(vertex, neighbours.data[i])) ends.push(neighbours.data[i]);
    }
    if (ends.length !== 2) return ends.length === 0 ? Role.Free : Role.Corner;
    const a = ends.data[0];
    const b = ends.data[1];
    const lengths = this.lengthOf(vertex, a) * this.lengthOf(vertex, b);
    const turn = -dotAt(surface.vertices, 3 * vertex, 3 * a, 3 * b) / lengths;
    return turn < this.flattest ? Role.Corner : Role.Crease;
  }
}
