import { afterEach, expect, test } from 'vitest';
import { LimitError } from '../../dist/src/base/errors.js';
import { measureTets } from '../../dist/src/geometry/quality.js';
import { kernel, releaseScratch } from '../../dist/src/kernel/instance.js';
import { KernelList } from '../../dist/src/kernel/kernel-list.js';
import { ConstrainedMesh } from '../../dist/src/triangulation/constrained-mesh.js';
import { Delaunay } from '../../dist/src/triangulation/delaunay.js';

afterEach(releaseScratch);

/** Points on a twisted curve, which give far more tets than a new mesh has room for. */
function triangulated(mesh, count) {
  mesh.reset([-1, -1, -1, 1, 1, 1]);
  for (let i = 0; i < count; i++)
    mesh.insert(mesh.addPoint(Math.sin(i), Math.sin(1.7 * i), Math.sin(2.9 * i)));
  return mesh;
}

const tetsOf = ({ corners, tetCount }) => Array.from(corners.subarray(0, 4 * tetCount));

test("a mesh's arrays follow it as it grows, and leave another mesh's alone", () => {
  const small = triangulated(new Delaunay(), 50);
  const before = tetsOf(small);
  const large = triangulated(new ConstrainedMesh(), 3000);
  expect(large.tetCount).toBeGreaterThan(15_000);
  expect(large.points[4 * (large.vertexCount - 1)]).toBe(Math.sin(2999));
  expect(large.regions.length).toBeGreaterThanOrEqual(large.tetCount);
  const { neighbours } = large;
  const isUnpaired = (behind, face) =>
    large.isAlive(face >> 2) && behind >= 0 && neighbours[behind] !== face;
  expect(neighbours.subarray(0, 4 * large.tetCount).some(isUnpaired)).toBe(false);
  expect(tetsOf(small)).toEqual(before);
});

test('a job uses the memory of the one before, and finds nothing of it there', () => {
  const first = triangulated(new ConstrainedMesh(), 2000);
  const [address, tets] = [first.address, tetsOf(first)];
  for (const array of [first.regions, first.kinds, first.marks, first.corners]) array.fill(7);
  releaseScratch();
  const second = triangulated(new ConstrainedMesh(), 2000);
  expect(second.address).toBe(address);
  expect(tetsOf(second)).toEqual(tets);
  expect(second.regions.some(Boolean) || second.kinds.some(Boolean)).toBe(false);
});

test('a thread lets go of the memory of a large job', () => {
  new Delaunay().reserveTets(4e6);
  releaseScratch();
  expect(new Delaunay().points.buffer.byteLength).toBeLessThan(2 ** 22);
});

test('a mesh that cannot fit is refused, and the next one is sound', () => {
  expect(() => new Delaunay().reserveTets(1e8)).toThrow(LimitError);
  expect(triangulated(new Delaunay(), 1).tetCount).toBe(4);
});

test("a list keeps its values as it grows, and is the kernel's own", () => {
  const mesh = triangulated(new Delaunay(), 1);
  const list = new KernelList();
  const values = Array.from({ length: 1000 }, (_, i) => 3 * i);
  for (const value of values) list.push(value);
  expect(Array.from(list.view())).toEqual(values);
  kernel.star(mesh.address, 4, list.address);
  expect(Array.from(list.view(), (corner) => mesh.corners[corner])).toEqual([4, 4, 4, 4]);
});

test('a point beyond the frame is not inserted', () => {
  const mesh = triangulated(new Delaunay(), 20);
  const before = tetsOf(mesh);
  expect(mesh.insert(mesh.addPoint(1e3, 0, 0))).toBe(false);
  expect(tetsOf(mesh)).toEqual(before);
});

test('tets are measured alike across the chunks in which they enter the kernel', () => {
  const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -4);
  const count = 70_000;
  const tets = Int32Array.from({ length: 4 * count }, (_, corner) => corner % 4);
  tets[4 * 69_000 + 3] = 4;
  const { invalid, volume, worstPlace, histogram } = measureTets(points, 3, tets);
  expect({ invalid, worstPlace }).toEqual({ invalid: 1, worstPlace: [0.25, 0.25, -1] });
  expect(volume).toBe((count - 1 - 4) / 6);
  expect(histogram.reduce((sum, angles) => sum + angles)).toBe(6 * count);
  expect(kernel.isEmpty()).toBe(1);
});
