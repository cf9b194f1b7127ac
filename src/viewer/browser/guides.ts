// The axes in the corner, and the bounding box with the lengths of its sides.
import { Box3, Box3Helper, type Camera, Vector3 } from 'three';
import type { Box } from '../../geometry/box.js';
import { byId, create } from './dom.js';
import type { Frame } from './frame.js';

const AXES = ['x', 'y', 'z'];
/** In the units of the axes' picture. */
const ARM = 26;
const LETTER = 36;
const BOX_COLOUR = 0x7c889b;
/** In the picture's half-heights: a side that is seen shorter than this gets no label. */
const MIN_SEEN_LENGTH = 0.02;

export class Guides {
  readonly box: Box3Helper;
  private readonly half: Vector3;
  private readonly labels: HTMLElement[];

  constructor(bounds: Box, frame: Frame) {
    this.half = new Vector3(...AXES.map((_, k) => frame.toPage(bounds[k + 3], k)));
    this.box = new Box3Helper(new Box3(this.half.clone().negate(), this.half), BOX_COLOUR);
    this.labels = AXES.map((axis, k) => {
      const label = create('span', `${frame.rounded(bounds[k + 3] - bounds[k])}`);
      label.className = axis;
      return label;
    });
    byId('lengths').append(...this.labels);
  }

  show(isShown: boolean): void {
    this.box.visible = isShown;
    byId('lengths').hidden = !isShown;
  }

  follow(camera: Camera): void {
    const turn = camera.quaternion.clone().invert();
    AXES.forEach((axis, k) => {
      const { x, y } = new Vector3().setComponent(k, 1).applyQuaternion(turn);
      const [line, letter] = byId(`arm-${axis}`).children;
      line.setAttribute('d', `M0 0L${ARM * x} ${-ARM * y}`);
      letter.setAttribute('transform', `translate(${LETTER * x} ${-LETTER * y})`);
      this.placeLabel(k, camera);
    });
  }

  /** At the middle of the lowest of the four sides along x or y, and of the leftmost along z. */
  private placeLabel(axis: number, camera: Camera): void {
    const seen = (along: number, side: number): Vector3 => {
      const signs = new Vector3()
        .setComponent(axis, along)
        .setComponent((axis + 1) % 3, side & 1 ? 1 : -1)
        .setComponent((axis + 2) % 3, side & 2 ? 1 : -1);
      return signs.multiply(this.half).project(camera);
    };
    const key = axis === 2 ? 'x' : 'y';
    const [side] = [0, 1, 2, 3].sort((a, b) => seen(0, a)[key] - seen(0, b)[key]);
    const { x, y, z } = seen(0, side);
    const span = seen(1, side).sub(seen(-1, side));
    const label = this.labels[axis];
    label.hidden = Math.abs(z) > 1 || Math.hypot(span.x, span.y) < MIN_SEEN_LENGTH;
    label.style.left = `${50 + 50 * x}%`;
    label.style.top = `${50 - 50 * y}%`;
  }
}
