import * as host from '../../host';

export abstract class FlipRule {
  /** Whether the constrained triangles abc and abd may become acd and bcd. */
  abstract mayFlip(a: i32, b: i32, c: i32, d: i32): bool;
}

/** A rule that JavaScript decides. */
export class HostFlipRule extends FlipRule {
  override mayFlip(a: i32, b: i32, c: i32, d: i32): bool {
    return host.mayFlip(changetype<usize>(this), a, b, c, d);
  }
}

/** What boundary recovery, in JavaScript, asks of a change. */
export class FlipLimits {
  mayRemove(a: i32, b: i32): bool {
    return host.mayRemove(changetype<usize>(this), a, b);
  }

  /** How much an edge or a face is in the way. No change raises the sum, and the least wins. */
  edgeCost(a: i32, b: i32): i32 {
    return host.edgeCost(changetype<usize>(this), a, b);
  }

  faceCost(a: i32, b: i32, c: i32): i32 {
    return host.faceCost(changetype<usize>(this), a, b, c);
  }
}
