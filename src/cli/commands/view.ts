import { once } from 'node:events';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { interruptible } from '../interrupt.js';

interface ViewFlags {
  output?: string;
  port?: number;
}

export function addViewCommand(program: Command): void {
  program
    .command('view')
    .description('Show a mesh or a surface in a web browser')
    .argument('<file>', 'a volume mesh or a surface')
    .addOption(
      new Option('--port <n>', 'serve on this port of 127.0.0.1 (default: any free one)')
        .argParser(parsePort)
        .conflicts('output'),
    )
    .option('-o, --output <file>', 'write one self-contained .html file instead', parsePagePath)
    .action((file: string, { output, port = 0 }: ViewFlags) =>
      output === undefined ? serve(file, port) : save(file, output),
    );
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) {
    throw new InvalidArgumentError('Expected a whole number from 0 to 65535.');
  }
  return Number(text);
}

/** This also keeps a slip from overwriting a mesh. */
function parsePagePath(text: string): string {
  if (!/\.html?$/i.test(text)) throw new InvalidArgumentError('Expected a name ending in .html.');
  return text;
}

async function pageOf(file: string): Promise<Buffer[]> {
  const { buildModel } = await import('../../viewer/build-model.js');
  const { renderPage } = await import('../../viewer/page.js');
  return renderPage(await buildModel(file));
}

async function save(file: string, output: string): Promise<void> {
  const { checkWritable, writeAtomically } = await import('../../io/files/atomic-file.js');
  await checkWritable(output);
  const page = await pageOf(file);
  await interruptible((signal) =>
    writeAtomically(
      output,
      async (target) => {
        for (const piece of page) await target.append(piece);
      },
      signal,
    ),
  );
  process.stderr.write(`Wrote ${output}\n`);
}

async function serve(file: string, port: number): Promise<void> {
  const { servePage } = await import('../../viewer/server.js');
  const server = await servePage(await pageOf(file), port);
  await interruptible(async (signal) => {
    process.stderr.write(`Open this address to see ${file}; Ctrl-C stops the server.\n`);
    process.stdout.write(`${server.url}\n`);
    await once(signal, 'abort');
    server.close();
  });
}
