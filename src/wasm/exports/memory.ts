import { Bytes, zeros } from '../base/arrays';
import { IntList } from '../base/int-list';

export { isEmpty, releaseAll } from '../base/arrays';

export function allocate(bytes: i32): Bytes {
  return zeros<u8>(bytes);
}

export function newIntList(): IntList {
  return new IntList();
}

export function reserveInts(list: IntList, extra: i32): void {
  list.reserve(extra);
}
