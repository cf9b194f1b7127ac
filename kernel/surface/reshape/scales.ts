export let size: f64;
export let tolerance: f64;
/** How far from its plane a flat face may be. */
export let noise: f64;

export function setScales(givenSize: f64, givenTolerance: f64, givenNoise: f64): void {
  size = givenSize;
  tolerance = givenTolerance;
  noise = givenNoise;
}
