import type { Command } from 'commander';
import { describeFinding } from '../../check/finding.js';
import { formatPoint } from '../../geometry/box.js';
import type { Check } from '../../index.js';
import { formatContents } from '../contents-table.js';
import { ExitStatus } from '../failure.js';
import { countCells, countContents, counted, formatHistogram, rounded } from '../summary.js';

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description("Judge a volume mesh from any program, or find a surface's faults")
    .argument('<file>', 'a volume mesh or a surface')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', '\nExit status: 0 valid, 1 invalid or unreadable, 2 bad usage.')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { checkInput } = await import('../../pipeline/check.js');
      const check = await checkInput(file);
      const verdict = `${file} is ${check.valid ? 'a valid' : 'not a valid'} ${check.kind === 'volume' ? 'volume mesh' : 'surface'}.`;
      process.stdout.write(
        `${json ? JSON.stringify(check, null, 2) : [verdict, ...linesOf(check)].join('\n')}\n`,
      );
      if (!check.valid) process.exitCode = ExitStatus.failed;
    });
}

function linesOf(check: Check): string[] {
  const vertices = counted(check.vertices, 'vertex', 'vertices');
  const shells = counted(check.shells, 'shell', 'shells');
  if (check.kind === 'surface') {
    const triangles = counted(check.triangles, 'triangle', 'triangles');
    return [
      ...check.faults,
      ...check.notes,
      `${triangles} and ${vertices} in ${shells}, area ${rounded(check.area, 6)}`,
      countContents(0, [], check.markers),
      ...formatContents([], check.markers, '--json'),
    ];
  }
  const regions = check.regions.map(({ region: id, name, volume, centre }) => ({
    id,
    name: name || `region_${id}`,
    volume,
    centre,
  }));
  return [
    ...check.faults.map((fault) => `Fault: ${describeFinding(fault)}`),
    ...check.notes.map((note) => `Note: ${describeFinding(note)}`),
    ...(check.warnings ?? []).map((warning) => `Warning: ${warning}`),
    `${countCells(check)} and ${vertices}`,
    `Boundary of ${counted(check.boundaryTriangles, 'triangle', 'triangles')} in ${shells}, Euler characteristic ${check.euler}`,
    ...(check.tets === 0
      ? [`Volume ${rounded(check.volume, 6)}`]
      : [
          `Volume ${rounded(check.volume, 6)}, mean edge ${rounded(check.meanEdge, 3)}`,
          `Dihedral angles ${check.minDihedral.toFixed(1)}° to ${check.maxDihedral.toFixed(1)}°, the worst near ${formatPoint(...check.worstPlace)}`,
        ]),
    ...formatHistogram(check.dihedralHistogram),
    countContents(check.components, regions, check.markers),
    ...formatContents(regions, check.markers, '--json'),
  ];
}
