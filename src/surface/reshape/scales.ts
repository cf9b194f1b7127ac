export interface Scales {
  size: number;
  tolerance: number;
  /** How far from its plane a flat face may be. */
  noise: number;
}
