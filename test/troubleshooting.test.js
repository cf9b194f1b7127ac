import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

test('the troubleshooting page quotes only messages that the code has', () => {
  const code = ['src', 'workers', 'partition']
    .flatMap((folder) =>
      readdirSync(new URL(`../${folder}`, import.meta.url), { recursive: true })
        .filter((name) => name.endsWith('.ts'))
        .map((name) => read(`${folder}/${name}`)),
    )
    .join('\n');
  const cells = read('docs/troubleshooting.md').match(/^\| `[^|]*/gm);
  const quotes = cells.flatMap((cell) => cell.split('`').filter((_, i) => i % 2));
  expect(quotes.length).toBeGreaterThan(30);
  expect(quotes.filter((quote) => !code.includes(quote))).toEqual([]);
});
