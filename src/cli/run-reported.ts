import { resolve } from 'node:path';
import { shortenWarmUp } from '../../workers/engine-flags.js';
import { UsageError } from '../base/errors.js';
import { isHosted } from '../host/hosted-run.js';
import { prepareHost } from '../host/hosts.js';
import type * as Library from '../index.js';
import { filesOfOutputs, placesOfOutputs } from '../io/formats.js';
import { withFlagNames } from './failure.js';
import { interruptible } from './interrupt.js';
import { openProgressBar } from './progress-bar.js';
import { openStageLog, printText } from './stage-log.js';
import { formatSummary } from './summary.js';

/** Every flag that is not named here goes to the library under its own name. */
export interface RunFlags extends Library.MeshOptions {
  output?: string[];
  report?: string;
  quiet?: boolean;
}

type Work = (
  library: typeof Library,
  outputs: string[],
  options: Library.MeshOptions,
) => Promise<Library.Report>;

/** Runs a command that makes a mesh, with its progress bar, warnings, report and summary. */
export function runReported(
  otherPaths: (string | undefined)[],
  flags: RunFlags,
  work: Work,
): Promise<void> {
  const { output: outputs = [], report: reportPath, quiet, ...options } = flags;
  const written = filesOfOutputs(outputs);
  const siblings = written.filter((file) => !outputs.includes(file));
  refuseSharedPaths([...otherPaths, ...outputs, ...siblings, reportPath]);
  return interruptible(async (signal) => {
    // Loaded only now, so that --help and usage errors do not wait for the mesher.
    const [library, files] = await Promise.all([
      import('../index.js'),
      import('../io/files/atomic-file.js'),
      isHosted({ ...options, signal }) && prepareHost(),
    ]);
    shortenWarmUp();
    if (reportPath !== undefined) await files.checkWritable(reportPath);

    const view = quiet ? undefined : ((await openProgressBar()) ?? openStageLog());
    const printed = new Set<string>();
    const warn = (text: string, print = view?.print ?? printText): void => {
      if (!printed.has(text)) print(`octetra: warning: ${withFlagNames(text)}\n`);
      printed.add(text);
    };
    const report = await work(library, outputs, {
      ...options,
      signal,
      onProgress: view?.update,
      onWarning: (text) => warn(text),
    }).finally(() => view?.close());

    for (const text of report.warnings) warn(text, printText);
    report.warnings = report.warnings.map(withFlagNames);
    if (reportPath !== undefined) {
      await files.writeTextFile(reportPath, `${JSON.stringify(report, null, 2)}\n`);
    }
    if (!quiet) process.stderr.write(formatSummary(report, placesOfOutputs(outputs)));
  });
}

/** A slip such as `--report part.stl` must not overwrite the input or the mesh. */
function refuseSharedPaths(paths: (string | undefined)[]): void {
  const seen = new Set<string>();
  for (const path of paths) {
    if (path === undefined) continue;
    if (seen.has(resolve(path))) {
      throw new UsageError(
        `${path} is named twice; the input and each output need their own file.`,
      );
    }
    seen.add(resolve(path));
  }
}
