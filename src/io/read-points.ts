import { FloatList } from '../base/arrays.js';
import {
  damaged,
  type InputFile,
  inputExtensionOf,
  readInputFile,
  unreadable,
} from './files/input-file.js';
import { isNumber, readTable, type TableRow } from './table.js';
import { Tokenizer } from './text/tokenizer.js';

/** Such as x, "X [mm]", pos_x, "x-coordinate" and xcoord; or ParaView's Points:0. */
const AXIS_NAMES = [
  /^([xyz])\s*(?:[([].*)?$/,
  /^(?:points?|coords?|coordinates?)[:_ ]?([012])$/,
  /^(?:points?|pos(?:ition)?|coord(?:inate)?s?|loc(?:ation)?|node|cent(?:er|re|roid))\W?_?([xyz])\s*(?:[([].*)?$/,
  /^([xyz])[\W_]*(?:coord(?:inate)?|pos(?:ition)?|loc(?:ation)?|[cmu]?m)\s*(?:[([].*)?$/,
];
const TOTAL = /^((grand )?totals?|sum|average)\W*$/i;
const NAME_COLUMNS = 'name the columns x, y and z in a first line';

/** x, y, z of each point in a TetGen .node file, or in lines of text or CSV. */
export async function readPoints(path: string): Promise<Float64Array> {
  const file = await readInputFile(path);
  const points = inputExtensionOf(path) === '.node' ? pointsOfNodes(file) : pointsOfTable(file);
  if (points.length === 0) throw unreadable(path, 'it holds no points', 'give x y z on each line');
  return points;
}

function pointsOfNodes(file: InputFile): Float64Array {
  const tokens = new Tokenizer(file);
  tokens.nextLine();
  const stated = tokens.count('the number of points');
  const points = new FloatList();
  for (tokens.skipLine(); tokens.nextLine(); tokens.skipLine()) {
    tokens.count('the number of a point');
    points.push3(tokens.coordinate(), tokens.coordinate(), tokens.coordinate());
  }
  if (points.length / 3 === stated) return points.copy();
  throw damaged(file.path, 'its end', `${stated} points`, `${points.length / 3}`);
}

function pointsOfTable(file: InputFile): Float64Array {
  const { path } = file;
  const { headings, rows } = readTable(file);
  if (rows.length === 0) return new Float64Array();
  const columns = columnsOf(path, headings, rows);
  const width = rows[0].fields.length;
  const points = new FloatList();
  let decimalMark: string | undefined;
  for (const { line, fields } of rows) {
    const fail = (expected: string, found = '', remedy?: string): Error =>
      damaged(path, `line ${line}`, expected, JSON.stringify(found.slice(0, 32)), remedy);
    if (fields.length !== width && fields.every(isNumber)) {
      throw fail(
        `${width} columns`,
        fields.join(' '),
        'use decimal points, and the same columns throughout',
      );
    }
    if (TOTAL.test(fields[0])) throw fail('a point', fields[0], 'remove the row of totals');
    for (const field of columns.map((column) => fields[column] ?? '')) {
      const value = Number(field.replace(',', '.').replace(/d/i, 'e'));
      if (!isNumber(field) || !Number.isFinite(value)) throw fail('a finite coordinate', field);
      const mark = /[.,]/.exec(field)?.[0];
      if (mark && mark !== (decimalMark ??= mark)) {
        throw fail(
          'either decimal points or decimal commas',
          field,
          'use decimal points, and no other marks',
        );
      }
      points.push(value);
    }
  }
  return points.copy();
}

/** Where x, y and z are. What could mean two things is refused. */
function columnsOf(path: string, headings: TableRow[], rows: TableRow[]): number[] {
  const { fields, line } = rows[0];
  for (const heading of headings.toReversed()) {
    const columns = namedColumns(heading.fields);
    if (!columns) continue;
    const surplus = fields.length - heading.fields.length;
    // R writes the rows' names without a heading.
    if (surplus === 1 && countsRows(rows)) return columns.map((column) => column + 1);
    if (surplus <= 0) return columns;
    if (heading.isComment && columns.join() === '0,1,2' && !fields.every(isWhole)) return columns;
    const remedy = 'name every column, and use decimal points';
    throw damaged(
      path,
      `line ${line}`,
      `${heading.fields.length} columns`,
      `${fields.length}`,
      remedy,
    );
  }
  const heading = headings.findLast(({ isComment }) => !isComment);
  if (heading && heading.fields.length === fields.length) {
    throw damaged(
      path,
      `line ${heading.line}`,
      'the columns x, y and z',
      JSON.stringify(heading.fields.join().slice(0, 64)),
      NAME_COLUMNS,
    );
  }
  const firsts = rows.map((row) => row.fields[0]);
  const mayBeIndex = firsts.every(isWhole) && new Set(firsts).size === rows.length;
  if (fields.length > 3 && (mayBeIndex || rows.every((row) => row.fields.every(isWhole)))) {
    const problem = `its ${fields.length} columns may start with an index, or be cut at decimal commas`;
    throw unreadable(path, problem, NAME_COLUMNS);
  }
  return [0, 1, 2];
}

function namedColumns(names: string[]): number[] | undefined {
  // Tables without names of their own get ",0,1,2" from pandas, and V1 to V3 from R.
  if (/^,0,1,2$|^,?v1,v2,v3$/i.test(names.join()))
    return [3, 2, 1].map((back) => names.length - back);
  for (const pattern of AXIS_NAMES) {
    const axes = names.map(
      (name) => 'xyz012'.indexOf(pattern.exec(name.toLowerCase())?.[1] ?? '-') % 3,
    );
    const columns = [0, 1, 2].map((axis) => axes.indexOf(axis));
    if (columns.every((column, axis) => column >= 0 && column === axes.lastIndexOf(axis)))
      return columns;
  }
  return undefined;
}

function isWhole(field: string): boolean {
  return /^[+-]?\d+$/.test(field);
}

function countsRows(rows: TableRow[]): boolean {
  const first = Number(rows[0].fields[0]);
  return (
    (first === 0 || first === 1) &&
    rows.every(({ fields }, i) => isWhole(fields[0]) && Number(fields[0]) === first + i)
  );
}
