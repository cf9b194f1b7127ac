// Draws one suite of `npm run bench -- --json FILE` as bars of seconds.
import { readFileSync, writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { SUITES } from './suites.js';

const WIDTH = 760;
const MARGIN = 24;
const HEADER = 64;
const ROW = 24;
const BAR = 16;
const GAP = 16;
/** Room right of the longest bar, for its figures. */
const FIGURES = 130;
const CHARACTER_WIDTH = 7.2;
const COLOURS = { ours: '#1f6feb', peer: '#afb8c1', text: '#1f2328', faint: '#59636e' };

const escape = (words) => words.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const nameOf = (row) => (row.ours ? `Octetra ${row.label}` : row.label);
const faint = (words) =>
  `<tspan fill="${COLOURS.faint}" font-weight="400">${escape(words)}</tspan>`;

function text(x, y, content, attributes = '') {
  return `<text x="${x.toFixed(1)}" y="${y}" ${attributes}>${content}</text>`;
}

function bar(x, y, length, colour) {
  return `<rect x="${x}" y="${y}" width="${length.toFixed(1)}" height="${BAR}" rx="2" fill="${colour}"/>`;
}

/** Each case has its own scale, as one may take a hundred times as long as another. */
function drawCase({ input, size, rows }, left, top) {
  const longest = Math.max(...rows.map(({ seconds }) => seconds));
  const ours = rows.find((row) => row.ours);
  const count = ours ? `, ${ours.tets.toLocaleString('en-US')} tets` : '';
  const heading = `${escape(input)} ${faint(`at size ${size}${count}`)}`;
  const bars = rows.flatMap((row, i) => {
    const y = top + ROW * (i + 1);
    const length = Math.max(2, ((WIDTH - MARGIN - FIGURES - left) * row.seconds) / longest);
    const seconds = `${Number(row.seconds.toPrecision(3))} s`;
    const ratio = ours && row !== ours ? ` (${(row.seconds / ours.seconds).toFixed(1)}×)` : '';
    return [
      text(left - 10, y + 13, escape(nameOf(row)), 'text-anchor="end"'),
      bar(left, y, length, row.ours ? COLOURS.ours : COLOURS.peer),
      text(left + length + 8, y + 13, seconds + faint(ratio)),
    ];
  });
  return [text(MARGIN, top + 14, heading, 'font-weight="600"'), ...bars];
}

function draw(title, { cpu, cores }, cases) {
  const names = cases.flatMap(({ rows }) => rows.map(nameOf));
  const left =
    MARGIN + 20 + Math.ceil(CHARACTER_WIDTH * Math.max(...names.map((name) => name.length)));
  const note = `Seconds; shorter is better; a scale for each input. ${cpu}, ${cores} cores.`;
  const shapes = [
    text(MARGIN, 30, escape(title), 'font-size="16" font-weight="600"'),
    text(MARGIN, 50, faint(note), 'font-size="12"'),
  ];
  let height = HEADER;
  for (const benchCase of cases) {
    shapes.push(...drawCase(benchCase, left, height));
    height += ROW * (benchCase.rows.length + 1) + GAP;
  }
  const style = `font-family="Helvetica, Arial, sans-serif" font-size="13" fill="${COLOURS.text}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" ${style}>`,
    `<title>${escape(title)}</title>`,
    '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
    ...shapes,
    '</svg>\n',
  ].join('\n');
}

function plot(resultsPath, svgPath, suite) {
  const { machine, cases = [] } = JSON.parse(readFileSync(resultsPath, 'utf8'));
  const drawn = cases
    .filter((benchCase) => benchCase.suite === suite)
    .map((benchCase) => ({ ...benchCase, rows: benchCase.rows.filter((row) => row.seconds) }))
    .filter(({ rows }) => rows.length > 0);
  if (drawn.length === 0) throw new Error(`it has no times of the suite "${suite}"; see --suite`);
  writeFileSync(svgPath, draw(SUITES[suite]?.title ?? suite, machine, drawn));
}

const command = new Command('node bench/plot.js')
  .description("Draw a suite's times as a bar plot")
  .argument('<RESULTS>', 'a file from npm run bench -- --json')
  .argument('<SVG>', 'the picture to write')
  .option('--suite <name>', 'the suite to draw', 'default')
  .parse();
const [resultsPath, svgPath] = command.args;
try {
  plot(resultsPath, svgPath, command.opts().suite);
} catch (error) {
  command.error(`error: Cannot plot ${resultsPath}: ${error.message}.`);
}
