/** A polygon's lowest vertex and that one's two neighbours, which tell it from any other face. */
export class FaceKey {
  lowest = 0;
  next = 0;
  previous = 0;

  /** For the polygon whose corners are at these places in `nodes`, counted from `at`. */
  set(nodes: Int32Array, at: number, places: readonly number[]): void {
    const count = places.length;
    let first = 0;
    for (let i = 1; i < count; i++) {
      if (nodes[at + places[i]] < nodes[at + places[first]]) first = i;
    }
    this.lowest = nodes[at + places[first]];
    this.next = nodes[at + places[first + 1 < count ? first + 1 : 0]];
    this.previous = nodes[at + places[first > 0 ? first - 1 : count - 1]];
  }
}
