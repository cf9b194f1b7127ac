/**
 * The quality of a tet whose worst dihedral angle is this, or its supplement. The kernel rates
 * tets by that angle's squared sine.
 */
export function qualityOfAngle(degrees: number): number {
  return Math.sin((degrees * Math.PI) / 180) ** 2;
}
