import { type Camera, MathUtils, type Raycaster, Sphere, Vector3 } from 'three';
import type { Model, Summary } from '../model.js';
import {
  gradeColour,
  groupColour,
  INVALID_COLOUR,
  rampColour,
  SELECTED_COLOUR,
  SIZE_RAMP,
} from './colours.js';
import { Cutter } from './cutter.js';
import { FaceMesh } from './face-mesh.js';
import { Frame } from './frame.js';
import { Guides } from './guides.js';
import { Stage } from './stage.js';

const HOME = new Vector3(0.62, -1, 0.5);
const PICKED_COLOUR = 0xff4033;
/** How much of the mesh is seen round a picked cell, in that cell's radii. */
const SURROUNDINGS = 5;

/** Each points to the side that the first view sees. */
const NORMALS = { x: new Vector3(1, 0, 0), y: new Vector3(0, -1, 0), z: new Vector3(0, 0, 1) };

type Axis = keyof typeof NORMALS | 'view';

export interface Selection {
  /** An index into the summary's markers, or -1 for a face that has none. */
  marker: number;
  /** Unless it was chosen from the list. The point is in the file's frame. */
  click?: { cell: number; point: number[] };
}

interface Settings {
  axis: Axis;
  /** From 0 to 1, where nothing is cut away. */
  depth: number;
  /** By marker, only the marked faces are drawn, so that those inside can be seen. */
  colouring: 'marker' | 'region' | 'quality' | 'size';
  edges: boolean;
  box: boolean;
  selection?: Selection;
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
    box: true,
    picked: -1,
  };
  readonly frame: Frame;
  private readonly shown: Record<'regions' | 'markers', Uint8Array>;
  private readonly markerOf = new Map<number, number>();
  private readonly guides: Guides;
  private readonly normal = new Vector3();
  private readonly cutter: Cutter;
  private readonly stage: Stage;
  private readonly body: FaceMesh;
  private readonly highlight: FaceMesh;
  private isStale = true;

  constructor(
    private readonly model: Model,
    canvas: HTMLCanvasElement,
    private readonly onChange: () => void,
  ) {
    const { bounds, regions, markers } = model.summary;
    this.frame = new Frame(bounds);
    this.guides = new Guides(bounds, this.frame);
    this.shown = {
      regions: new Uint8Array(regions.length).fill(1),
      markers: new Uint8Array(markers.length).fill(1),
    };
    model.arrays.markedFaces.forEach((face, i) => this.markerOf.set(face, model.arrays.markers[i]));
    this.cutter = new Cutter(model);
    this.body = new FaceMesh(model);
    this.highlight = new FaceMesh(model);
    // The picked cell shows through its neighbours.
    this.highlight.onBeforeRender = (renderer) => renderer.clearDepth();
    this.stage = new Stage(canvas, (camera) => this.beforeDraw(camera));
    this.stage.onClick((ray) => this.select(ray));
    this.stage.scene.add(this.body, this.guides.box, this.highlight);
    this.settings.colouring = firstColouring(model.summary);
    this.reset();
  }

  get keptCount(): number {
    return this.cutter.keptCount;
  }

  change(settings: Partial<Settings> = {}): void {
    Object.assign(this.settings, settings);
    this.isStale = true;
    this.stage.redraw();
  }

  reset(): void {
    this.stage.frame(new Vector3(), 1.05, HOME);
    this.cutAlong('y');
    const isWhole = this.model.summary.cornersPerCell === 3 || this.settings.colouring === 'marker';
    this.change({ depth: isWhole ? 1 : 0.5, picked: -1, selection: undefined });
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

  /** Where a cut across an axis is, in the file's frame, and which side of it is kept. */
  cutPlace(): { coordinate: number; keepsLess: boolean } | undefined {
    const axis = 'xyz'.indexOf(this.settings.axis);
    if (axis < 0) return undefined;
    const sign = this.normal.getComponent(axis);
    const coordinate = this.frame.toFile(sign * this.cutter.offsetAt(this.settings.depth), axis);
    return { coordinate, keepsLess: sign > 0 };
  }

  cutAt(coordinate: number): void {
    const axis = 'xyz'.indexOf(this.settings.axis);
    const offset = this.normal.getComponent(axis) * this.frame.toPage(coordinate, axis);
    const depth = MathUtils.clamp(this.cutter.depthAt(offset), 0, 1);
    this.change(Number.isNaN(depth) ? {} : { depth });
  }

  show(kind: 'regions' | 'markers', index: number, isShown: boolean): void {
    this.shown[kind][index] = Number(isShown);
    this.change();
  }

  /** Cuts away all that lies in front of a cell, and moves in on it. */
  jumpTo(cell: number): void {
    const { center, radius } = this.ballAround(cell);
    this.cutAlong('view');
    if (this.settings.colouring === 'marker') this.change({ colouring: 'quality' });
    this.change({ depth: this.cutter.depths[cell], picked: cell });
    this.stage.frame(center, Math.min(Math.max(SURROUNDINGS * radius, 1e-5), 2), this.normal);
  }

  private select(ray: Raycaster): void {
    const [hit] = ray.intersectObject(this.body);
    if (!hit) return this.change({ selection: undefined });
    const face = this.body.faces[hit.faceIndex!];
    const point = hit.point.toArray().map((value, axis) => this.frame.toFile(value, axis));
    const marker = this.markerOf.get(face) ?? -1;
    this.change({ selection: { marker, click: { cell: face >> 2, point } } });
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

  private beforeDraw(camera: Camera): void {
    if (this.isStale) this.rebuild();
    this.isStale = false;
    this.guides.follow(camera);
  }

  private rebuild(): void {
    const { depth, colouring, edges, box, picked } = this.settings;
    const exposed = this.cutter.cut(depth, this.shown.regions);
    const faces = colouring === 'marker' ? this.cutter.markedFaces(this.shown.markers) : exposed;
    this.guides.show(box);
    this.body.showEdges(edges);
    this.body.setFaces(faces, (face) => this.colourOf(face));
    const sides = this.model.summary.cornersPerCell === 4 ? [0, 1, 2, 3] : [0];
    this.highlight.visible = picked >= 0;
    if (picked >= 0) {
      this.highlight.setFaces(
        Int32Array.from(sides, (i) => 4 * picked + i),
        () => PICKED_COLOUR,
      );
    }
    this.onChange();
  }

  private colourOf(face: number): number {
    const { colouring, selection } = this.settings;
    const { grades, regions, sizes } = this.model.arrays;
    const marker = selection || colouring === 'marker' ? this.markerOf.get(face) : undefined;
    const cell = face >> 2;
    if (marker !== undefined && marker === selection?.marker) return SELECTED_COLOUR;
    if (grades[cell] < 0) return INVALID_COLOUR;
    switch (colouring) {
      case 'marker':
        return groupColour(marker!);
      case 'region':
        return groupColour(regions[cell]);
      case 'quality':
        return gradeColour(grades[cell]);
      case 'size':
        return rampColour(SIZE_RAMP, sizes[cell] / 255);
    }
  }
}

function firstColouring({ regions, markers }: Summary): Settings['colouring'] {
  if (regions.length > 1) return 'region';
  return markers.filter(({ id }) => id !== undefined).length > 1 ? 'marker' : 'quality';
}
