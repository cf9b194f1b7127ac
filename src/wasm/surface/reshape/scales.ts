export let size: f64;
export let tolerance: f64;
/** How far from its plane a flat face may be. */
export let noise: f64;
/** Whether the surface is mending's reading of a faulty file, whose flat faces are less sacred. */
export let isMended = false;

export function setScales(
  givenSize: f64,
  givenTolerance: f64,
  givenNoise: f64,
  wasMended: bool,
): void {
  isMended = wasMended;
  size = givenSize;
  tolerance = givenTolerance;
  noise = givenNoise;
}
