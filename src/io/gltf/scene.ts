// Where a scene's nodes put their meshes. A matrix is never split into factors, which would round it.
import { composed, type Frame, IDENTITY } from '../../geometry/image.js';
import { damaged } from '../files/input-file.js';
import type { Accessors } from './accessors.js';
import type { GltfJson, Node } from './json.js';

/** A node that shows a mesh. */
export interface Placement {
  mesh: number;
  name: string;
  /** Of the morph targets. */
  weights: number[];
  /** One for each instance. */
  count: number;
  frameOf(instance: number): Frame;
  /** For a skinned mesh: from its coordinates to the world, by each joint. */
  joints?: Frame[];
}

export async function placementsOf(json: GltfJson, accessors: Accessors): Promise<Placement[]> {
  const { meshes = [], skins = [], scenes, scene = 0 } = json;
  const nodes: Node[] = json.nodes?.length ? json.nodes : meshes.map((_, mesh) => ({ mesh }));
  const inner = new Set(nodes.flatMap(({ children = [] }) => children));
  const roots = [...nodes.keys()].filter((node) => !inner.has(node));
  const shown = walk(accessors.path, nodes, scenes?.[scene]?.nodes ?? roots);
  const everyNode = skins.length > 0 ? walk(accessors.path, nodes, roots) : shown;

  const placements: Placement[] = [];
  for (const [node, { frame, isVisible }] of shown) {
    if (node.mesh === undefined || !isVisible) continue;
    const mesh = meshes[node.mesh];
    const placement: Placement = {
      mesh: node.mesh,
      name: String(node.name || mesh.name || '').replace(/\s+/g, ' '),
      weights: node.weights ?? mesh.weights ?? [],
      // The joints alone place a skinned mesh.
      ...(await instancesOf(node, node.skin === undefined ? frame : IDENTITY, accessors)),
    };
    if (node.skin !== undefined) {
      const { joints, inverseBindMatrices: stored } = skins[node.skin];
      const inverses = stored === undefined ? undefined : await accessors.read(stored, 'MAT4');
      accessors.claim(96 * joints.length);
      placement.joints = joints.map((joint, i) =>
        composed(
          everyNode.get(nodes[joint])!.frame,
          inverses ? frameOfMatrix(inverses, 16 * i) : IDENTITY,
        ),
      );
    }
    placements.push(placement);
  }
  return placements;
}

/** The nodes under these roots, depth first. */
function walk(path: string, nodes: Node[], roots: number[]) {
  const reached = new Map<Node, { frame: Frame; isVisible: boolean }>();
  const world = { frame: IDENTITY, isVisible: true };
  const waiting = roots.map((index) => ({ index, outer: world })).reverse();
  while (waiting.length > 0) {
    const { index, outer } = waiting.pop()!;
    const node = nodes[index];
    if (reached.has(node)) throw damaged(path, `node ${index}`, 'one parent', 'several');
    const own = node.matrix ? frameOfMatrix(node.matrix, 0) : frameOfFactors(node);
    const state = {
      frame: composed(outer.frame, own),
      isVisible: outer.isVisible && node.extensions?.KHR_node_visibility?.visible !== false,
    };
    reached.set(node, state);
    for (const child of node.children?.toReversed() ?? [])
      waiting.push({ index: child, outer: state });
  }
  return reached;
}

async function instancesOf(
  node: Node,
  frame: Frame,
  accessors: Accessors,
): Promise<Pick<Placement, 'count' | 'frameOf'>> {
  const attributes = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
  let count: number | undefined;
  const read = async (name: string, width: 3 | 4) => {
    if (attributes[name] === undefined) return undefined;
    const values = await accessors.read(attributes[name], `VEC${width}`, count);
    count = values.length / width;
    return (instance: number) => [...values.subarray(width * instance, width * (instance + 1))];
  };
  const [translation, rotation, scale] = [
    await read('TRANSLATION', 3),
    await read('ROTATION', 4),
    await read('SCALE', 3),
  ];
  return {
    count: count ?? 1,
    frameOf: (i) =>
      composed(
        frame,
        frameOfFactors({
          translation: translation?.(i),
          rotation: rotation?.(i),
          scale: scale?.(i),
        }),
      ),
  };
}

/** The matrix has four rows, and is listed by columns. */
function frameOfMatrix(values: ArrayLike<number>, start: number): Frame {
  return IDENTITY.map((_, i) => values[start + i + Math.floor(i / 3)]);
}

/** Scales, turns by a quaternion, and shifts. */
function frameOfFactors({
  translation = [0, 0, 0],
  rotation = [0, 0, 0, 1],
  scale = [1, 1, 1],
}: Node): Frame {
  const [x, y, z, w] = rotation;
  // A quaternion of single precision, or of integers, is only near to unit length.
  const s = 2 / (x * x + y * y + z * z + w * w || 1);
  const turn = [
    ...[1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    ...[s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    ...[s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  ];
  return [
    ...turn.map((value, i) => value * scale[Math.floor(i / 3)]),
    translation[0],
    translation[1],
    translation[2],
  ];
}
