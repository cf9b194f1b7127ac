// Joins the compiled command line and its workers into a few files, which load far sooner; and
// the viewer's page with three, so that users need not install that.
import { copyFileSync, existsSync, readFileSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';

/** All that the command line needs on its main thread, which leaves the run to another. */
const FRONT =
  /src[\\/]index\.js|(io[\\/]formats|geometry[\\/]box|atomic-file|summary|finding|power)\.js/;
/** What nearly every run loads. The rest, such as each format, stays a file of its own. */
const CORE =
  /dist[\\/](src[\\/])?(base|kernel|geometry|spatial|triangulation|refine|improve|partition)[\\/]|(jobs|band|prepare|fill-block|fill-clusters|refine-block|tracer|intersections)\.js/;
/** What nearly every run loads on its coordinator's thread alone. */
const FILES = /io[\\/](files|text)[\\/]|(io[\\/]write|soup-builder|node-order)\.js/;

const pathOf = (path) => fileURLToPath(new URL(`../dist/${path}`, import.meta.url));
const program = pathOf('src/bundle/program.js');

const script = pathOf('src/viewer/script.js');
const isOlder = (output, than) =>
  !existsSync(output) || statSync(output).mtimeMs <= statSync(pathOf(than)).mtimeMs;

if (isOlder(script, '.tsbuildinfo-browser')) {
  const licence = readFileSync(pathOf('../node_modules/three/LICENSE'), 'utf8');
  await build({
    input: pathOf('src/viewer/browser/main.js'),
    platform: 'browser',
    output: { file: script, minify: true, postBanner: `/*! Includes three.js.\n\n${licence}*/` },
  });
}

const sources = ['.tsbuildinfo', 'src/kernel/binary.js', 'src/kernel/surface-binary.js'];
if (sources.some((source) => isOlder(program, source))) {
  await build({
    input: {
      program: pathOf('src/cli/program.js'),
      entry: pathOf('workers/entry.js'),
      'step-thread': pathOf('workers/step-thread.js'),
      'host-thread': pathOf('src/host/host-thread.js'),
      'queue-thread': pathOf('src/batch/queue-thread.js'),
    },
    external: (name) => /^[@a-z]/.test(name),
    platform: 'node',
    logLevel: 'silent',
    // As deep as the modules that name files by their own URL.
    output: {
      dir: pathOf('src/bundle'),
      cleanDir: true,
      comments: false,
      codeSplitting: {
        groups: [
          { name: 'front', test: FRONT },
          { name: 'core', test: CORE },
          { name: 'files', test: FILES },
        ],
      },
    },
  });
  copyFileSync(pathOf('workers/start.cjs'), pathOf('src/bundle/start.cjs'));
}
