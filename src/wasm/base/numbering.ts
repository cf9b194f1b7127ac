import { Ints, unfilled } from './arrays';
import { IntList } from './int-list';

/** Numbers the first `count` ids anew, in place and in order of first use. Returns the old ones. */
export function renumber(ids: Ints, count: i32): IntList {
  // Chained by their lowest bits, which keeps near ids near in memory.
  const mask = (1 << (32 - clz(count >> 4))) - 1;
  const heads = unfilled<i32>(mask + 1).fill(-1);
  const known = new IntList(mask + 1);
  const next = new IntList(mask + 1);
  for (let at = 0; at < count; at++) {
    const id = ids[at];
    let place = heads[id & mask];
    while (place >= 0 && known.data[place] !== id) place = next.data[place];
    if (place < 0) {
      place = known.length;
      known.push(id);
      next.push(heads[id & mask]);
      heads[id & mask] = place;
    }
    ids[at] = place;
  }
  return known;
}
