import { Sphere, Vector3 } from 'three';
import type { Model } from '../model.js';
import { gradeColour, INVALID_COLOUR, regionColour } from './colours.js';
import { Cutter } from './cutter.js';
import { FaceMesh } from './face-mesh.js';
import { Stage } from './stage.js';

const HOME = new Vector3(0.62, -1, 0.5);
const PICKED_COLOUR = 0xff4033;
/** How much of the mesh is seen round a picked cell, in that cell's radii. */
const SURROUNDINGS = 5;

/** Each points to the side that the first view sees. */
const NORMALS = { x: new Vector3(1, 0, 0), y: new Vector3(0, -1, 0), z: new Vector3(0, 0, 1) };

export type Axis = keyof typeof NORMALS | 'view';

export interface Settings {
  axis: Axis;
  /** From 0 to 1, where nothing is cut away. */
  depth: number;
  colouring: 'region' | 'quality';
  edges: boolean;
  /** The cell that was jumped to, or -1. */
  picked: number;
}

/** What is shown, and the ways to change it. */
export class Viewer {
  readonly settings: Settings = {
    axis: 'y',
    depth: 1,
    colouring: 'region',
    edges: true,
    picked: -1,
  };
  private readonly shownRegions: Uint8Array;
  private readonly normal = new Vector3();
  private readonly cutter: Cutter;
  private readonly stage: Stage;
  private readonly body: FaceMesh;
  private readonly highlight: FaceMesh;
  private isStale = true;

  constructor(
    private readonly model: Model,
    canvas: HTMLCanvasElement,
    private readonly onChange: (keptCount: number) => void,
  ) {
    this.shownRegions = new Uint8Array(model.summary.regions.length).fill(1);
    this.cutter = new Cutter(model);
    this.body = new FaceMesh(model);
    this.highlight = new FaceMesh(model);
    // The picked cell shows through its neighbours.
    this.highlight.onBeforeRender = (renderer) => renderer.clearDepth();
    this.stage = new Stage(canvas, () => this.rebuild());
    this.stage.scene.add(this.body, this.highlight);
    this.settings.colouring = model.summary.regions.length > 1 ? 'region' : 'quality';
    this.reset();
  }

  change(settings: Partial<Settings> = {}): void {
    Object.assign(this.settings, settings);
    this.isStale = true;
    this.stage.redraw();
  }

  reset(): void {
    this.stage.frame(new Vector3(), 1, HOME);
    this.cutAlong('y');
    this.change({ depth: this.model.summary.cornersPerCell === 4 ? 0.5 : 1, picked: -1 });
  }

  cutAlong(axis: Axis): void {
    this.aim(axis === 'view' ? this.stage.towardsCamera() : NORMALS[axis]);
    this.change({ axis });
  }

  flip(): void {
    const { depth } = this.settings;
    this.aim(this.normal.negate());
    this.change({ depth: depth < 1 ? 1 - depth : 1 });
  }

  showRegion(index: number, isShown: boolean): void {
    this.shownRegions[index] = Number(isShown);
    this.change();
  }

  /** Cuts away all that lies in front of a cell, and moves in on it. */
  jumpTo(cell: number): void {
    const { center, radius } = this.ballAround(cell);
    this.cutAlong('view');
    this.change({ depth: this.cutter.depths[cell], picked: cell });
    this.stage.frame(center, Math.min(Math.max(SURROUNDINGS * radius, 1e-5), 2), this.normal);
  }

  private aim(normal: Vector3): void {
    this.normal.copy(normal);
    this.cutter.aim(normal.x, normal.y, normal.z);
  }

  private ballAround(cell: number): Sphere {
    const { positions, corners } = this.model.arrays;
    const count = this.model.summary.cornersPerCell;
    const points = Array.from(corners.subarray(count * cell, count * (cell + 1)), (vertex) =>
      new Vector3().fromArray(positions, 3 * vertex),
    );
    return new Sphere().setFromPoints(points);
  }

  private rebuild(): void {
    if (!this.isStale) return;
    this.isStale = false;
    const { depth, edges, picked } = this.settings;
    this.body.showEdges(edges);
    this.body.setFaces(this.cutter.cut(depth, this.shownRegions), (cell) => this.colourOf(cell));
    const sides = this.model.summary.cornersPerCell === 4 ? [0, 1, 2, 3] : [0];
    this.highlight.visible = picked >= 0;
    if (picked >= 0) {
      this.highlight.setFaces(
        Int32Array.from(sides, (i) => 4 * picked + i),
        () => PICKED_COLOUR,
      );
    }
    this.onChange(this.cutter.keptCount);
  }

  private colourOf(cell: number): number {
    const { grades, regions } = this.model.arrays;
    if (this.settings.colouring === 'quality') return gradeColour(grades[cell]);
    return grades[cell] < 0 ? INVALID_COLOUR : regionColour(regions[cell]);
  }
}
