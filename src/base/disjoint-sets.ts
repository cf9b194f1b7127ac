/** Union-find with path halving. A set's root is its lowest member, in any order of unions. */
export class DisjointSets {
  setCount: number;
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.setCount = count;
    this.parents = new Int32Array(count);
    for (let i = 0; i < count; i++) this.parents[i] = i;
  }

  find(item: number): number {
    const parents = this.parents;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  /** True if the sets were different. */
  unite(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first === second) return false;
    this.parents[Math.max(first, second)] = Math.min(first, second);
    this.setCount--;
    return true;
  }

  /** Each item's set, with the sets numbered from 0 in the order of their roots. */
  labels(): Int32Array {
    const { parents } = this;
    const labels = new Int32Array(parents.length);
    // A parent precedes its children, so it is labelled before them.
    for (let i = 0, count = 0; i < labels.length; i++) {
      labels[i] = parents[i] === i ? count++ : labels[parents[i]];
    }
    return labels;
  }
}
