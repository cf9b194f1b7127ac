import { Command, InvalidArgumentError } from 'commander';
import { SUITES } from './suites.js';

function positive(text) {
  const value = Number(text);
  if (!(value > 0 && value < Infinity))
    throw new InvalidArgumentError('Expected a number above 0.');
  return value;
}

function count(text) {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Expected a whole number above 0.');
  return Number(text);
}

function addFile(text, earlier = []) {
  const match = /^(.+):([^:]+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Expected FILE:SIZE.');
  return [...earlier, { file: match[1], size: positive(match[2]) }];
}

function addSuites(text, earlier = []) {
  const names = text.split(',');
  if (!names.every((name) => Object.hasOwn(SUITES, name))) {
    throw new InvalidArgumentError(`The suites are ${Object.keys(SUITES).join(', ')}.`);
  }
  return [...earlier, ...names];
}

export function parseOptions() {
  const names = Object.keys(SUITES);
  const usual = names.filter((name) => !SUITES[name].optIn);
  const optIn = names.filter((name) => SUITES[name].optIn);
  const command = new Command('npm run bench --')
    .description('Time Octetra and the installed peers at the same mean edge length')
    .argument('[FILE:SIZE...]', 'further inputs, each with its mean edge length', addFile)
    .option('--suite <names>', `any of ${names.join(',')} (default: all but ${optIn})`, addSuites)
    .option('--only-files', "leave out the suites' own inputs")
    .option('--repeat <n>', 'run each row n times, and show the median run', count, 1)
    .option('--scale <f>', 'multiply every size; 2 gives an eighth of the tets', positive, 1)
    .option('--json <file>', 'also write every figure as JSON')
    .parse();
  const { suite: suites = usual, ...options } = command.opts();
  const [files] = command.processedArgs;
  if (options.onlyFiles && files.length === 0) command.error('error: --only-files needs FILE:SIZE');
  return { ...options, suites, files };
}
