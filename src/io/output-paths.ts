import { extname } from 'node:path';

const TETGEN_EXTENSIONS = ['.node', '.ele', '.face'];

/** The files that these outputs make, each once. Any of TetGen's three stands for them all. */
export function filesOfOutputs(paths: string[]): string[] {
  return [...new Set(paths.flatMap(filesOfOutput))];
}

/** A TetGen complex may take its nodes from the .node file beside it. */
export function nodeFileBeside(surface: string): string | undefined {
  const nodes = surface.replace(/\.(poly|smesh)(\.gz)?$/i, '.node');
  return nodes === surface ? undefined : nodes;
}

function filesOfOutput(path: string): string[] {
  const given = extname(path);
  if (!TETGEN_EXTENSIONS.includes(given.toLowerCase())) return [path];
  const stem = path.slice(0, -given.length);
  const isUpperCase = given === given.toUpperCase();
  return TETGEN_EXTENSIONS.map((extension) => {
    if (extension === given.toLowerCase()) return path;
    return stem + (isUpperCase ? extension.toUpperCase() : extension);
  });
}
