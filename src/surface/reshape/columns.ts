// A workpiece is three tables, of vertices, triangles and samples, with an array for each column.
import { concatenated, gather } from '../../base/arrays.js';
import type { Workpiece } from './workpiece.js';

type Column = Workpiece[keyof Workpiece];
/** The number of values that each column has in a row. */
type Table<Name extends keyof Workpiece> = Record<Name, number>;

export const VERTEX_TABLE = {
  vertices: 3,
  inputRanks: 1,
  singularRanks: 1,
  isOnPanel: 1,
  pending: 1,
  debts: 1,
};
export const TRIANGLE_TABLE = { triangles: 3, sources: 1, faces: 1, stuck: 1 };
export const SAMPLE_TABLE = { sampleEnds: 6, sampleLabels: 1, sampleErrors: 1, sampleOwners: 1 };

/** Makes an array for each column of a table. */
export function mapColumns<Name extends keyof Workpiece>(
  table: Table<Name>,
  make: (name: Name, width: number) => Column,
): Pick<Workpiece, Name> {
  const names = Object.keys(table) as Name[];
  const entries = names.map((name) => [name, make(name, table[name])]);
  return Object.fromEntries(entries) as Pick<Workpiece, Name>;
}

export function rowsOf<Name extends keyof Workpiece>(
  table: Table<Name>,
  work: Pick<Workpiece, NoInfer<Name>>,
  rows: Int32Array,
): Pick<Workpiece, Name> {
  return mapColumns(table, (name, width) => gather(work[name], width, rows));
}

export function stacked<Name extends keyof Workpiece>(
  table: Table<Name>,
  parts: Pick<Workpiece, NoInfer<Name>>[],
): Pick<Workpiece, Name> {
  return mapColumns(table, (name) => concatenated<Column>(parts.map((part) => part[name])));
}
