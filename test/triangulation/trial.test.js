import { expect, test } from 'vitest';
import { ImplicitMesh } from '../../dist/src/recover/implicit-mesh.js';
import { Trial } from '../../dist/src/triangulation/operations/trial.js';

function meshWithSegment() {
  const mesh = new ImplicitMesh();
  mesh.reset([0, 0, 0, 4, 4, 4]);
  return { mesh, a: mesh.addPoint(1, 2, 3), b: mesh.addPoint(3, 2, 1) };
}

test('an undone Steiner point leaves nothing to the next vertex', () => {
  const { mesh, a, b } = meshWithSegment();
  const trial = new Trial(mesh);
  const vertex = trial.beginAdd();
  expect(mesh.isOnSegment(mesh.addBetween(a, b, 0.5))).toBe(true);
  trial.undo();
  expect(mesh.addPoint(1, 1, 1)).toBe(vertex);
  expect(mesh.isOnSegment(vertex)).toBe(false);
});

test('nested moves are undone one at a time', () => {
  const { mesh, a } = meshWithSegment();
  const place = () => [...mesh.points.subarray(4 * a, 4 * a + 3)];
  const [outer, inner] = [new Trial(mesh), new Trial(mesh)];
  outer.beginMove(a);
  mesh.points.set([2, 2, 2], 4 * a);
  inner.beginMove(a);
  mesh.points.set([0, 1, 0], 4 * a);
  inner.undo();
  expect(place()).toEqual([2, 2, 2]);
  outer.undo();
  expect(place()).toEqual([1, 2, 3]);
});
