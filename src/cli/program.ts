import { createRequire } from 'node:module';
import { Command } from 'commander';
import { letThreadsSetFlags, shortenWarmUp } from '../../workers/engine-flags.js';
import { addBatchCommands } from './commands/batch.js';
import { addCheckCommand } from './commands/check.js';
import { addImproveCommand } from './commands/improve.js';
import { addMeshCommand } from './commands/mesh.js';
import { addViewCommand } from './commands/view.js';
import { explainFailure, printParserError } from './failure.js';

const manifest = createRequire(import.meta.url)('../../../package.json') as {
  version: string;
  description: string;
};

// Commands inherit these settings, so they come first.
const program = new Command('octetra')
  .description(manifest.description)
  .version(manifest.version)
  .configureOutput({ outputError: printParserError })
  .exitOverride();

addMeshCommand(program);
addCheckCommand(program);
addImproveCommand(program);
addViewCommand(program);
addBatchCommands(program);

letThreadsSetFlags();
// These two do it once their thread has started.
program.hook('preAction', (_, command) => {
  if (!['mesh', 'improve'].includes(command.name())) shortenWarmUp();
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = explainFailure(error);
}
