import type { Command } from 'commander';
import { collect, parseNumber } from '../option-values.js';
import { runReported, type RunFlags } from '../run-reported.js';

export function addImproveCommand(program: Command): void {
  program
    .command('improve')
    .description("Remove the slivers of anyone's mesh, keeping its boundary, regions and markers")
    .argument('<mesh>', 'a volume mesh')
    .option(
      '-o, --output <file>',
      'write the result; may be repeated, and may be the input',
      collect,
    )
    .option('--min-angle <degrees>', 'the dihedral angle to aim for (default: 20)', parseNumber)
    .option('--order <n>', '2 gives ten-node tets (default: as the input)', parseNumber)
    .option('--scale <factor>', "multiply the output's coordinates", parseNumber)
    .option('--msh-version <v>', '4.1 or 2.2 (default: 4.1)', parseNumber)
    .option('--threads <n>', 'the mesh is the same for every n (default: all cores)', parseNumber)
    .option('--report <file>', 'write counts, quality and timings as JSON')
    .option('-q, --quiet', 'print only warnings and errors')
    .action((file: string, flags: RunFlags) => {
      const inputs = flags.output?.includes(file) ? [] : [file];
      return runReported(inputs, flags, (library, outputs, options) =>
        library.improve(file, outputs, options),
      );
    });
}
