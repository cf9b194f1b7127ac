import { qualityOfAngle } from '../geometry/tet-quality.js';

/** Below the first quality a tet gets every remedy; below the second, the cheap ones. */
export function qualityThresholds(minAngle: number): { target: number; polish: number } {
  return {
    target: qualityOfAngle(minAngle + 0.01),
    polish: qualityOfAngle(Math.min(1.5 * minAngle, Math.max(30, minAngle + 5)) + 0.01),
  };
}
