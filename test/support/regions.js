import { expect } from 'vitest';
import { validate } from './validate.js';

/** Validates a mesh, and expects just these regions, with these volumes. */
export function expectVolumes(mesh, volumes) {
  const { regionVolumes } = validate(mesh);
  expect(Object.keys(regionVolumes)).toEqual(Object.keys(volumes));
  for (const [region, volume] of Object.entries(volumes)) {
    expect(regionVolumes[region] / volume).toBeCloseTo(1, 6);
  }
}
