import { isAbsolute, resolve } from 'node:path';
import { parseExpression, parseTest } from '../domain/function/expression/parse.js';
import { OctetraError, OutputError, UsageError } from '../base/errors.js';
import { isBox } from '../geometry/box.js';
import { filesOfOutputs, nodeFileBeside } from '../io/formats.js';
import { checkOutputPath, checkSurfacePath } from '../io/write.js';
import { checkOptions } from '../pipeline/check-options.js';
import { isRecord, namesOf, type MeshOptions } from '../pipeline/options.js';

/** Of job files, and of jobs in a queue. */
export const FORMAT_VERSION = 1;

const JOB_FIELDS = ['name', 'inputs', 'outputs', 'report', 'options'];
const PATH_OPTIONS = ['sizeFrom', 'points', 'faults'] as const;
const LIBRARY_OPTIONS = ['pool', 'signal', 'onProgress', 'onWarning', 'neighbours'];

type Input = string | { implicit: string[]; bounds: number[] };

/** Plain data that names no code, with absolute paths and the defaults filled in. */
export interface BatchJob {
  name: string;
  inputs: Input[];
  outputs: string[];
  report?: string;
  options: MeshOptions;
}

interface JobSetting {
  /** What paths are relative to. Without it they must be absolute. */
  folder?: string;
  defaults?: MeshOptions;
}

/** Builds a job from the known fields of untrusted data, or throws a UsageError. */
export async function checkJob(given: unknown, setting: JobSetting = {}): Promise<BatchJob> {
  const fields = fieldsOf(given, 'A job', JOB_FIELDS);
  const { folder, defaults } = setting;
  const inputs = listOf(fields.inputs, 'inputs').map((input) => checkInput(input, folder));
  const outputs = listOf(fields.outputs, 'outputs').map((path) => pathOf(path, 'outputs', folder));
  const options = checkJobOptions(fields.options, 'options', folder, defaults);
  const report = fields.report === undefined ? undefined : pathOf(fields.report, 'report', folder);
  if (report !== undefined && !/\.json$/i.test(report)) throw mustBe('report', 'a .json file');
  const name = fields.name ?? [fields.outputs].flat()[0];
  if (typeof name !== 'string' || !/^\P{Cc}+$/u.test(name)) throw mustBe('name', 'a line of text');

  for (const output of outputs) await checkFormat('outputs', output, options.surfaceOnly);
  if (options.faults !== undefined) await checkFormat('faults', options.faults, true);
  return { name, inputs, outputs, report, options };
}

/** Lays the options over the defaults; null takes a default back. */
export function checkJobOptions(
  given: unknown = {},
  field: string,
  folder?: string,
  defaults?: MeshOptions,
): MeshOptions {
  if (!isRecord(given)) throw mustBe(field, 'an object');
  const entries = Object.entries({ ...defaults, ...given }).filter(([, value]) => value !== null);
  const options: MeshOptions = Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  if ('threads' in options) {
    throw new UsageError(`All jobs share one pool; give --threads in place of "${field}.threads".`);
  }
  const foreign = LIBRARY_OPTIONS.find((name) => name in options);
  if (foreign) throw new UsageError(`"${field}.${foreign}" is only for the library; leave it out.`);
  try {
    checkOptions(options);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(error.message.replace('option "', `field "${field}.`));
  }
  if (typeof options.size === 'string') checkExpression(options.size, `field "${field}.size"`);
  for (const [, test] of namesOf(options.name ?? []))
    checkExpression(test, `field "${field}.name"`, parseTest);
  for (const name of PATH_OPTIONS) {
    const path = options[name];
    if (typeof path === 'string') options[name] = pathOf(path, `${field}.${name}`, folder);
  }
  return options;
}

function fieldsOf(given: unknown, what: string, known: string[]): Record<string, unknown> {
  const list = known.map((name) => `"${name}"`).join(', ');
  if (!isRecord(given)) throw new UsageError(`${what} must be an object with the fields ${list}.`);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError(
      `${what} has no field ${JSON.stringify(unknown)}; its fields are ${list}.`,
    );
  }
  return given as Record<string, unknown>;
}

/** The version is judged first, since a newer one may have other fields. */
export function versionedFieldsOf(
  given: unknown,
  what: string,
  known: string[],
): Record<string, unknown> {
  const version = (given as { version?: unknown } | null)?.version;
  if (Number.isInteger(version) && Number(version) > FORMAT_VERSION) {
    throw new UsageError(
      `${what} of version ${version} needs a newer Octetra; this one reads version ${FORMAT_VERSION}.`,
    );
  }
  const fields = fieldsOf(given, what, ['version', ...known]);
  if (version !== FORMAT_VERSION) throw mustBe('version', `${FORMAT_VERSION}`);
  return fields;
}

export function filesRead({ inputs, options }: BatchJob): string[] {
  const files = inputs.filter((input) => typeof input === 'string');
  const paths = [...files, ...files.map(nodeFileBeside), options.sizeFrom, options.points];
  return paths.filter((path) => typeof path === 'string');
}

export function filesWritten({ outputs, report, options }: BatchJob): string[] {
  return [...filesOfOutputs(outputs), report, options.faults].filter((path) => path !== undefined);
}

function checkInput(given: unknown, folder?: string): Input {
  if (!isRecord(given)) return pathOf(given, 'inputs', folder);
  const { implicit, bounds } = fieldsOf(given, 'An object in "inputs"', ['implicit', 'bounds']);
  const expressions = listOf(implicit, 'inputs.implicit');
  if (!expressions.every((expression) => typeof expression === 'string')) {
    throw mustBe('inputs.implicit', 'expressions in x, y, z, since a job cannot name code to run');
  }
  for (const expression of expressions) checkExpression(expression, 'field "inputs.implicit"');
  if (!isBox(bounds)) {
    throw mustBe('inputs.bounds', '[x0, y0, z0, x1, y1, z1], with x0 < x1, y0 < y1 and z0 < z1');
  }
  return { implicit: expressions, bounds };
}

function checkExpression(text: string, role: string, parse = parseExpression): void {
  try {
    parse(text, role);
  } catch (error) {
    throw error instanceof OctetraError ? new UsageError(error.message) : error;
  }
}

async function checkFormat(field: string, path: string, isSurface?: boolean): Promise<void> {
  try {
    await (isSurface ? checkSurfacePath(path) : checkOutputPath(path));
  } catch (error) {
    if (error instanceof UsageError) throw new UsageError(`In "${field}": ${error.message}`);
    // A place that cannot be written fails only its own job, when that runs.
    if (!(error instanceof OutputError)) throw error;
  }
}

function listOf(given: unknown, field: string): unknown[] {
  const list = [given ?? []].flat();
  if (list.length === 0) throw mustBe(field, 'given, as one entry or a list of them');
  return list;
}

function pathOf(given: unknown, field: string, folder?: string): string {
  if (typeof given !== 'string' || !/^[^\0]+$/.test(given)) throw mustBe(field, 'a path');
  if (folder === undefined && !isAbsolute(given)) throw mustBe(field, 'an absolute path');
  return resolve(folder ?? '', given);
}

function mustBe(field: string, expected: string): UsageError {
  return new UsageError(`The field "${field}" must be ${expected}.`);
}
