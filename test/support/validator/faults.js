/** Counts faults by kind, and keeps the first example of each. */
export class Faults {
  list = [];

  add(kind, example) {
    const known = this.list.find((fault) => fault.kind === kind);
    if (known) known.count++;
    else this.list.push({ kind, count: 1, example });
  }
}
