import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { UsageError } from '../../base/errors.js';
import type { DomainInput } from '../../index.js';
import { filesOfOutputs, listExtensions, nodeFileBeside } from '../../io/formats.js';
import {
  collect,
  collectSizes,
  parseBounds,
  parseBytes,
  parseNumber,
  parseNumberOrExpression,
  parseNumbers,
  type Bounds,
} from '../option-values.js';
import { runReported, type RunFlags } from '../run-reported.js';

interface MeshFlags extends RunFlags {
  implicit?: string[];
  bounds?: Bounds;
}

const EPILOGUE = `
Examples:
  octetra mesh part.stl -o part.vtu
  octetra mesh part.step --order 2 --name 'fixed=x < 0.001' -o part.inp
  octetra mesh part.off --size '0.01 + 0.1*abs(z)' -o part.msh
  octetra mesh --implicit 'x^2+y^2+z^2-1' --bounds=-2,-2,-2,2,2,2 -o ball.vtu

Exit status: 0 done, 1 bad input or failed check, 2 bad usage, 130 interrupted.`;

export function addMeshCommand(program: Command): void {
  program
    .command('mesh')
    .description('Fill a STEP file, a surface, an image or an implicit solid with tetrahedra')
    .argument(
      '[files...]',
      `solids (${listExtensions('readSurface', 'isCad')}) or meshes, each a region; or an image (${listExtensions('readImage')})`,
    )

    .optionsGroup('Domain, in place of a file:')
    .option(
      '--implicit <expr>',
      'the solid where this function of x, y, z is negative; repeat it for several regions',
      collect,
    )
    .option(
      '--bounds <box>',
      'x0,y0,z0,x1,y1,z1: the box that cuts it off, or that of --outside',
      parseBounds,
    )

    .optionsGroup('Images:')
    .option(
      '--labels <list>',
      'mesh only these labels, such as 3,7 (default: all but 0)',
      parseNumbers,
    )
    .option('--iso <value>', 'the solid is where grey values exceed this', parseNumber)

    .optionsGroup('Mesh:')
    .option(
      '--size <h>',
      'mean edge length: a number, or an expression in x, y, z (default: from the domain)',
      parseNumberOrExpression,
    )
    .option('--region-size <region=h>', 'the size in a region; may be repeated', collectSizes)
    .option('--boundary-size <name=h>', 'the size on a boundary; may be repeated', collectSizes)
    .option('--size-from <file>', 'a VTU mesh with a point array "size"')
    .option('--grading <g>', 'the most that the size may grow per unit of distance', parseNumber)
    .option('--points <file>', 'interior points that must be vertices: x y z text, CSV or .node')
    .option(
      '--tolerance <d>',
      'how far the boundary may stray: a length, or D% of the diagonal (default: 0.1% if reshaped)',
      parseNumberOrExpression,
    )
    .option('--contact <d>', 'bond parts that are nearer than this', parseNumberOrExpression)
    .option('--inner-walls', 'keep inner walls and sheets, and make each body a region')
    .option('--periodic <axes>', 'such as x,y,z: match opposite sides of a function or an image')
    .option('--boundary <mode>', 'auto, exact, keep or remesh (default: auto)')
    .option(
      '--feature-angle <degrees>',
      'remeshing keeps edges that turn by more (default: 60)',
      parseNumber,
    )
    .option(
      '--surface-only',
      `stop at the surface mesh, and write it as ${listExtensions('writeSurface')}`,
    )
    .option('--interior <mode>', 'lattice or refine (default: lattice)')
    .option('--no-refine', 'with an exact boundary, add only the points that it needs')
    .option('--no-improve', 'skip sliver removal')
    .option('--min-angle <degrees>', 'the dihedral angle to aim for (default: 20)', parseNumber)
    .option('--order <n>', '1, or 2 for ten-node tets (default: 1)', parseNumber)

    .optionsGroup('Flow:')
    .option('--outside', 'mesh the box of --bounds round the surface, with --size on that body')
    .option('--layers <n>', 'layers of prisms on the walls', parseNumber)
    .option(
      '--layer-first <t>',
      "the first one's height (default: the last is half the size)",
      parseNumber,
    )
    .option(
      '--layer-growth <g>',
      'the ratio from one height to the next (default: 1.2)',
      parseNumber,
    )
    .option('--layer-on <markers>', "such as hull,3 (default: all but caps and the box's sides)")

    .optionsGroup('Guarantees:')
    .option('--delaunay', 'with an exact boundary, leave every circumball empty')
    .option('--exude', 'remove slivers by vertex weights alone: a weighted Delaunay mesh')
    .option('--certify', 'with --implicit, prove that no component or tunnel is missed')
    .option(
      '--max-radius-edge <B>',
      'bound circumradius over shortest edge, such as 1.5; exceptions are reported',
      parseNumber,
    )

    .optionsGroup('Resources:')
    .option('--threads <n>', 'the mesh is the same for every n (default: all cores)', parseNumber)
    .option('--max-memory <size>', 'such as 1.5G: finished tets then wait on disk', parseBytes)
    .option('--leaf-size <k>', 'most sample points in an octree leaf', parseNumber)

    .optionsGroup('Output:')
    .option(
      '-o, --output <file>',
      `write the mesh as ${listExtensions('writeMesh')}; may be repeated`,
      collect,
    )
    .option(
      '--name <name=test>',
      "name the boundary triangles that pass a test, as in 'top=nz>0.9'; may be repeated",
      collect,
    )
    .option(
      '--scale <factor>',
      "multiply the output's coordinates, as by 0.001 from mm to m",
      parseNumber,
    )
    .option('--msh-version <v>', '4.1 (binary) or 2.2 (text) (default: 4.1)', parseNumber)
    .option('--report <file>', 'write counts, quality and timings as JSON')
    .option('--faults <file>', "write the input's open and intersecting triangles as a surface")
    .option('--trace <file>', 'write a timeline of stages and jobs as JSON, for Perfetto')
    .option('--cpu-prof <dir>', 'write a .cpuprofile of each thread into this folder')
    .option('-q, --quiet', 'print only warnings and errors')

    .addHelpText('after', EPILOGUE)
    .action((surfaces: string[], { implicit, bounds, ...flags }: MeshFlags) => {
      if (flags.outside && !bounds)
        throw new UsageError('--outside needs --bounds=x0,y0,z0,x1,y1,z1.');
      const domain = chooseDomain(
        surfaces,
        implicit,
        flags.outside && !implicit ? undefined : bounds,
      );
      const box = flags.outside ? { bounds } : {};
      refuseReplacingNodes(surfaces, filesOfOutputs(flags.output ?? []));
      const paths = [...surfaces, flags.faults, flags.sizeFrom, flags.points as string | undefined];
      return runReported([...paths, flags.trace], flags, (library, outputs, options) =>
        library.meshToFile(domain, outputs, { ...options, ...box }),
      );
    });
}

function chooseDomain(surfaces: string[], implicit?: string[], bounds?: Bounds): DomainInput {
  if (implicit === undefined) {
    if (surfaces.length === 0) {
      throw new UsageError('Nothing to mesh: give a surface file, or --implicit with --bounds.');
    }
    if (bounds)
      throw new UsageError('--bounds goes with --implicit, or with a surface file and --outside.');
    return surfaces.map((file) => ({ file }));
  }
  if (surfaces.length > 0) throw new UsageError('Give a surface file or --implicit, not both.');
  if (!bounds) throw new UsageError('--implicit needs --bounds=x0,y0,z0,x1,y1,z1.');
  return { implicit, bounds };
}

function refuseReplacingNodes(surfaces: string[], outputs: string[]): void {
  for (const surface of surfaces) {
    const nodes = nodeFileBeside(surface);
    if (nodes === undefined) continue;
    const isReplaced = outputs.some((output) => resolve(output) === resolve(nodes));
    if (isReplaced && existsSync(nodes)) {
      throw new UsageError(
        `${nodes} may hold the nodes of ${surface}; give the output another name.`,
      );
    }
  }
}
