import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const IMPORT = /^((?:import|export) (?:\{[^}]*\}|\* as \w+) from )'([^']+)'/gm;

/**
 * An import map that holds the module at `entry`, under the name "main", and all that it imports.
 * A data URL cannot resolve a relative path, so each import is renamed to a key of the map.
 */
export async function inlineModules(entry: URL): Promise<Record<string, string>> {
  const imports: Record<string, string> = {};
  const names = new Map([[fileURLToPath(entry), 'main']]);
  for (const [path, name] of names) {
    const source = (await readFile(path, 'utf8')).replace(IMPORT, (_, head, specifier) => {
      const imported = resolveImport(specifier, path);
      if (!names.has(imported)) names.set(imported, `module-${names.size}`);
      return `${head}'${names.get(imported)}'`;
    });
    imports[name] =
      `data:text/javascript;charset=utf-8;base64,${Buffer.from(source).toString('base64')}`;
  }
  return imports;
}

function resolveImport(specifier: string, importer: string): string {
  const path = createRequire(importer).resolve(specifier);
  // Node before 20.6 has no `import.meta.resolve`, and `require` picks the CommonJS build.
  return specifier === 'three' ? join(dirname(path), 'three.module.js') : path;
}
