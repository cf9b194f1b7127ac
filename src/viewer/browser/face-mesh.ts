import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  ShaderMaterial,
  Sphere,
  Vector3,
} from 'three';
import type { Model } from '../model.js';
import { plainCountOf } from '../pieces.js';

const VERTEX_SHADER = `
attribute vec3 tint, hidden;
varying vec3 colour, place, weights;
void main() {
  colour = tint;
  weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2))) + 100.0 * hidden;
  place = (modelViewMatrix * vec4(position, 1.0)).xyz;
  gl_Position = projectionMatrix * vec4(place, 1.0);
}`;

// Edges come from barycentric weights (Bærentzen et al., Single-pass Wireframe Rendering, 2006),
// and fade where faces are so small that they would be all edge.
const FRAGMENT_SHADER = `
uniform float edges;
varying vec3 colour, place, weights;
void main() {
  vec3 normal = normalize(cross(normalize(dFdx(place)), normalize(dFdy(place))));
  float key = max(dot(normal, normalize(vec3(-0.4, 0.65, 0.65))), 0.0);
  float light = 0.36 + 0.48 * key + 0.24 * abs(normal.z);
  vec3 slopes = max(fwidth(weights), 1e-6);
  vec3 pixels = weights / slopes;
  float line = 1.0 - smoothstep(0.0, 0.9, min(min(pixels.x, pixels.y), pixels.z));
  float size = 1.0 / min(min(slopes.x, slopes.y), slopes.z);
  gl_FragColor = vec4(colour * light * (1.0 - 0.7 * edges * line * smoothstep(1.0, 9.0, size)), 1.0);
}`;

/** 1 if the edge opposite this corner of a face only splits a quadrilateral, and so is not drawn. */
function isDiagonal(bits: number, face: number, corner: number): number {
  const from = (face ^ (((corner + 1) % 3) + 1)) & 3;
  const to = (face ^ (((corner + 2) % 3) + 1)) & 3;
  return (bits >> (4 * from + to)) & 1;
}

/** Draws faces as the model names them, each flat and in one colour. */
export class FaceMesh extends Mesh<BufferGeometry, ShaderMaterial> {
  /** In the order in which they are drawn. */
  faces: Int32Array = new Int32Array();
  private capacity = -1;

  constructor(private readonly model: Model) {
    super(
      new BufferGeometry(),
      new ShaderMaterial({
        vertexShader: VERTEX_SHADER,
        fragmentShader: FRAGMENT_SHADER,
        uniforms: { edges: { value: 1 } },
        side: DoubleSide,
      }),
    );
    this.frustumCulled = false;
  }

  showEdges(isShown: boolean): void {
    this.material.uniforms.edges.value = Number(isShown);
  }

  setFaces(faces: Int32Array, colourOf: (face: number) => number): void {
    this.faces = faces;
    if (faces.length > this.capacity) this.allocate(Math.ceil(1.5 * faces.length));
    const { positions, corners, diagonals } = this.model.arrays;
    const areTets = this.model.summary.cornersPerCell === 4;
    const places = this.changing('position', faces.length);
    const tints = this.changing('tint', faces.length);
    const hidden = this.changing('hidden', faces.length);
    const plainCount = plainCountOf(this.model);
    for (let n = 0, out = 0; n < faces.length; n++) {
      const cell = faces[n] >> 2;
      const colour = colourOf(faces[n]);
      const bits = cell < plainCount ? 0 : diagonals[cell - plainCount];
      for (let i = 0; i < 3; i++) {
        const vertex = corners[areTets ? faces[n] ^ (i + 1) : 3 * cell + i];
        for (let axis = 0; axis < 3; axis++, out++) {
          places[out] = positions[3 * vertex + axis];
          tints[out] = (colour >> (16 - 8 * axis)) & 255;
          hidden[out] = bits && isDiagonal(bits, faces[n], axis);
        }
      }
    }
    this.geometry.setDrawRange(0, 3 * faces.length);
  }

  private allocate(capacity: number): void {
    this.capacity = capacity;
    this.geometry.dispose();
    this.geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(new Float32Array(9 * capacity), 3))
      .setAttribute('hidden', new BufferAttribute(new Uint8Array(9 * capacity), 3))
      .setAttribute('tint', new BufferAttribute(new Uint8Array(9 * capacity), 3, true));
    // For picking, which would otherwise measure it once, and keep that.
    this.geometry.boundingSphere = new Sphere(new Vector3(), 1.01);
  }

  /** An attribute's array, whose first faces will be sent to the GPU again. */
  private changing(name: string, faceCount: number): BufferAttribute['array'] {
    const attribute = this.geometry.getAttribute(name) as BufferAttribute;
    attribute.addUpdateRange(0, 9 * faceCount);
    attribute.needsUpdate = true;
    return attribute.array;
  }
}
