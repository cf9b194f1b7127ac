import {
  type Camera,
  MathUtils,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const FIELD_OF_VIEW = 30;
/** In pixels: a pointer that has moved farther was dragged. */
const MAX_CLICK_TRAVEL = 4;

/** The camera and the canvas. It draws only after a change, and at most once in a frame. */
export class Stage {
  readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly renderer: WebGLRenderer;
  private readonly controls: OrbitControls;
  private isFrameDue = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly beforeDraw: (camera: Camera) => void,
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.sortObjects = false;
    this.camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener('change', () => this.redraw());
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
    new ResizeObserver(() => this.resize()).observe(canvas);
    this.resize();
  }

  /** Tells of each click with the ray from the eye through it. */
  onClick(listener: (ray: Raycaster) => void): void {
    const { canvas } = this;
    const pressed = new Vector2();
    canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => pressed.set(offsetX, offsetY));
    canvas.addEventListener('click', ({ offsetX: x, offsetY: y }) => {
      if (pressed.distanceTo(new Vector2(x, y)) > MAX_CLICK_TRAVEL) return;
      const ray = new Raycaster();
      const place = new Vector2(
        (2 * x) / canvas.clientWidth - 1,
        1 - (2 * y) / canvas.clientHeight,
      );
      ray.setFromCamera(place, this.camera);
      listener(ray);
    });
  }

  towardsCamera(): Vector3 {
    return this.camera.position.clone().sub(this.controls.target).normalize();
  }

  /** Fits a ball into the picture, seen from the direction `from`. */
  frame(centre: Vector3, radius: number, from: Vector3): void {
    const halfAngle = MathUtils.degToRad(FIELD_OF_VIEW / 2) * Math.min(this.camera.aspect, 1);
    this.controls.target.copy(centre);
    this.camera.position
      .copy(from)
      .setLength(radius / Math.sin(halfAngle))
      .add(centre);
    this.controls.update();
  }

  redraw(): void {
    if (this.isFrameDue) return;
    this.isFrameDue = true;
    requestAnimationFrame(() => this.draw());
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight || 1;
    this.redraw();
  }

  private draw(): void {
    this.isFrameDue = false;
    // The mesh lies in the unit ball, and the camera may be as close as one tiny tet.
    this.camera.near = this.controls.getDistance() / 100;
    this.camera.far = this.camera.position.length() + 1.1;
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    this.beforeDraw(this.camera);
    this.renderer.render(this.scene, this.camera);
  }
}
