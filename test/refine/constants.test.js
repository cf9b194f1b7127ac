// The tuned constants that depend on each other. Each title says what would break.
import { expect, test } from 'vitest';
import { SIZED_MARGIN } from '../../dist/partition/octree.js';
import { qualityOfAngle } from '../../dist/src/geometry/tet-quality.js';
import { qualityThresholds } from '../../dist/src/improve/thresholds.js';
import { MAX_WEIGHT_RADIUS } from '../../dist/src/improve/regular/exuder.js';
import { MAX_STAR_TETS } from '../../dist/src/improve/regular/reconnector.js';
import { CAP_SHARE, PLANE_SHARE } from '../../dist/src/recover/facets/facets.js';
import { MAX_CIRCLE_RADIUS } from '../../dist/src/recover/facets/surface-refiner.js';
import { EDGE_PER_CELL, latticeFor } from '../../dist/src/refine/lattice.js';
import { RADIUS_PER_STRETCH } from '../../dist/src/refine/protected-curve.js';
import { CORNER_RADIUS } from '../../dist/src/refine/protector.js';
import { INTRUDER_RADIUS } from '../../dist/src/refine/refiner.js';
import { LATTICE_FIT, WIDEST_CELL } from '../../dist/src/refine/seed-interior.js';
import { CANDIDATE_SPACING, SEED_DISTANCE } from '../../dist/src/refine/seed-surface.js';
import { CLEARANCE, LARGEST_WEIGHT, RADIUS_PER_SIZE } from '../../dist/src/refine/settings.js';
import { zonesAround } from '../../dist/src/refine/zones.js';
import { MAX_CAVITY_TETS } from '../../dist/src/triangulation/operations/cavity.js';

// For λ = 1, on a lattice so fine that it hardly moves the zones' sides.
const LEAF = [0, 0, 0, 8, 8, 8];
const zones = zonesAround(LEAF, 1, { lattice: latticeFor(LEAF, 1, 1e-6), balls: {} });

/** In sizes: the sides of the cells of the levels that fit. */
const [NARROWEST_FIT, WIDEST_FIT] = [-1, 1].map((sign) => (1 + sign * LATTICE_FIT) / EDGE_PER_CELL);

function marginBetween(inner, outer) {
  return Math.min(...inner.map((end, i) => (i < 3 ? end - outer[i] : outer[i] - end)));
}

test('a job emits every tet that its points can change', () => {
  expect(marginBetween(zones.write, zones.emit)).toBeGreaterThan(1);
});

test('a job reads every sample that can conflict with a tet that it emits', () => {
  expect(marginBetween(zones.emit, zones.read)).toBeGreaterThan(Math.sqrt(1 + LARGEST_WEIGHT));
});

test("a leaf's λ holds wherever it emits tets", () => {
  expect(marginBetween(LEAF, zones.emit)).toBeLessThan(SIZED_MARGIN);
});

test('no protecting ball is heavier than the zones allow for', () => {
  const radius = Math.max(CORNER_RADIUS, RADIUS_PER_STRETCH) / RADIUS_PER_SIZE;
  expect(radius ** 2).toBeLessThan(LARGEST_WEIGHT);
});

test('equal protecting balls overlap their neighbours, and no others', () => {
  expect(RADIUS_PER_STRETCH).toBeGreaterThan(0.5);
  expect(RADIUS_PER_STRETCH).toBeLessThan(1);
});

test('the seeder stops at a lattice level that fits, and not at the one above', () => {
  expect(WIDEST_FIT).toBeLessThan(WIDEST_CELL);
  expect(2 * NARROWEST_FIT).toBeGreaterThan(WIDEST_CELL);
});

test('stamped tets are never too large, for refinement does not see them', () => {
  const radiusPerCell = Math.sqrt(5) / 4;
  expect(radiusPerCell * WIDEST_FIT).toBeLessThan(RADIUS_PER_SIZE);
});

test.each([0, 20, 45])(
  'at %d°, polishing aims above the target, and below stamped tets',
  (angle) => {
    const { target, polish } = qualityThresholds(angle);
    expect(target).toBeLessThanOrEqual(polish);
    expect(polish).toBeLessThan(qualityOfAngle(60));
  },
);

test('interior seeds are not deleted for lying on the surface', () => {
  expect(INTRUDER_RADIUS * RADIUS_PER_SIZE).toBeLessThan(CLEARANCE);
});

test('surface candidates find each component as wide as the size, and are denser than seeds', () => {
  expect(CANDIDATE_SPACING).toBeLessThan(1 / Math.sqrt(3));
  expect(CANDIDATE_SPACING).toBeLessThan(SEED_DISTANCE);
});

test('a subdivided triangle does not make every tet on it too large', () => {
  expect(MAX_CIRCLE_RADIUS).toBeLessThan(RADIUS_PER_SIZE);
});

test('flipping needles and merging facets together stay within the tolerance', () => {
  expect(CAP_SHARE + 2 * PLANE_SHARE).toBeLessThanOrEqual(1);
});

test("the balls of two neighbours' weights cannot meet, so exudation hides no vertex", () => {
  expect(2 * MAX_WEIGHT_RADIUS).toBeLessThan(1);
});

test('a star that is worth reconnecting fits in a cavity', () => {
  expect(MAX_STAR_TETS).toBeLessThan(MAX_CAVITY_TETS);
});
