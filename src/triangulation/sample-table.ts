/** After about this many entries have been used, a new table frees the pages that they touched. */
const MAX_USES = 2 ** 20;

let table = new Int32Array(0);
let uses = 0;

/** This thread's table, with a zero for each sample. The caller must put the zeros back. */
export function sampleTable(samples: number, expectedUses: number): Int32Array {
  uses += expectedUses;
  if (table.length < samples || (uses > MAX_USES && table.length > 8 * MAX_USES)) {
    table = new Int32Array(samples);
    uses = 0;
  }
  return table;
}
